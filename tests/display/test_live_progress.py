"""One live line in a terminal, and plain lines anywhere else."""

import io
import re
import subprocess
import sys
from pathlib import Path

import pytest

from checker.cli import live
from checker.cli.main import main
from checker.progress import Stage, Status

REPOSITORY = Path(__file__).parents[2]
CERTIFICATE = REPOSITORY / "tests/released/files/certificates/ejr-full-k3-upper-6.json"
ERASE = "\x1b[2K"


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True

    @property
    def screen(self):
        """The lines that remain, given the few controls that a live line needs."""
        lines, row = [""], 0
        for part in re.split(r"(\x1b\[[\d;?]*\w|\n|\r)", self.getvalue()):
            if part == "\n":
                row += 1
                lines += [""] * (row == len(lines))
            elif part == "\x1b[1A":
                row -= 1
            elif part == ERASE:
                lines[row] = ""
            elif not part.startswith(("\x1b", "\r")):
                lines[row] += part
        return [line for line in lines if line]


@pytest.fixture
def terminal(monkeypatch, tmp_path):
    """Call it to put standard error on a terminal of 70 columns."""

    def attach():
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("TERM", "xterm")
        monkeypatch.setenv("COLUMNS", "70")
        monkeypatch.setattr(sys, "stderr", Terminal())
        return sys.stderr

    return attach


def test_statuses_share_one_line_and_notices_stay(terminal):
    shown = terminal()
    with live.live_progress("starting") as progress:
        progress(Stage("1 of 2 sizes done"))
        progress(Status("is in [3, 9]", 1))
        progress(Status("is in [4, 9] " + "and so on " * 20, 2))
        progress("using [bold]this[/bold] :smile: certificate")
        progress._display.refresh()
        notice, line = shown.screen
        assert "1 of 2 sizes done; is in [4, 9]" in line and len(line) <= 70
    assert shown.screen == [notice] == ["using [bold]this[/bold] :smile: certificate"]


def test_the_line_is_erased_at_ctrl_c(terminal):
    shown = terminal()
    with pytest.raises(KeyboardInterrupt), live.live_progress("starting"):
        assert "starting" in shown.screen[0]
        raise KeyboardInterrupt
    assert shown.screen == [] and sys.stderr is shown


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("game --k 3 --axiom ejr+ --recompute", r"is in \[\d+, \d+\]"),
        ("game --k 2 --n 2..3", "2 of 2 sizes done"),
        ("conjecture --pool --k 1 --plays 3", "2 of 3 plays"),
        ("attack --k 2 --learner branching", "the best so far is"),
        ("attack --k 2 --m 3 --learner random-deletion", "expectation so far is about [1-9]"),
        ("certify --k 2 --learner retention", "proposals recorded"),
        ("paper A.3", "checking A.3, claim 1 of 1"),
        ("verify CERTIFICATE", "verifying .*upper-6"),
    ],
)
def test_commands_report_live_and_keep_their_json_apart(
    command, status, terminal, monkeypatch, capsys
):
    shown, said = terminal(), []
    monkeypatch.setattr(live.LiveLine, "pace", 1e-9)
    monkeypatch.setattr(live.LiveLine, "working_on", lambda self, step: said.append(step))
    words = [str(CERTIFICATE) if word == "CERTIFICATE" else word for word in command.split()]
    assert main([*words, "--json"]) == 0
    assert re.search(status, "\n".join(said)) and not re.search(status, "\n".join(shown.screen))
    assert ERASE in shown.getvalue() and capsys.readouterr().out.startswith("{")


def test_a_pipe_gets_plain_lines(capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    with live.live_progress("starting") as progress:
        progress(Status("is in [3, 9]", 5))
        progress("a notice")
        progress.working_on("a quick step")
        monkeypatch.setattr(live, "PATIENCE", 0)
        progress.working_on("a slow step")
        progress._timer.join()
    assert capsys.readouterr().err == "    5 s  is in [3, 9]\na notice\na slow step\n"


def test_a_terminal_without_the_library_gets_plain_lines(terminal, monkeypatch, capsys):
    shown = terminal()
    monkeypatch.setitem(sys.modules, "rich.console", None)
    assert main(["verify", str(CERTIFICATE)]) == 0
    assert capsys.readouterr().out.startswith("valid") and shown.getvalue() == ""


def test_check_does_not_load_the_library():
    script = (
        "import sys; from checker.cli.main import main\n"
        "main(['check', 'docs/examples/club.csv', '--committee', 'Ada'])\n"
        "assert 'rich' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=REPOSITORY, check=True, capture_output=True)
