"""A table as Markdown, as LaTeX for booktabs, and as CSV."""

import csv
import io
import math
import re
from urllib.parse import quote

from checker.report import widths
from checker.report.evidence import Cell
from checker.report.notation import certified, typeset
from checker.report.tables import Table

_RELATIONS = {"lower": "≥", "upper": "≤"}
_MATH = {
    **{"≤": r"\le", "≥": r"\ge", "≈": r"\approx", "≠": r"\ne", "<": "<", ">": ">", "|": "|"},
    **{"·": r"\cdot", "×": r"\times", "−": "-", "√": r"\surd", "→": r"\to", "∞": r"\infty"},
    **{"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "ℓ": r"\ell"},
    **{"γ": r"\gamma", "δ": r"\delta", "ε": r"\varepsilon", "ω": r"\omega", "Ω": r"\Omega"},
    **{"²": "^2", "³": "^3", "₀": "_0", "₁": "_1", "₂": "_2"},
}
_LATEX = str.maketrans(
    {symbol: f"${command}$" for symbol, command in _MATH.items()}
    | {symbol: "\\" + symbol for symbol in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"–": "--", "…": r"\dots{}", "[": "{[}"}  # A row must not begin with an optional argument.
)


def _markdown_text(text: str) -> str:
    def escape(part: str) -> str:
        return re.sub(r"[\\`*_|<&]|\](?=[(\[])", r"\\\g<0>", part).replace("\n", " ")

    return typeset(text, escape, "<sub>%s</sub>", "<sup>%s</sup>")


def _markdown_cell(cell: str | Cell, root: str) -> str:
    if isinstance(cell, str):
        return _markdown_text(cell)
    value = _markdown_text(certified(cell))
    links = [
        f"[{_RELATIONS[side]}]({root}{quote(certificate.path)})"
        for side, certificate in cell.certificates.items()
    ]
    return " ".join([f"**{value}**" if cell.exact else value, *links])


def markdown(table: Table, root: str = "") -> str:
    """`root` leads from the file that will hold the table to the report's folder."""
    lines = [table.header, ["---"] * len(table.header), *table.rows]
    rows = (" | ".join(_markdown_cell(cell, root) for cell in line) for line in lines)
    return _markdown_text(table.caption) + "\n\n" + "".join(f"| {row} |\n" for row in rows)


def _latex_text(text: str) -> str:
    scripts = r"\textsubscript{%s}", r"\textsuperscript{%s}"
    return typeset(text, lambda part: part.translate(_LATEX), *scripts)


def _latex_cell(text: str, room: float | None) -> str:
    """In a wrapped column of width `room`, a word that is wider may break anywhere."""
    if room is None:
        return _latex_text(text)
    words = (
        r"\allowbreak{}".join(symbol.translate(_LATEX) for symbol in word)
        if widths.width(word) > room
        else _latex_text(word)
        for word in text.split()
    )
    return r"\raggedright " + " ".join(words)


def latex(table: Table) -> str:
    """A float as wide as the line at most. With sentences it is a longtable, to span pages."""
    texts = [
        [cell if isinstance(cell, str) else certified(cell) for cell in row]
        for row in (table.header, *table.rows)
    ]
    fit = widths.layout(list(zip(*texts, strict=True)), spans_pages=bool(table.prose))
    rooms = [fit.wrapped.get(column) for column in range(len(table.header))]
    end = r" \\" if rooms[-1] is None else r" \tabularnewline"  # \raggedright redefines \\.
    header, *rows = (" & ".join(map(_latex_cell, row, rooms)) + end for row in texts)
    shares = (None if r is None else math.floor(1000 * r / fit.line) / 1000 for r in rooms)
    columns = "".join("l" if share is None else rf"p{{{share}\linewidth}}" for share in shares)
    style = rf"\{fit.size}\setlength{{\tabcolsep}}{{{fit.padding}em}}"
    caption = rf"\caption{{{_latex_text(table.caption)}}}\label{{tab:{table.name}}}"
    if table.prose:
        lines = [r"% Needs \usepackage{booktabs,longtable}.", rf"\begingroup{style}"]
        lines += [r"\setlength{\LTcapwidth}{\linewidth}"]
        lines += [rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}", caption + r" \\"]
        lines += [r"\toprule", header, r"\midrule", r"\endfirsthead"]
        lines += [r"\toprule", header, r"\midrule", r"\endhead", *rows]
        lines += [r"\bottomrule", r"\end{longtable}", r"\endgroup"]
    else:
        lines = [r"% Needs \usepackage{booktabs}.", r"\begin{table}", rf"\centering{style}"]
        lines += [caption, r"\smallskip", rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}"]
        lines += [r"\toprule", header, r"\midrule", *rows]
        lines += [r"\bottomrule", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def comma_separated(table: Table) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(
        text, list(table.records[0] if table.records else table.header), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(table.records)
    return text.getvalue()


def table_files(table: Table) -> dict[str, str]:
    return {
        f"tables/{table.name}.md": markdown(table, "../"),
        f"tables/{table.name}.tex": latex(table),
        f"tables/{table.name}.csv": comma_separated(table),
    }
