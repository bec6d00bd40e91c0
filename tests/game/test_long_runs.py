"""Checkpoints, workers, sweeps and limits, on a search with many subtrees."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing

import pytest

from checker.game import Problem, Resources, solve_all
from checker.game.certificates.proofs import learner_proof, oracle_proof
from checker.game.runs import subtrees
from checker.game.runs.checkpoint import Checkpoint
from checker.game.runs.dispatcher import Dispatcher
from checker.game.search.game import Game, Method
from checker.game.search.strategy import OracleNode
from checker.game.search.transpositions import BoundedDict
from checker.rules import Rules

SEARCH = ["game", "--k", "3", "--axiom", "ejr+", "--feedback", "full", "--json"]
SEARCH += ["--checkpoint", "run.db"]
posix = pytest.mark.skipif(os.name != "posix", reason="sends signals")
SIGNALLED = """
import os, signal, sys
from checker.cli.main import main
from checker.game.runs.checkpoint import Checkpoint

def put(*call, put=Checkpoint.put):
    put(*call)
    if os.path.exists("checker-out"):
        os.killpg(0, signal.SIGINT) if sys.argv[1] == "ctrl-c" else os.kill(os.getpid(), 9)

signal.signal(signal.SIGINT, signal.default_int_handler)  # Ignored in some shells.
Checkpoint.put = put
sys.exit(main(sys.argv[2:]))
"""


def values(document):
    return [(row["lower"], row["upper"]) for row in document["results"]]


def finished(path):
    with closing(sqlite3.connect(path)) as database:
        return {name for (name,) in database.execute("SELECT name FROM finished")}


def signalled(how, *options):
    """The search in a process group of its own, signalled midway, once it has a bound.

    The workers share the pipes, so this returns only once they have gone too.
    """
    command = [sys.executable, "-c", SIGNALLED, how, *SEARCH, *options]
    return subprocess.run(
        command, capture_output=True, text=True, timeout=120, start_new_session=True
    )


@posix
def test_a_killed_run_resumes_and_repeats_no_finished_subtree(cli, monkeypatch):
    killed = signalled("kill", "--jobs", "2")
    assert (killed.returncode, killed.stdout) == (-signal.SIGKILL, "")
    assert cli("verify", "checker-out").status == 0
    before, stored, read = finished("run.db"), [], []
    put, loads = Checkpoint.put, subtrees.loads
    monkeypatch.setattr(Checkpoint, "put", lambda *call: stored.append(call[1]) or put(*call))
    monkeypatch.setattr(subtrees, "loads", lambda text: read.append(text) or loads(text))
    assert values(cli(*SEARCH).json) == [(6, 6)]
    assert stored and read and not before & set(stored)
    assert before < finished("run.db")


@posix
def test_ctrl_c_prints_the_verified_interval(cli):
    run = signalled("ctrl-c", "--jobs", "2")
    [row] = json.loads(run.stdout)["results"]
    assert run.returncode == 0 and "Traceback" not in run.stderr
    assert row["lower"] <= 6 < row["upper"] and "interrupted" in row["reason"]
    assert cli("verify", "checker-out").status == 0


def test_a_finished_checkpoint_leaves_only_the_top_of_the_search(cli):
    command = "game", "--k", 3, "--n", 3, "--m", 6, "--checkpoint", "run.db", "--json"
    first, second = cli(*command).json, cli(*command).json
    assert values(first) == values(second) == [(3, 3), (3, 3), (4, 4), (4, 4)]
    for fresh, resumed in zip(first["results"], second["results"], strict=True):
        assert resumed["positions"] < fresh["positions"]


def test_a_checkpoint_of_another_problem_is_refused_and_kept(cli, tmp_path):
    assert cli("game", "--k", 2, "--checkpoint", "run.db").status == 0
    content = (tmp_path / "run.db").read_bytes()
    for other in ["--k", 3], ["--k", 2, "--n", 2], ["--k", 2, "--axiom", "ejr+"]:
        assert cli("game", *other, "--checkpoint", "run.db").refused("another problem")
    assert (tmp_path / "run.db").read_bytes() == content


def test_other_files_are_not_taken_for_checkpoints(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("some notes\n" * 100)
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE people (name TEXT)")
    for name in "notes.txt", "other.db":
        content = (tmp_path / name).read_bytes()
        assert cli("game", "--k", 2, "--checkpoint", name).refused("checkpoint")
        assert (tmp_path / name).read_bytes() == content


@pytest.mark.parametrize(
    ("outcome", "cause"),
    [(b"junk", "cannot use"), (zlib.compress(b'[["propose",7,0,[],[],null]]'), "wrong proof")],
    ids=["unreadable", "wrong"],
)
def test_a_damaged_checkpoint_never_gives_a_number(cli, tmp_path, outcome, cause):
    command = "game", "--k", 3, "--n", 3, "--m", 6, "--checkpoint", "run.db"
    cli(*command)
    with closing(sqlite3.connect(tmp_path / "run.db")) as database, database:
        database.execute("UPDATE finished SET outcome = ?", (outcome,))
    assert cli(*command).refused(cause)


def test_two_jobs_give_the_same_values(cli):
    assert values(cli("game", "--k", 3, "--jobs", 2, "--json").json) == [
        (value, value) for value in (3, 3, 6, 7)
    ]


def test_a_sweep_runs_on_workers_and_resumes(cli):
    command = "game", "--k", 2, "--n", "2..3", "--m", "4..5", "--axiom", "ejr+", "--json"
    first = cli(*command, "--feedback", "cand", "--jobs", 2, "--checkpoint", "sweep.db").json
    again = cli(*command, "--feedback", "cand", "--checkpoint", "sweep.db").json
    for run in first, again:
        found = [(row["n"], row["m"], row["lower"], row["exact"]) for row in run["results"]]
        assert found == [(2, 4, 2, True), (2, 5, 3, True), (3, 4, 2, True), (3, 5, 2, True)]
    assert all(row["positions"] for row in first["results"])
    assert not any(row["positions"] for row in again["results"])


@pytest.mark.parametrize(
    "game",
    [
        Game(Rules("ejr+", 2, 2), "full", 5),
        Game(Rules("pjr+", 3), "cand", None, Method.SHARES),
        Game(Rules("ejr+", 3), "full", None, Method.SHARES),
    ],
)
def test_a_subtree_survives_its_text_form(game):
    dispatcher = Dispatcher(lambda: None, 1000, None, None)
    for rejections in range(1, 8):
        node = dispatcher.decide(game, rejections, 1, 0)
        copy = subtrees.loads(subtrees.dumps(node))
        write = oracle_proof if isinstance(node, OracleNode) else learner_proof
        assert copy is node is None or write(game, copy) == write(game, node)
    assert node is not None


def test_small_tables_cost_only_time(monkeypatch):
    monkeypatch.setattr("checker.game.solving.solver.ENTRIES_PER_MEGABYTE", 2)
    problems = [Problem("ejr+", "cand", 3, 3, 6)]
    [roomy], [tight] = solve_all(problems), solve_all(problems, resources=Resources(memory_limit=1))
    assert roomy.exact and tight.exact and roomy.lower == tight.lower == 4
    assert tight.effort.positions > roomy.effort.positions


def test_a_full_table_keeps_its_newer_entries():
    table = BoundedDict(10)
    for number in range(25):
        table[number] = number
    assert list(table) == list(range(15, 25))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--memory-limit", "lots"], "500M"),
        (["--jobs", "100000"], "jobs"),
        (["--n", "5..2"], "range"),
        (["--n", "1..100", "--m", "2..100"], "sweep"),
        (["--out", "taken/results"], "not a writable folder"),
    ],
)
def test_bad_options_are_refused_before_the_search(cli, tmp_path, options, cause):
    (tmp_path / "taken").write_text("")
    assert cli("game", "--k", 2, *options).refused(cause)
