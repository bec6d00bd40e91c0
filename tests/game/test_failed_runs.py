"""Whatever fails, a run keeps what it has verified."""

import errno
import multiprocessing
import os
import re
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from checker.errors import InputError
from checker.game import Problem, Resources, solve_all
from checker.game.certificates.archive import Archive
from checker.game.runs import cluster, processes
from checker.game.runs.checkpoint import Checkpoint
from checker.game.solving import solver, sweep
from checker.game.solving.route_search import RouteSearch

SEARCH = "game", "--k", 3, "--axiom", "ejr+", "--feedback", "full", "--json"
SWEEP = "game", "--k", 2, "--n", "2..3", "--m", 5, "--axiom", "ejr+", "--feedback", "full", "--json"
PROBLEM = Problem("ejr+", "full", 3)


def values(run):
    return [(row["lower"], row["upper"]) for row in run.json["results"]]


def after(monkeypatch, owner, name, calls, action):
    """Do something once, just after a method has been called so many times."""
    method, made = getattr(owner, name), []

    def counted(*arguments):
        made.append(method(*arguments))
        if len(made) == calls:
            action()
        return made[-1]

    monkeypatch.setattr(owner, name, counted)
    return made


def raising(error):
    def action(*_):
        raise error

    return action


def assert_saved(cli, run, reason):
    """Every bound that is printed has its certificate, and every interval has this reason."""
    rows = run.json["results"]
    assert any(row["lower"] for row in rows)
    assert {reason in row["reason"] for row in rows if not row["exact"]} == {True}
    paths = [path for row in rows for path in row["certificates"]]
    assert len(paths) == 2 * len(rows) and cli("verify", *paths).status == 0


def test_a_dead_worker_is_replaced(cli, monkeypatch):
    def kill_all():
        for process in set(multiprocessing.active_children()) - others:
            process.kill()

    others = set(multiprocessing.active_children())
    after(monkeypatch, Checkpoint, "put", 3, kill_all)
    run = cli(*SEARCH, "--jobs", 2, "--checkpoint", "run.db")
    assert run.status == 0 and values(run) == [(6, 6)] and "a worker died" in run.err


def test_a_task_that_kills_every_worker_is_given_up():
    with closing(processes.Processes(100)) as workers:  # More than Windows lets one thread watch.
        with pytest.raises(InputError, match=r"3 workers in a row died .*status 7"):
            workers.result(workers.submit(os._exit, 7))
        with pytest.raises(InputError, match="ZeroDivisionError"):
            workers.result(workers.submit(divmod, 1, 0))


@pytest.mark.parametrize("command", [SEARCH, SWEEP], ids=["one size", "sweep"])
@pytest.mark.parametrize(
    ("error", "cause"),
    [(MemoryError(), "memory ran out"), (RuntimeError("a bug"), "RuntimeError: a bug")],
)
def test_a_failed_search_prints_its_bounds_and_one_line(cli, monkeypatch, command, error, cause):
    after(monkeypatch, RouteSearch, "record", 1, raising(error))
    run = cli(*command)
    assert run.refused(cause) and cause in run.json["error"]
    assert_saved(cli, run, "The run failed")


def test_a_full_checkpoint_keeps_the_bounds(cli, monkeypatch):
    def open_small(self, *arguments, open=Checkpoint._open):
        open(self, *arguments)
        self.database.execute("PRAGMA max_page_count = 1")  # It cannot grow.

    monkeypatch.setattr(Checkpoint, "_open", open_small)
    run = cli(*SEARCH, "--checkpoint", "run.db")
    assert run.refused("disk is full")
    assert_saved(cli, run, "The run failed")
    with pytest.raises(solver.RunFailed) as failure:
        solve_all([PROBLEM], resources=Resources(checkpoint=Path("again.db")))
    assert [(result.lower, result.upper) for result in failure.value.results] == values(run)


@pytest.mark.parametrize("command", [SEARCH, SWEEP], ids=["one size", "sweep"])
def test_a_full_disk_still_prints_the_bounds(cli, monkeypatch, command):
    monkeypatch.setattr(os, "fsync", raising(OSError(errno.ENOSPC, "No space left")))
    run = cli(*command)
    assert run.refused("No space left") and values(run)[0][0] > 0
    assert not any(row["certificates"] for row in run.json["results"])
    assert "Wrote 0 verified" in cli(*command[:-1]).out


