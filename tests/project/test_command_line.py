import subprocess
import sys

import pytest

from checker import __version__
from checker.cli.main import COMMANDS, PROGRAM, main


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_that_runs_and_says_what_it_writes(command, shell, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    example = capsys.readouterr().out.partition("example:\n")[2].strip()
    assert example.startswith(f"{PROGRAM} {command}")
    shell.run(example)


def test_version():
    command = [sys.executable, "-m", "checker", "--version"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["checker", __version__]
