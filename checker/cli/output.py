"""What the commands print: JSON, aligned tables and progress."""

import json
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction

WIDTH = 100
GLUE = "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"  # Keeps "k = 3" on one line.


def _fraction(value: object) -> int | str:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return value.numerator if value.denominator == 1 else str(value)


def print_json(document: dict[str, object]) -> None:
    """Print one object, with each fraction as an integer or a string such as "4/3"."""
    print(json.dumps(document, default=_fraction))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from checker.display import aligned  # `verify` prints no table, and loads no more than it must.

    print("\n".join(aligned([header, *rows])))


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    """Lines that fit the terminal, or WIDTH elsewhere. They start with `first`, then `rest`."""
    import shutil
    import textwrap

    width = min(WIDTH, shutil.get_terminal_size().columns) if sys.stdout.isatty() else WIDTH
    return textwrap.fill(
        text.replace(" = ", GLUE),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    ).replace(GLUE, " = ")


def tell(*sentences: str) -> None:
    """Wrap at spaces in a terminal. In a pipe each keeps to its line, where a search finds it."""
    for sentence in sentences:
        print(wrapped(sentence, rest="  ") if sys.stdout.isatty() else sentence)


def note(message: str) -> None:
    """Progress and notices go to standard error, which keeps `--json` output clean."""
    print(message, file=sys.stderr, flush=True)
