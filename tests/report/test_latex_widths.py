"""The LaTeX tables fit the line of `article`, as pdflatex itself measures it."""

import re
import shutil
import subprocess
from random import Random

import pytest

from checker.report import formats
from checker.report.tables import Table

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def overflows(tables, folder, points=10):
    """What pdflatex says about boxes that are too wide, and about floats that are too tall."""
    (folder / "paper.tex").write_text(
        rf"\documentclass[{points}pt]{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}"
        + "\n"
        + "\\clearpage\n".join(tables)
        + r"\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "paper.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
    if "booktabs.sty' not found" in run.stdout:
        pytest.skip("booktabs is not installed")
    assert run.returncode == 0, run.stdout[-2000:]
    return re.findall(r"Overfull \\hbox.*|Float too large.*", run.stdout)


def test_a_wide_table_is_noticed(tmp_path):
    assert overflows([rf"\begin{{tabular}}{{l}}{'wide ' * 30}\end{{tabular}}"], tmp_path)


@pytest.mark.parametrize("points", [10, 11, 12])
def test_the_reports_tables_fit(written, tmp_path, points):
    files = sorted((written / "tables").glob("*.tex"))
    assert {"q", "learners", "every-n", "every-m", "neighbours"} <= {file.stem for file in files}
    assert overflows([file.read_text() for file in files], tmp_path, points) == []


@pytest.mark.parametrize("points", [10, 11, 12])
def test_any_content_fits(tmp_path, points):
    rng = Random(points)
    pieces = [*"WMmil1%&[≤≈→…√ω", "H_k", "10^20", "word", "  ", " ", "witness-pav", "[14, 17]"]

    def text(longest):
        alphabet = rng.sample(pieces, rng.randint(1, 6))
        return "".join(rng.choices(alphabet, k=rng.randint(0, longest)))

    tables = []
    for number in range(80):
        longest = rng.choices([1, 2, 4, 12], k=rng.randint(1, 11))
        header, *rows = ([text(each) for each in longest] for _ in range(3))
        prose = [0] * (number % 2)
        tables.append(formats.latex(Table(f"t{number}", "Caption", header, rows, [], prose)))
    assert [each for each in overflows(tables, tmp_path, points) if "hbox" in each] == []
