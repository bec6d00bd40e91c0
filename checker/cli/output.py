"""What the commands print: JSON, aligned tables and progress."""

import json
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction


def _fraction(value: object) -> int | str:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return value.numerator if value.denominator == 1 else str(value)


def print_json(document: dict[str, object]) -> None:
    """Print one object, with each fraction as an integer or a string such as "4/3"."""
    print(json.dumps(document, default=_fraction))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def note(message: str) -> None:
    """Progress and notices go to standard error, which keeps `--json` output clean."""
    print(message, file=sys.stderr, flush=True)