def test_a_reader_of_the_checkpoint_costs_nothing(cli, monkeypatch):
    def read():
        reader.append(stack.enter_context(closing(sqlite3.connect("run.db"))))
        reader[0].execute("BEGIN")
        reader[0].execute("SELECT count(*) FROM finished").fetchone()

    with ExitStack() as stack:
        reader, stored = [], after(monkeypatch, Checkpoint, "put", 2, read)
        assert values(cli(*SEARCH, "--checkpoint", "run.db")) == [(6, 6)]
        count = len(stored)
        assert len(os.listdir("run.db-waiting")) == count - 2 > 0
        assert values(cli(*SEARCH, "--checkpoint", "run.db")) == [(6, 6)]
        assert len(stored) == count
        reader[0].rollback()
        cli(*SEARCH, "--checkpoint", "run.db", "--time-limit", 0)
        assert reader[0].execute("SELECT count(*) FROM finished").fetchone() == (count,)
    assert not os.path.exists("run.db-waiting")


def test_a_new_checkpoint_takes_nothing_that_waited_for_a_deleted_one(tmp_path):
    (tmp_path / "run.db-waiting").mkdir()
    (tmp_path / "run.db-waiting" / "0").write_bytes(b"stale")
    with closing(Checkpoint(tmp_path / "run.db", [PROBLEM])) as checkpoint:
        assert checkpoint.get("0", str) == []


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_keeps_the_bounds_of_a_size_in_hand(cli, monkeypatch, jobs):
    sizes = "--n", "3..5", "--m", 6, "--checkpoint", "run.db"  # More sizes than workers.
    with monkeypatch.context() as patch:
        after(patch, Archive, "add", 2, raising(KeyboardInterrupt))
        run = cli(*SEARCH, *sizes, "--jobs", jobs)
    assert run.status == 0
    assert_saved(cli, run, "interrupted")
    resumed, fresh = (cli(*SEARCH, *given, "--time-limit", 0) for given in (sizes, sizes[:-2]))
    assert sum(lower for lower, _ in values(resumed)) > sum(lower for lower, _ in values(fresh))


def forgetful(problems, seconds, *, on_bound, **options):
    """Finds the value, and then reports as a second attempt would that had no time."""
    found = []
    solve_all(problems, on_bound=found.append)
    for bound in (*found, *found[:1]):
        on_bound(bound)
    return solve_all(problems, 0)


def test_a_sweep_never_shows_a_weaker_interval(monkeypatch):
    monkeypatch.setattr(sweep, "REPORT_EVERY", 0)
    monkeypatch.syspath_prepend(Path(__file__).parent)
    sizes, lines = [[Problem("ejr+", "full", 2, n, 5)] for n in (2, 3)], []
    results = sweep.sweep(forgetful, sizes, None, lines.append, Resources(jobs=2))
    assert [(each.lower, each.upper, each.reason) for each in results] == [
        (3, 3, None),
        (2, 2, None),
    ]
    for n in 2, 3:
        shown = re.findall(rf"n{n}-m5 is in \[(\d+), (\d+)\]", "\n".join(lines))
        lowers, uppers = ([int(pair[side]) for pair in shown] for side in (0, 1))
        assert len(shown) > 1 and lowers == sorted(lowers) and uppers == sorted(uppers)[::-1]


@pytest.fixture
def dask(tmp_path):
    """Start `dask scheduler` or `dask worker` on the loopback address, until the test ends."""
    pytest.importorskip("distributed")
    with ExitStack() as stack:

        def start(role, *options):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *options]
            command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
            command += ["--no-dashboard", "--scheduler-file", tmp_path / "scheduler.json"]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        yield start


def test_a_cluster_without_workers_then_losing_one_then_its_scheduler(
    cli, dask, monkeypatch, tmp_path
):
    scheduler, file = dask("scheduler", "--port", "0"), tmp_path / "scheduler.json"
    deadline = time.monotonic() + 120
    while not (found := file.exists() and re.search(r'"(tcp://.*?)"', file.read_text())):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    remote = "--scheduler", found[1]

    for command in SEARCH, SWEEP:
        run = cli(*command, *remote, "--time-limit", 0.5)
        assert run.status == 0 and "has no workers" in run.err
        assert all("had no workers" in row["reason"] for row in run.json["results"])

    def replace_worker():
        worker.kill()
        dask("worker", *alone)

    alone = "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path
    worker = dask("worker", *alone)
    with monkeypatch.context() as patch:
        stored = after(patch, Checkpoint, "put", 3, replace_worker)
        assert values(cli(*SEARCH, *remote, "--checkpoint", "run.db")) == [(6, 6)]
    assert len(stored) > 3
    assert values(cli(*SWEEP, *remote)) == [(3, 3), (2, 2)]

    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    after(monkeypatch, Archive, "add", 1, scheduler.kill)
    run = cli(*SEARCH, *remote, "--n", "3..6", "--m", 6)
    assert run.status == 2 and run.err.splitlines()[-1].startswith("error: lost the Dask scheduler")
    assert_saved(cli, run, "The run failed")

    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert cli(*SEARCH, "--scheduler", address).refused("cannot reach")
