import json
from dataclasses import dataclass
from functools import cache

import pytest

from checker.cli.main import main


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, cause):
        """Exit status 2, and one line on standard error that names the cause."""
        return self.status == 2 and len(self.err.splitlines()) == 1 and cause in self.err


@pytest.fixture(scope="session")
def check_claim_once():
    """In place of `check_claim`, for tests that leave the checks as they are."""
    from checker.paper.claims import check_claim

    return cache(check_claim)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in this process, inside an empty working folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run
