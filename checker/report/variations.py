"""The value as a function of n, of m and of the rules, with equal rows merged."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from checker.game import Problem
from checker.report.evidence import Cell
from checker.rules import AXIOMS, DROOP, EJR_PLUS, FEEDBACKS, HARE, QUOTAS, Progression

HORIZON = 36  # A multiple of each k shown. From here on, n is taken one residue class at a time.
LARGEST_K = 4

Lookup = Callable[[Problem], Cell]


class Group(NamedTuple):
    """Sizes that share their bounds. `cells` has a row for each size, by feedback model."""

    label: str
    cells: list[list[Cell]]

    @property
    def problem(self) -> Problem:
        return self.cells[0][0].problem


def by_feedback(k: int, n: int | Progression | None, m: int | None, quota: str) -> list[Problem]:
    return [Problem(EJR_PLUS, feedback, k, n, m, quota=quota) for feedback in FEEDBACKS]


def voter_games(sizes: Sequence[int]) -> list[tuple[int, str]]:
    """The k and the quota of each game that is shown for every n."""
    return [(k, HARE) for k in sizes if 2 <= k <= LARGEST_K] + [(2, DROOP)]


def all_voters(k: int, quota: str) -> list[int | Progression]:
    """Classes and single numbers that together hold every n once."""
    period = 1 if QUOTAS[quota].strict else k  # Only ties depend on the residue.
    return [*(Progression(HORIZON + r, period) for r in range(period)), *range(1, HORIZON)]


def _bounds(row: list[Cell]) -> tuple[object, ...]:
    return tuple((cell.lower, cell.upper) for cell in row)


def every_n(cell: Lookup, k: int, quota: str) -> list[Group]:
    """The finite groups come first, since the others are described as what is left."""
    alike: dict[tuple[object, ...], list[list[Cell]]] = {}
    for n in all_voters(k, quota):
        row = list(map(cell, by_feedback(k, n, None, quota)))
        alike.setdefault(_bounds(row), []).append(row)
    finite, endless = [], []
    for rows in alike.values():
        sizes = [row[0].problem.n for row in rows]
        singles = [n for n in sizes if isinstance(n, int)]
        if len(singles) == len(sizes):
            finite.append(Group(", ".join(map(str, singles)), rows))
        else:
            classes = [n for n in sizes if isinstance(n, Progression)]
            endless.append(Group(_residues(classes, singles), rows))
    if len(endless) == 1 or (len(endless) == 2 and endless[0].label == f"multiples of {k}"):
        endless[-1] = endless[-1]._replace(label="all others")
    return finite + endless


def _residues(classes: list[Progression], singles: list[int]) -> str:
    step, residues = classes[0].step, [each.first % each.step for each in classes]
    if residues == [0] and singles == list(range(step, HORIZON, step)):
        return f"multiples of {step}"
    extras = "".join(f"{n}, " for n in singles if n % step not in residues)
    return f"{extras}others that are {' or '.join(map(str, residues))} mod {step}"


def candidate_counts(cell: Lookup, k: int) -> range:
    """Up to the m from which the oracle for unbounded m has room."""
    value = max(int(cell(problem).lower or k) for problem in by_feedback(k, None, None, HARE))
    return range(k + 1, (k + 1) * value + 1)


def every_m(cell: Lookup, k: int) -> Iterator[Group]:
    counts = [*candidate_counts(cell, k), None]
    table = [list(map(cell, by_feedback(k, None, m, HARE))) for m in counts]
    for _, alike in groupby(table, _bounds):
        rows = list(alike)
        first, last = rows[0][0].problem.m, rows[-1][0].problem.m
        if last is None:
            yield Group("unbounded" if first is None else f"{first} or more", rows)
        else:
            yield Group(str(first) if first == last else f"{first} to {last}", rows)


def neighbours(sizes: Sequence[int]) -> list[list[Problem]]:
    """A row for each game that the paper does not have, over all n and m."""
    shown = [k for k in sizes if k <= LARGEST_K]
    rows = (
        [Problem(axiom, feedback, k, quota=quota) for k in shown]
        for quota in QUOTAS
        for axiom in AXIOMS
        for feedback in FEEDBACKS
    )
    return [row for row in rows if not row[0].in_paper]
