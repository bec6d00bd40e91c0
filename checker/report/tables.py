"""The report's tables, as data. `formats` writes them as Markdown, LaTeX and CSV."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from checker.game.paper_bounds import paper_bounds
from checker.paper.claims import ClaimResult
from checker.report import checks
from checker.report.evidence import Cell
from checker.report.notation import certified, decimal, feedback_name, game_name, in_paper, number
from checker.report.values import GRIDS, Grid, Values
from checker.report.variations import Group
from checker.report.worst import WorstCase
from checker.rules import FEEDBACKS, PAPER_FEEDBACKS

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


def _record(cell: Cell, any_game: bool = False) -> Record:
    """A table that may hold any game has one more column, the quota."""
    problem, paths = cell.problem, {side: each.path for side, each in cell.certificates.items()}
    paper_lower, paper_upper = paper_bounds(problem) if problem.in_paper else (None, None)
    game = asdict(problem) | {"n": problem.n and str(problem.n)}
    quota = {"quota": game.pop("quota")}
    return game | {
        "lower": cell.lower,
        "upper": cell.upper,
        "status": cell.status,
        "paper_lower": paper_lower if problem.n is None and problem.m is None else None,
        "paper_upper": paper_upper,
        "lower_certificate": paths.get("lower"),
        "upper_certificate": paths.get("upper"),
        **(quota if any_game else {}),
        "checked_by": checks.checked_by(cell) if cell.certificates else None,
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
        [_record(cell, any_game=True) for cell in values.others],
    )


def _grouped(name: str, caption: str, size: str, groups: Sequence[Group]) -> Table:
    rows = []
    for group in groups:
        game = str(group.problem.k), *[group.problem.quota.title()] * (size == "n")
        rows.append([*game, group.label, *map(certified, group.cells[0])])
    return Table(
        name,
        f"{caption} A single number is exact. The CSV file names the certificates.",
        ["k", *["quota"] * (size == "n"), size, *FEEDBACKS],
        rows,
        [_record(cell, any_game=True) for group in groups for row in group.cells for cell in row],
    )


def every_n(values: Values) -> Table:
    caption = "Deterministic EJR+ complexity for every number of voters, with m unbounded."
    return _grouped("every-n", caption, "n", values.by_voters)


def every_m(values: Values) -> Table:
    caption = "Deterministic EJR+ complexity for every number of candidates, over all n."
    return _grouped("every-m", caption, "m", values.by_candidates)


def neighbours(values: Values) -> Table:
    rows: list[list[str | Cell]] = []
    for cells in values.neighbours:
        game = cells[0].problem
        rows.append([game.quota.title(), game.axiom.upper(), game.feedback, *cells])
    return Table(
        "neighbours",
        f"Deterministic complexity over all n and m in games beyond the paper's. {_READING}",
        ["quota", "axiom", "feedback", *(f"k = {c.problem.k}" for c in values.neighbours[0])],
        rows,
        [_record(cell, any_game=True) for cells in values.neighbours for cell in cells],
    )


def what_checked(values: Values) -> Table:
    sizes: dict[tuple[str, str], list[str]] = {}
    for cell in sorted(values.headline(), key=lambda cell: cell.problem.randomized):
        game = game_name(cell.problem) + ", randomized" * cell.problem.randomized
        sizes.setdefault((game, checks.checked_by(cell)), []).append(str(cell.problem.k))
    rows = [[f"{game}, k = {', '.join(ks)}", check] for (game, check), ks in sizes.items()]
    rows += [
        ["Every n, every m, fixed sizes and other rules", checks.VERIFIER],
        ["Conjecture 6.1", checks.conjecture_checked_by()],
        ["No deterministic candidate-only learner is polynomial", checks.WRITTEN],
    ]
    return Table(
        "checks",
        "What checked each result. Coq starts from the paper's definitions. The Python verifier "
        "works in exact arithmetic, and relies on written proofs of its reductions.",
        ["result", "checked by"],
        rows,
        [{"result": result, "checked_by": check} for result, check in rows],
    )


def certified_tables(values: Values) -> list[Table]:
    """Those that follow from the certificates alone."""
    tables = [suprema(values, False), suprema(values, True)]
    tables += [*(sizes(values, grid) for grid in GRIDS), other_sizes(values)]
    tables += [every_n(values), every_m(values), neighbours(values), what_checked(values)]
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
        "deletion. The best learner is one with the same feedback, over all n and m. "
        "A learner certified as recorded breaks its ties by order of appearance.",
        ["learner", "axiom", "k", "n", "m", "rejections", "scope", "best learner", "theorem"],
        rows,
        records,
    )


def claims(results: Sequence[ClaimResult]) -> Table:
    keys = ("id", "title", "verdict", "scope", "tightness")
    return Table(
        "claims",
        "The paper's claims. One that holds has no counterexample within its scope, which is "
        "not a proof for all sizes. Of an asymptotic one, only a step of its proof is tested.",
        ["id", "claim", "status", "scope"],
        [[result.id, result.title, result.verdict, result.scope] for result in results],
        [{key: getattr(result, key) for key in keys} for result in results],
        prose=(1, 3),
    )
