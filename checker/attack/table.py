"""The table of worst cases: computed as data, with one saved instance for each row."""

import json
import os
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from checker.attack.run import attack
from checker.elections.axioms import EJR_PLUS, PJR_PLUS
from checker.elections.numbers import as_json
from checker.errors import InputError
from checker.files import write_atomically
from checker.game import Problem, Result, solve
from checker.game.players import QUICK_K, solved
from checker.play.guarantees import guarantee

VERSION = 1
SECONDS = 120.0
INSTANCES, TABLE = Path("instances/adversarial"), Path("reports/worst-cases")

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


def with_bounds(rows: Iterable[Row], results: Iterable[Result] = ()) -> list[Row]:
    """Add the theorem's bound and the verified Q(k), from `results` where they have it."""
    known, completed = {result.problem: result for result in results}, []
    for row in rows:
        problem = Problem(row["axiom"], row["feedback"], row["k"])
        quick = problem.k <= QUICK_K or problem.axiom == PJR_PLUS
        q = known.get(problem) or (solved(problem) if quick else solve(problem, 0))
        bound = guarantee(row["learner"], row["axiom"], row["k"])
        assert bound and bound.value is not None, "the table holds the paper's learners at small k"
        added = {"theorem": bound.theorem, "bound": as_json(bound.value)}
        completed.append(row | added | {"q": {"lower": q.lower, "upper": q.upper}})
    return completed


def write_table(root: str | os.PathLike[str], rows: Sequence[Row]) -> list[Path]:
    """Write rows that have their bounds as `root`/TABLE.json and .md."""
    lines = ",\n".join(f"  {json.dumps(row)}" for row in rows)
    document = f'{{"version": {VERSION}, "rows": [\n{lines}\n]}}\n'
    return [
        write_atomically(root / TABLE.with_suffix(".json"), document),
        write_atomically(root / TABLE.with_suffix(".md"), markdown(rows)),
    ]


def read_table(root: str | os.PathLike[str]) -> list[Row]:
    path = root / TABLE.with_suffix(".json")
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {error}") from error
    if not isinstance(document, dict) or document.get("version") != VERSION:
        raise InputError(f"{path} is not a table of worst cases in format version {VERSION}")
    return list(document["rows"])


def markdown(rows: Sequence[Row]) -> str:
    header = ("learner", "axiom", "k", "n", "rejections", "status", "Q(k)", "theorem", "instance")
    table = [header, ("---",) * len(header), *map(_cells, rows)]
    return _INTRODUCTION + "".join(f"| {' | '.join(cells)} |\n" for cells in table)


def _cells(row: Row) -> tuple[str, ...]:
    status = f"maximum for m = {row['m']}"
    if row["every_m"]:
        status = "maximum for every m"
    elif not row["optimal"]:
        status = f"best found in {row['seconds_allowed']:g} s at m = {row['m']}"
        status += f"; at most {_number(row['ceiling'])}" if row["ceiling"] else ""
    lower, upper = row["q"]["lower"], row["q"]["upper"]
    return (
        f"`{row['learner']}`",
        row["axiom"].upper(),
        str(row["k"]),
        str(row["n"]),
        _number(row["rejections"]) + " in expectation" * row["expected"],
        status,
        str(lower) if lower == upper else f"{lower} … {_number(upper)}",
        f"{_number(row['bound'])} ({row['theorem']})",
        f"[file](../{row['instance']})",
    )


def _number(value: int | str) -> str:
    number = Fraction(value)
    if number.denominator > 1:
        return f"{number} ≈ {float(number):.2f}"
    return f"{number.numerator:,}" if number < 10**12 else f"≈ {float(number):.1e}"


_INTRODUCTION = """\
# Worst cases of the paper's learners

The most rejections that [`attack`](../docs/attack.md) forces, beside the paper's upper bound and
Q(k), the worst case of the best deterministic learner with the same feedback. These results are
ours, and are not peer-reviewed. `checker.attack.table` writes this page and `worst-cases.json`.

Each row is for its own n, and for [our tie-breaking](../docs/play.md#learners). The referee replays
each instance. That a row is a maximum rests on the search and
[its proofs](../docs/proofs/attack.md); unlike Q(k), it has no certificate.

"""
