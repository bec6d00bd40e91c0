"""The report's tables, as data. `formats` writes them as Markdown, LaTeX and CSV."""

from collections.abc import Sequence
from dataclasses import dataclass

from checker.game.paper_bounds import paper_bounds
from checker.paper.claims import ClaimResult
from checker.report.evidence import Cell
from checker.report.notation import certified, decimal, feedback_name, game_name, in_paper, number
from checker.report.values import GRIDS, Grid, Values
from checker.report.worst import WorstCase
from checker.rules import PAPER_FEEDBACKS

Record = dict[str, object]
_READING = "A single number is exact, and the rest are intervals. Huge bounds are rounded up."


@dataclass(frozen=True)
class Table:
    """`rows` are for reading, and `records` hold the same facts unrounded, for programs."""

    name: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    records: Sequence[Record]
    prose: Sequence[int] = ()  # The columns that hold sentences, and so must wrap.


def _record(cell: Cell) -> Record:
    paths = {side: each.path for side, each in cell.certificates.items()}
    paper_lower, paper_upper = paper_bounds(cell.problem)
    supremum = cell.problem.n is None and cell.problem.m is None
    return cell.problem.to_dict() | {
        "lower": cell.lower,
        "upper": cell.upper,
        "status": cell.status,
        "paper_lower": paper_lower if supremum else None,
        "paper_upper": paper_upper,
        "lower_certificate": paths.get("lower"),
        "upper_certificate": paths.get("upper"),
    }


def suprema(values: Values, randomized: bool) -> Table:
    cells = values.suprema(randomized)
    rows: list[list[str | Cell]] = []
    for full, cand, *pjr in cells:
        papers = [in_paper(cell.problem) for cell in (full, cand, pjr[0])]
        rows.append([str(full.problem.k), full, papers[0], cand, papers[1], *pjr, papers[2]])
    kind = "Randomized" if randomized else "Deterministic"
    return Table(
        "q-randomized" if randomized else "q",
        f"{kind} rejection complexity over all n and m, beside the paper's bounds. {_READING}",
        ["k", "EJR+ full", "paper", "EJR+ cand", "paper", "PJR+ full", "PJR+ cand", "paper"],
        rows,
        [_record(cell) for row in cells for cell in row if cell.certificates],
    )


def sizes(values: Values, grid: Grid) -> Table:
    cells = [row for feedback in PAPER_FEEDBACKS for row in values.grid(grid, feedback)]
    return Table(
        f"sizes-k{grid.k}",
        f"Deterministic EJR+ complexity with k = {grid.k} seats, n voters and m candidates.",
        ["feedback", "n", *(f"m = {m}" if m else "any m" for m in grid.candidates)],
        [[feedback_name(row[0].problem.feedback), str(row[0].problem.n), *row] for row in cells],
        [_record(cell) for row in cells for cell in row],
    )


def other_sizes(values: Values) -> Table:
    rows: list[list[str | Cell]] = []
    for cell in values.others:
        game = game_name(cell.problem) + ", randomized" * cell.problem.randomized
        rows.append([game, *(str(size or "any") for size in cell.problem.sizes), cell, cell.status])
    return Table(
        "other-sizes",
        f"Rejection complexity at further fixed sizes. {_READING}",
        ["game", "k", "n", "m", "Q", "status"],
        rows,
        list(map(_record, values.others)),
    )


def certified_tables(values: Values) -> list[Table]:
    """Those that follow from the certificates alone."""
    tables = [suprema(values, False), suprema(values, True)]
    tables += [*(sizes(values, grid) for grid in GRIDS), other_sizes(values)]
    return [table for table in tables if table.rows]


def worst_cases(cases: Sequence[WorstCase], values: Values) -> Table:
    rows: list[list[str]] = []
    records: list[Record] = []
    for case in cases:
        problem, proved = case.problem, case.guarantee
        rows.append(
            [
                case.learner,
                problem.axiom.upper(),
                *map(str, (problem.k, case.n, case.m)),
                decimal(case.rejections),
                case.scope,
                certified(values.cell(problem)),
                f"{number(proved.value)} ({proved.theorem})" if proved.value else proved.statement,
            ]
        )
        sizes: Record = {"k": problem.k, "n": case.n, "m": case.m}
        found = {"rejections": case.rejections, "expected": case.expected, "scope": case.scope}
        theorem = {"theorem": proved.theorem, "theorem_bound": proved.value}
        records.append({"learner": case.learner, "axiom": problem.axiom} | sizes | found | theorem)
    return Table(
        "learners",
        "The most rejections found for each of the paper's learners, in expectation for random "
        "deletion. The best learner is one with the same feedback, over all n and m.",
        ["learner", "axiom", "k", "n", "m", "rejections", "scope", "best learner", "theorem"],
        rows,
        records,
    )


def claims(results: Sequence[ClaimResult]) -> Table:
    keys = ("id", "title", "verdict", "scope", "tightness")
    return Table(
        "claims",
        "The paper's claims. One that holds has no counterexample within its scope, which is "
        "not a proof for all sizes. For an asymptotic one there is only numerical evidence.",
        ["id", "claim", "status", "scope"],
        [[result.id, result.title, result.verdict, result.scope] for result in results],
        [{key: getattr(result, key) for key in keys} for result in results],
        prose=(1, 3),
    )
