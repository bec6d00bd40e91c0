"""Which values of Q a report shows, and computing those for k ≤ 3 that are not at hand."""

from collections.abc import Iterable
from dataclasses import dataclass

from checker.game import Problem
from checker.paper.values import EXACT_K, solved
from checker.report.evidence import Cell, Certificate, Evidence, Progress
from checker.rules import CAND, EJR_PLUS, FULL, PAPER_FEEDBACKS, PJR_PLUS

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


class Values:
    """The cells of every table, each with its best certificates."""

    def __init__(self, evidence: Evidence) -> None:
        self.cell = evidence.cell
        at_hand = evidence.problems()
        self.sizes = sorted({*range(1, EXACT_K + 1), *(problem.k for problem in at_hand)})
        gridded = {problem for grid in GRIDS for problem in grid.problems()}
        fixed = (p for p in at_hand - gridded if p.n or p.m)
        self.others = list(map(self.cell, sorted(fixed, key=_order)))

    def suprema(self, randomized: bool) -> list[list[Cell]]:
        """A row for each k that has a bound, in the order of GAMES."""
        rows = [list(map(self.cell, _suprema(k, randomized))) for k in self.sizes]
        return [row for row in rows if any(cell.certificates for cell in row)]

    def grid(self, grid: Grid, feedback: str) -> list[list[Cell]]:
        return [list(map(self.cell, row)) for row in grid.rows(feedback)]

    def headline(self) -> list[Cell]:
        rows = self.suprema(False) + self.suprema(True)
        return [cell for row in rows for cell in row if cell.certificates]

    def certificates(self) -> list[Certificate]:
        """Those that some cell rests on."""
        gridded = [self.cell(problem) for grid in GRIDS for problem in grid.problems()]
        cells = [*self.headline(), *gridded, *self.others]
        used = {each.path: each for cell in cells for each in cell.certificates.values()}
        return [used[path] for path in sorted(used)]


def _order(problem: Problem) -> tuple[object, ...]:
    game = GAMES.index((problem.axiom, problem.feedback))
    return problem.k, problem.randomized, game, problem.n or 0, problem.m or 0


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


def _complete_grid(evidence: Evidence, problems: Iterable[Problem]) -> None:
    """Lower bounds carry upwards and upper bounds downwards, so few files settle a grid."""
    results = list(map(solved, problems))
    for result in results:
        if evidence.cell(result.problem).lower != result.lower:
            evidence.add(result.lower_bound)
    for result in reversed(results):
        if evidence.cell(result.problem).upper != result.upper:
            evidence.add(result.known_upper)
