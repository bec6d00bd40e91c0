"""A table as Markdown, as LaTeX for booktabs, and as CSV."""

import csv
import io
import re
from urllib.parse import quote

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


def _latex_text(cell: str | Cell) -> str:
    text = cell if isinstance(cell, str) else certified(cell)
    scripts = r"\textsubscript{%s}", r"\textsuperscript{%s}"
    return typeset(text, lambda part: part.translate(_LATEX), *scripts)


def latex(table: Table) -> str:
    """A table float. One with sentences in it is a longtable, since it can outgrow a page."""
    header, *rows = (" & ".join(map(_latex_text, r)) + r" \\" for r in (table.header, *table.rows))
    caption = rf"\caption{{{_latex_text(table.caption)}}}\label{{tab:{table.name}}}"
    columns = ["l"] * len(table.header)
    if table.prose:
        for column, share in zip(table.prose, ("0.22", "0.5"), strict=True):
            columns[column] = rf"p{{{share}\linewidth}}"
        lines = [r"% Needs \usepackage{booktabs,longtable}."]
        lines += [rf"\begin{{longtable}}{{{''.join(columns)}}}", caption + r" \\"]
        lines += [r"\toprule", header, r"\midrule", r"\endfirsthead"]
        lines += [r"\toprule", header, r"\midrule", r"\endhead", *rows]
        lines += [r"\bottomrule", r"\end{longtable}"]
    else:
        lines = [r"% Needs \usepackage{booktabs}.", r"\begin{table}", r"\centering\small"]
        lines += [caption, r"\smallskip"]
        lines += [rf"\begin{{tabular}}{{{''.join(columns)}}}", r"\toprule", header, r"\midrule"]
        lines += [*rows, r"\bottomrule", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def comma_separated(table: Table) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(table.records[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(table.records)
    return text.getvalue()


def table_files(table: Table) -> dict[str, str]:
    return {
        f"tables/{table.name}.md": markdown(table, "../"),
        f"tables/{table.name}.tex": latex(table),
        f"tables/{table.name}.csv": comma_separated(table),
    }
