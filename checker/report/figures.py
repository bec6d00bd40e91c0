"""The plots, drawn once and saved as SVG and PDF files and as inline SVG for the page."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from checker import bounds
from checker.game import Problem
from checker.game.paper_bounds import paper_bounds
from checker.report.evidence import Cell
from checker.report.notation import certified, decimal, feedback_name
from checker.report.values import GRIDS, Grid, Values
from checker.report.worst import WorstCase
from checker.rules import CAND, EJR_PLUS, FULL, PAPER_FEEDBACKS

# The page swaps each colour for its own variable of that name, and so gets a dark mode.
COLOURS = {
    "ink": "#1d2330",
    "muted": "#5d6675",
    "rule": "#dcdfe5",
    "page": "#ffffff",
    FULL: "#1f5fa8",
    CAND: "#b4470f",
}
INK, MUTED, RULE, PAGE = (COLOURS[name] for name in ("ink", "muted", "rule", "page"))
LAST_K, TOP = 6, 120
_STYLE: Any = [
    "default",  # Not the user's matplotlibrc.
    {
        "font.size": 9.5,
        "axes.titlesize": 10.5,
        "axes.titlelocation": "left",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": MUTED,
        "axes.labelcolor": MUTED,
        "xtick.color": MUTED,
        "ytick.color": MUTED,
        "text.color": INK,
        "grid.color": RULE,
        "legend.frameon": False,
        "legend.fontsize": 8.5,
        "figure.constrained_layout.use": True,
        "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
        "svg.hashsalt": "checker",
    },
]


@dataclass(frozen=True)
class Plot:
    name: str
    description: str
    figure: Figure

    def saved(self, kind: str, fonts: str = "path") -> bytes:
        """Without a date, so that the same results give the same bytes."""
        undated = {"Date" if kind == "svg" else "CreationDate": None, "Creator": None}
        file = io.BytesIO()
        with style.context([*_STYLE, {"svg.fonttype": fonts}]):
            self.figure.savefig(file, format=kind, metadata=undated, transparent=fonts == "none")
        with style.context("default"):  # Keep this layout: finding it takes half of the time.
            self.figure.set_layout_engine(None)
        return file.getvalue()

    def inline(self) -> str:
        """The inside of an svg element, with real text, and ids that no other plot has."""
        text = self.saved("svg", fonts="none").decode()
        text = text[text.index("</metadata>") + len("</metadata>") : text.rindex("</svg>")]
        text = re.sub(r"<style.*?</style>", "", text, flags=re.DOTALL)
        text = re.sub(r'( id="|href="#|url\(#)', rf"\1{self.name}-", text)
        for name, colour in COLOURS.items():
            text = text.replace(colour, f"var(--{name})")
        return re.sub(r"\s+", " ", text)

    @property
    def view_box(self) -> str:
        width, height = self.figure.get_size_inches() * 72
        return f"0 0 {width:g} {height:g}"


def _panel(title: str, sizes: Sequence[int], logarithmic: bool) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.2, 3.5))
    axes = figure.add_subplot(title=title, xlabel="seats k", ylabel="rejections")
    axes.set_xticks(sizes)
    axes.set_xlim(sizes[0] - 0.35, sizes[-1] + 0.35)
    axes.grid(axis="y", linewidth=0.6)
    axes.set_axisbelow(True)
    if logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(_tick))
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return figure, axes


def _tick(value: float, position: int) -> str:
    if value < 10**4:
        return f"{value:g}"
    return "10" + str(len(f"{value:.0f}") - 1).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _legend(figure: Figure) -> None:
    figure.legend(loc="outside lower center", ncols=2, columnspacing=1.2, handlelength=1.8)


def _certified(axes: Axes, cells: Sequence[Cell], colour: str, label: str, top: float) -> None:
    """A dot for an exact value and a bar for an interval, which may run off the top."""
    exact = [(cell.problem.k, float(cell.lower or 0)) for cell in cells if cell.exact]
    axes.plot(*zip(*exact, strict=True), "o", color=colour, label=label, zorder=4)
    spans = [cell for cell in cells if cell.lower and not cell.exact]
    if spans:
        lowers = [float(cell.lower or 0) for cell in spans]
        uppers = [float(min(cell.upper or top, top)) for cell in spans]
        ks, name = [cell.problem.k for cell in spans], "certified interval"
        axes.vlines(ks, lowers, uppers, colour, linewidth=5, alpha=0.5, label=name, zorder=3)


def bounds_plot(values: Values, feedback: str) -> Plot:
    sizes, colour = range(1, LAST_K + 1), COLOURS[feedback]
    problems = [Problem(EJR_PLUS, feedback, k) for k in sizes]
    figure, axes = _panel(f"EJR+, {feedback_name(feedback)}", sizes, logarithmic=True)
    lowers, uppers = zip(*map(paper_bounds, problems), strict=True)
    heights = list(map(float, uppers))
    axes.fill_between(sizes, lowers, heights, color=MUTED, alpha=0.12, linewidth=0)
    axes.plot(sizes, heights, color=MUTED, linewidth=1, label="the paper's bounds")
    axes.plot(sizes, lowers, color=MUTED, linewidth=1)
    stairs = list(map(bounds.staircase, sizes))
    axes.plot(sizes, stairs, "--", color=INK, linewidth=1, label="staircase bound (ours)")
    cells = list(map(values.cell, problems))
    _certified(axes, cells, colour, "exact", TOP)
    for cell in (cell for cell in cells if cell.exact):
        place = cell.problem.k, float(cell.lower or 0)
        text: Any = {"textcoords": "offset points", "ha": "center", "weight": "bold"}
        axes.annotate(certified(cell), place, (0, 6), color=colour, **text)
    axes.set_ylim(0.8, TOP)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    _legend(figure)
    description = f"Q under {feedback_name(feedback)} feedback against k, within the paper's bounds"
    return Plot(f"bounds-{feedback}", description, figure)


def sizes_plot(values: Values, grid: Grid) -> Plot:
    figure = Figure(figsize=(6.4, 1 + 0.36 * len(grid.voters)))
    for axes, feedback in zip(figure.subplots(1, 2), PAPER_FEEDBACKS, strict=True):
        for y, row in enumerate(values.grid(grid, feedback)):
            for x, cell in enumerate(row):
                shade = (*to_rgb(COLOURS[feedback]), grid.heat(cell))
                axes.bar(x, 0.94, 0.96, y - 0.47, color=shade)
                axes.text(x, y, certified(cell), ha="center", va="center")
        axes.set(title=f"EJR+, k = {grid.k}, {feedback_name(feedback)}")
        axes.set(xlabel="candidates m", ylabel="voters n", ylim=(len(grid.voters) - 0.5, -0.5))
        axes.set_xticks(range(len(grid.candidates)), [str(m or "any") for m in grid.candidates])
        axes.set_yticks(range(len(grid.voters)), list(map(str, grid.voters)))
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    return Plot(f"sizes-k{grid.k}", f"Q over n and m at k = {grid.k}", figure)


def learner_plot(values: Values, cases: Sequence[WorstCase]) -> Plot:
    """`cases` are one learner's at n = k, in order of k."""
    first, sizes = cases[0], [case.problem.k for case in cases]
    found = [float(case.rejections) for case in cases]
    proved = [float(case.guarantee.value or "nan") for case in cases]
    title = f"{first.learner}, {first.problem.axiom.upper()}" + ", expected" * first.expected
    figure, axes = _panel(title, sizes, logarithmic=max(proved) > TOP)
    colour = COLOURS[first.problem.feedback]
    axes.plot(sizes, proved, color=MUTED, linewidth=1, label=f"Theorem {first.guarantee.theorem}")
    ring: Any = {"markerfacecolor": "none", "markersize": 10, "linewidth": 1}
    axes.plot(sizes, found, "s-", color=INK, label="worst case found, n = k", **ring)
    cells = [values.cell(case.problem) for case in cases]
    _certified(axes, cells, colour, "best learner, Q", max(proved))
    for case, height in zip(cases, found, strict=True):
        text: Any = {"textcoords": "offset points", "ha": "right"}
        axes.annotate(decimal(case.rejections), (case.problem.k, height), (-6, 6), **text)
    axes.margins(y=0.1)
    _legend(figure)
    return Plot(f"worst-{first.learner}", f"The worst case of {title} against k", figure)


def plots(values: Values, cases: Sequence[WorstCase]) -> dict[str, list[Plot]]:
    by_learner: dict[tuple[str, str], list[WorstCase]] = {}
    for case in cases:
        if case.n == case.problem.k:
            by_learner.setdefault((case.learner, case.problem.axiom), []).append(case)
    with style.context(_STYLE):
        return {
            "bounds": [bounds_plot(values, feedback) for feedback in PAPER_FEEDBACKS],
            "sizes": [sizes_plot(values, grid) for grid in GRIDS],
            "worst": [learner_plot(values, rows) for rows in by_learner.values()],
        }
