import contextlib
import io
import json
import shutil
from functools import cache

import pytest

from checker.cli.main import main
from checker.report import evidence
from checker.verify import check_certificate

HOSTILE = [
    "<script>alert(1)</script>",
    "\"><img src=x onerror='alert(2)'>",
    "A & B_{x}^2",
    "{{ 7 }}",
]
USER_FILE = {
    "version": 1,
    "description": "</p><script>alert(3)</script>",
    "m": 4,
    "k": 2,
    "ids": ["z", "p1", "p2", "c"],
    "names": HOSTILE,
    "profile": [[1, 3], [2, 3]],
    "transcripts": [
        {
            "axiom": "ejr+",
            "feedback": "cand",
            "k": 2,
            "learner": "<b>mine</b>",
            "rounds": [
                {"committee": [0, 1], "level": 1, "candidate": 2, "voters": [1]},
                {"committee": [1, 2], "level": 2, "candidate": 3, "voters": [0, 1]},
            ],
            "accepted": [1, 3],
        }
    ],
}


@cache
def _checked(text):
    return check_certificate(json.loads(text))


@pytest.fixture(autouse=True)
def each_certificate_verified_once(monkeypatch):
    """Many tests read the same files. An edited one is another text, and is verified anew."""
    monkeypatch.setattr(evidence, "check_certificate", lambda each: _checked(json.dumps(each)))


@pytest.fixture
def user_file():
    return json.loads(json.dumps(USER_FILE))


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """The folder of one report, made with nothing at hand. Tests must not change it."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "<i>&.json").write_text(json.dumps(USER_FILE))
    quiet = io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stdout(quiet):
        assert main(["report", "<i>&.json", "--no-claims", "--out", "out"]) == 0
    return folder / "out"


@pytest.fixture
def copy(written, tmp_path):
    return shutil.copytree(written, tmp_path / "copy")
