"""Which values of Q a report shows, and computing those for k ≤ 3 that are not at hand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from checker.game import Problem
from checker.game.certificates.stored import Store
from checker.paper.values import EXACT_K, solved
from checker.report import variations
from checker.report.evidence import Cell, Certificate, Evidence, Progress
from checker.rules import CAND, EJR_PLUS, FULL, HARE, PAPER_FEEDBACKS, PJR_PLUS

EXACT_DROOP_K = 2
GAMES = ((EJR_PLUS, FULL), (EJR_PLUS, CAND), (PJR_PLUS, FULL), (PJR_PLUS, CAND))


@dataclass(frozen=True)
class Grid:
    """Sizes at which the deterministic EJR+ game takes under a second. None is any m."""

    k: int
    voters: tuple[int, ...]
    candidates: tuple[int | None, ...]

    def rows(self, feedback: str) -> list[list[Problem]]:
        return [
            [Problem(EJR_PLUS, feedback, self.k, n, m) for m in self.candidates]
            for n in self.voters
        ]

    def problems(self) -> list[Problem]:
        """Each comes after those that are no harder."""
        return [
            problem
            for feedback in PAPER_FEEDBACKS
            for row in self.rows(feedback)
            for problem in row
        ]

    def heat(self, cell: Cell) -> float:
        """The opacity of a cell's colour, which grows with the rejections beyond k."""
        return round(min(0.5, 0.07 + 0.11 * max(0, float(cell.lower or 0) - self.k)), 2)


GRIDS = (Grid(2, (1, 2, 3, 4, 5, 6), (3, 4, 5, 6, None)), Grid(3, (1, 2, 3, 4), (4, 5, 6, None)))


def _suprema(k: int, randomized: bool) -> list[Problem]:
    return [Problem(axiom, feedback, k, randomized=randomized) for axiom, feedback in GAMES]


def _sizes(evidence: Evidence) -> list[int]:
    return sorted({*range(1, EXACT_K + 1), *(problem.k for problem in evidence.listed)})


class Values:
    """The cells of every table, each with its best certificates."""

    def __init__(self, evidence: Evidence) -> None:
        self.cell, self.sizes = cache(evidence.cell), _sizes(evidence)
        self.by_voters = [
            group
            for k, quota in variations.voter_games(self.sizes)
            for group in variations.every_n(self.cell, k, quota)
        ]
        shown = (k for k in self.sizes if 2 <= k <= variations.LARGEST_K)
        self.by_candidates = [group for k in shown for group in variations.every_m(self.cell, k)]
        self.neighbours = [list(map(self.cell, row)) for row in variations.neighbours(self.sizes)]
        tabled = self._tabled()
        covered = {c.problem for c in tabled} | {
            each.problem for cell in tabled for each in cell.certificates.values()
        }
        further = (p for p in evidence.listed - covered if p.n or p.m or not p.in_paper)
        self.others = list(map(self.cell, sorted(further, key=_order)))

    def suprema(self, randomized: bool) -> list[list[Cell]]:
        """A row for each k that has a bound, in the order of GAMES."""
        rows = [list(map(self.cell, _suprema(k, randomized))) for k in self.sizes]
        return [row for row in rows if any(cell.certificates for cell in row)]

    def grid(self, grid: Grid, feedback: str) -> list[list[Cell]]:
        return [list(map(self.cell, row)) for row in grid.rows(feedback)]

    def headline(self) -> list[Cell]:
        rows = self.suprema(False) + self.suprema(True)
        return [cell for row in rows for cell in row if cell.certificates]

    def _tabled(self) -> list[Cell]:
        gridded = [self.cell(problem) for grid in GRIDS for problem in grid.problems()]
        rows = [row for group in self.by_voters + self.by_candidates for row in group.cells]
        return [*self.headline(), *gridded, *(c for row in rows + self.neighbours for c in row)]

    def certificates(self) -> list[Certificate]:
        """Those that some cell rests on."""
        cells = [*self._tabled(), *self.others]
        used = {each.path: each for cell in cells for each in cell.certificates.values()}
        return [used[path] for path in sorted(used)]


def _order(problem: Problem) -> tuple[object, ...]:
    game = GAMES.index((problem.axiom, problem.feedback)) if problem.in_paper else len(GAMES)
    return problem.k, problem.randomized, game, problem.fixed_n or 0, problem.m or 0, problem.name


def complete(evidence: Evidence, progress: Progress) -> None:
    """Solve what the certificates at hand leave open for k ≤ 3."""
    for randomized in False, True:
        for k in range(1, EXACT_K + 1):
            missing = [p for p in _suprema(k, randomized) if not evidence.cell(p).exact]
            if missing and k == EXACT_K:
                progress(f"solving k = {k}" + ", randomized" * randomized)
            for result in map(solved, missing):
                evidence.add(result.lower_bound)
                evidence.add(result.known_upper)
    for grid in GRIDS:
        _complete_grid(evidence, [p for p in grid.problems() if not evidence.cell(p).exact])
    progress("solving the neighbouring games, and every n and m, where that is quick")
    for problem in _quick_variations(evidence):
        if not evidence.cell(problem).exact:
            for bound in solved(problem).bounds:
                if bound.value != getattr(evidence.cell(problem), bound.side):
                    evidence.add(bound.unlifted(), listed=False)
    _add_shipped_steps(evidence, Store())


def _add_shipped_steps(evidence: Evidence, store: Store) -> None:
    """At k = 3, the thresholds in m take minutes to find and moments to verify."""
    for m in variations.candidate_counts(evidence.cell, EXACT_K):
        for problem in variations.by_feedback(EXACT_K, None, m, HARE):
            for side in () if evidence.cell(problem).exact else ("lower", "upper"):
                bound = store.best(problem, side)
                if bound and bound.value != getattr(evidence.cell(problem), side):
                    evidence.add(bound.unlifted(), listed=False)


def _quick_variations(evidence: Evidence) -> Iterator[Problem]:
    """The hardest game of each kind comes first, since its upper bound serves the others."""
    for row in reversed(variations.neighbours(_sizes(evidence))):
        largest = EXACT_K if row[0].quota == HARE else EXACT_DROOP_K
        yield from (p for p in row if p.k <= largest or p.axiom != EJR_PLUS)
    for k, quota in variations.voter_games(range(EXACT_K + 1)):
        for n in variations.all_voters(k, quota):
            yield from variations.by_feedback(k, n, None, quota)
    for m in variations.candidate_counts(evidence.cell, 2):
        yield from variations.by_feedback(2, None, m, HARE)


def _complete_grid(evidence: Evidence, problems: Iterable[Problem]) -> None:
    """Lower bounds carry upwards and upper bounds downwards, so few files settle a grid."""
    results = list(map(solved, problems))
    for result in results:
        if evidence.cell(result.problem).lower != result.lower:
            evidence.add(result.lower_bound)
    for result in reversed(results):
        if evidence.cell(result.problem).upper != result.upper:
            evidence.add(result.known_upper)
