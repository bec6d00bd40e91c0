"""Put a report together, write it, and compare a written one with its certificates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from checker.errors import InputError
from checker.files import require_folder, write_atomically
from checker.game import Problem
from checker.paper.claims import ClaimResult
from checker.paper.example import EXAMPLE
from checker.report import formats, page, strategies, tables
from checker.report.figures import Plot, plots
from checker.report.notation import feedback_name
from checker.report.pictures import Drawing, draw
from checker.report.separation import K, separation
from checker.report.values import Values
from checker.report.worst import WorstCase
from checker.rules import EJR_PLUS, PAPER_FEEDBACKS

PAGE, SUMMARY = "index.html", "README.md"
DRAWN_K = (2, 3)  # The learners that are written for Graphviz.


@dataclass(frozen=True)
class Report:
    """`claims` is empty if they were not checked."""

    values: Values
    claims: Sequence[ClaimResult]
    worst: Sequence[WorstCase]
    drawings: Sequence[Drawing] = ()

    def files(self) -> dict[str, str | bytes]:
        """The content of every file, by its path inside the report's folder."""
        drawn, files = plots(self.values, self.worst), dict[str, str | bytes]()
        extra = {"learners": tables.worst_cases(self.worst, self.values)}
        if self.claims:
            extra["claims"] = tables.claims(self.claims)
        for table in (*tables.certified_tables(self.values), *extra.values()):
            files |= formats.table_files(table)
        for plot in (plot for group in drawn.values() for plot in group):
            files |= {f"figures/{plot.name}.{kind}": plot.saved(kind) for kind in ("svg", "pdf")}
        files |= self._graphs()
        rest = page.render("summary-rest.md", plots=drawn, markdown=formats.markdown, tables=extra)
        files |= {each.path: each.data for each in self.values.certificates()}
        files[SUMMARY] = _summary_head(self.values) + rest
        files[PAGE] = self._page(drawn, extra["learners"])
        return files

    def _graphs(self) -> dict[str, str]:
        graphs = {}
        for problem in (Problem(EJR_PLUS, f, k) for k in DRAWN_K for f in PAPER_FEEDBACKS):
            k, feedback = problem.k, problem.feedback
            bound = strategies.learner_bound(self.values.cell(problem))
            title = f"The optimal EJR+ learner for n = k = {k}, {feedback_name(feedback)}"
            tree = strategies.learner_tree(bound, k, feedback)
            graphs[f"strategies/learner-{problem.name}.dot"] = strategies.dot(tree, k, title)
        return graphs

    def _page(self, drawn: dict[str, list[Plot]], learners: tables.Table) -> str:
        cells = {f: self.values.cell(Problem(EJR_PLUS, f, K)) for f in PAPER_FEEDBACKS}
        optimal = {f: strategies.learner_bound(cell) for f, cell in cells.items()}
        oracles = {f: strategies.oracle_bound(cell) for f, cell in cells.items()}
        games = {
            "k": K,
            "names": strategies.names(K),
            "oracle": {f: strategies.oracle_table(oracles[f], K) for f in PAPER_FEEDBACKS},
            "learner": {f: strategies.learner_tree(optimal[f], K, f) for f in PAPER_FEEDBACKS},
        }
        return page.render(
            "page.html",
            report=self,
            values=self.values,
            plots=drawn,
            learners=learners,
            three=cells,
            why=separation(optimal),
            strategies=games,
            example=draw(replace(EXAMPLE, voter_ids=("voter 1", "voter 2")), "Example 4.1"),
        )

    def write(self, folder: Path) -> list[Path]:
        require_replaceable(folder)
        return [
            folder / name if _holds(folder / name, data) else write_atomically(folder / name, data)
            for name, data in self.files().items()
        ]


def _summary_head(values: Values) -> str:
    """The part of the summary that follows from the certificates alone."""
    certified = {table.name: table for table in tables.certified_tables(values)}
    return page.render("summary-head.md", markdown=formats.markdown, tables=certified)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _text(path: Path) -> bytes:
    """The content with LF line ends, which Git may have turned into CRLF."""
    return _content(path).replace(b"\r\n", b"\n")


def _holds(path: Path, content: str | bytes) -> bool:
    return _content(path) == (content.encode() if isinstance(content, str) else content)


def require_replaceable(folder: Path) -> None:
    """The page and the summary have names that a user's own files may well have."""
    require_folder(folder)
    for path in folder / PAGE, folder / SUMMARY:
        if (content := _content(path)) and page.SIGNATURE.encode() not in content:
            raise InputError(f"{path} was not written by `report`; choose another --out")


def disagreements(folder: Path, values: Values) -> list[Path]:
    """The files that do not state the values of Q as the certificates give them."""
    wrong = [
        folder / name
        for table in tables.certified_tables(values)
        for name, text in formats.table_files(table).items()
        if _text(folder / name) != text.encode()
    ]
    if not _text(folder / SUMMARY).startswith(_summary_head(values).encode()):
        wrong.append(folder / SUMMARY)
    written = _text(folder / PAGE)
    if not all(part.encode() in written for part in page.certified_parts(values)):
        wrong.append(folder / PAGE)
    return wrong
