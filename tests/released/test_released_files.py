"""The files in `files/` were written by release 0.1.0 (commit 09c16ff). Never regenerate them."""

import shutil
import sqlite3
import zlib
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from checker import read_election, replay, verify_certificate
from checker.attack.table import read_table
from checker.game.runs import subtrees

FILES = Path(__file__).parent / "files"
RUNS = {
    "all-sizes": ("--k 3", [3, 3, 6, 7]),
    "fixed-size": ("--k 3 --n 3 --m 5 --axiom ejr+", [4, 4]),
    "sweep": ("--k 2 --n 2..3 --m 5 --axiom ejr+", [3, 3, 2, 2]),
}


@pytest.mark.parametrize("path", sorted(FILES.glob("certificates/*")), ids=lambda path: path.stem)
def test_a_certificate_proves_what_its_name_says(path):
    claim, (*_, side, value) = verify_certificate(path), path.stem.split("-")
    assert claim.bound == side
    if value == "large":
        assert 5**58 < claim.value < 5**59
    else:
        assert claim.value == Fraction(value.replace("over", "/"))


@pytest.mark.parametrize(("name", "learner"), [("play", "witness-pav"), ("attack", "branching")])
def test_an_instance_replays(name, learner):
    election = read_election(FILES / f"{name}.json")
    [play] = replay(election, learner)
    assert play.accepted and play.rejections == election.transcripts[0].rejections > 0


def test_the_table_of_worst_cases_opens(tmp_path):
    (tmp_path / "reports").mkdir()
    shutil.copy(FILES / "worst-cases.json", tmp_path / "reports")
    assert len(read_table(tmp_path)) == 18


@pytest.mark.parametrize("name", RUNS)
def test_a_checkpoint_resumes_and_saves_work(cli, name):
    options, values = RUNS[name]
    shutil.copy(FILES / f"{name}.sqlite", "run.db")
    fresh = cli("game", *options.split(), "--json").json["results"]
    resumed = cli("game", *options.split(), "--checkpoint", "run.db", "--json").json["results"]
    assert [(row["lower"], row["upper"]) for row in resumed] == [(v, v) for v in values]
    assert sum(row["positions"] for row in resumed) < sum(row["positions"] for row in fresh)


@pytest.mark.parametrize("name", ["all-sizes", "fixed-size"])
def test_every_subtree_of_a_checkpoint_is_read(tmp_path, name):
    copy = shutil.copy(FILES / f"{name}.sqlite", tmp_path)
    with closing(sqlite3.connect(copy)) as database:
        texts = [
            zlib.decompress(row[0]) for row in database.execute("SELECT outcome FROM finished")
        ]
    assert texts and all((subtrees.loads(text) is None) == (text == b"[]") for text in texts)
