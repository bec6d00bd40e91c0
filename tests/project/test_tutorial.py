"""The tutorial and the worked examples, followed as a reader would, print what they show."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from checker import attack_learner
from checker.cli import main as command_line
from checker.report import formats, tables
from checker.report.evidence import gather
from checker.report.values import Values

DOCS = Path(__file__).parents[2] / "docs"


def blocks(language, page="tutorial.md"):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)


def arguments(line):
    return shlex.split(line.removeprefix("$ ").removeprefix("python -m checker"))


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "mine", raising=False)
    Path("mine.py").write_text("\n\n".join(blocks("python")), encoding="utf-8")
    yield
    sys.modules.pop("mine", None)


@pytest.mark.parametrize(
    ("page", "commands", "status"),
    [("tutorial.md", 5, 0), ("play.md", 1, 0), ("elections.md", 1, 1)],
)
def test_each_command_prints_what_is_shown(reader, cli, page, commands, status):
    shutil.copytree(DOCS / "examples", "docs/examples")
    sessions = [block.split("\n", 1) for block in blocks("console", page)]
    assert len(sessions) == commands
    for line, shown in sessions:
        run = cli(*arguments(line))
        assert (run.status, run.out) == (status, shown), line


def test_the_better_learner_fails_with_six_seats(reader):
    assert attack_learner("mine:OldestOut", 6).outcome == "endless"


def test_the_latex_row_is_the_reports(reader, cli):
    """The whole report is slow, so only its table of Q is built."""
    ((line,), (row,)) = blocks("text"), blocks("latex")
    args = command_line._parser("report").parse_args(arguments(line))
    cli("game", "--k", 3)
    evidence = gather(args.results, args.out, lambda message: None, required=True)
    files = formats.table_files(tables.suprema(Values(evidence), randomized=False))
    assert row in files["tables/q.tex"]
