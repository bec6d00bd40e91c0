"""The table of worst cases: computed as data, with one saved instance for each row."""

import json
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from checker.attack.run import attack
from checker.elections.numbers import as_json
from checker.errors import InputError
from checker.files import write_atomically
from checker.rules import EJR_PLUS, PJR_PLUS

VERSION = 1
SECONDS = 120.0
INSTANCES, TABLE = Path("instances/adversarial"), Path("reports/worst-cases.json")

Row = dict[str, Any]


class Case(NamedTuple):
    learner: str
    axiom: str
    k: int
    n: int


CASES = (
    *(Case("retention", PJR_PLUS, k, k) for k in range(1, 6)),
    *(Case("witness-pav", EJR_PLUS, k, k) for k in range(1, 5)),
    *(Case("witness-pav", EJR_PLUS, k, 2 * k) for k in (2, 3)),
    *(Case("branching", EJR_PLUS, k, k) for k in range(1, 4)),
    *(Case("random-deletion", EJR_PLUS, k, k) for k in range(1, 5)),
)


def worst_cases(
    root: str | os.PathLike[str],
    cases: Iterable[Case] = CASES,
    seconds: float = SECONDS,
    progress: Callable[[str], None] = lambda message: None,
) -> list[Row]:
    """Attack each case for at most `seconds`, and save its instance under `root`/INSTANCES."""
    rows = []
    for case in cases:
        result = attack(case.learner, case.k, case.axiom, case.n, time_limit=seconds)
        if result.interrupted:
            raise KeyboardInterrupt
        instance = INSTANCES / f"{result.name}.json"
        result.save(root / instance)
        progress(f"{result.name}: {result.rejections}")
        rows.append(
            case._asdict()
            | {
                "feedback": result.transcript.feedback,
                "m": result.m,
                "rejections": as_json(result.rejections),
                "expected": result.expected is not None,
                "optimal": result.optimal,
                "every_m": result.every_m,
                "ceiling": None if result.ceiling is None else as_json(result.ceiling),
                "seconds_allowed": seconds,
                "instance": instance.as_posix(),
            }
        )
    return rows


def write_table(root: str | os.PathLike[str], rows: Sequence[Row]) -> Path:
    """Write the rows as `root`/TABLE, from which `report` makes its tables and figures."""
    lines = ",\n".join(f"  {json.dumps(row)}" for row in rows)
    return write_atomically(root / TABLE, f'{{"version": {VERSION}, "rows": [\n{lines}\n]}}\n')


def read_table(root: str | os.PathLike[str]) -> list[Row]:
    path = root / TABLE
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {error}") from error
    if not isinstance(document, dict) or document.get("version") != VERSION:
        raise InputError(f"{path} is not a table of worst cases in format version {VERSION}")
    return list(document["rows"])
