"""Errors that name their place, calls that do not return, and loops."""

import inspect
import random
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from reference import own_learners as own

from checker import LearnerError, run_learner
from checker.play import loader, watchdog
from checker.play.state import StateReader

CLUB = Path(__file__).parents[2] / "docs/examples/club.csv"
PLAY = "play", CLUB, "--k", 3, "--learner"
BALLOTS = [{2, 4}, {3, 4}]
calls = 0


def test_an_exception_names_the_file_the_line_and_the_replies():
    lines, first = inspect.getsourcelines(own.Crashing)
    with pytest.raises(LearnerError) as caught:
        run_learner(BALLOTS, 2, own.Crashing)
    said = str(caught.value)
    assert f"own_learners.py:{first + len(lines) - 1};" in said
    assert said.endswith("with k = 2, n = 2 and m = 5, after the replies 2, 3, 4")
    assert isinstance(caught.value.__cause__, KeyError)


def test_an_error_on_import_names_its_line(cli, monkeypatch):
    Path("broken_learner.py").write_text("\n1 / 0\n")
    monkeypatch.syspath_prepend(Path.cwd())
    assert cli(*PLAY, "broken_learner:X").refused("at broken_learner.py:2")


@pytest.mark.parametrize(
    "command",
    [
        PLAY,
        *((c, "--k", 2, "--learner") for c in ("attack", "certify")),
        ("conjecture", "--slope", 2, "--learner"),
        ("conjecture", "--pool", "--learner"),
    ],
)
def test_a_call_that_never_returns_is_stopped_and_named(cli, monkeypatch, command):
    monkeypatch.setattr(watchdog, "GRACE", 0.2)
    run = cli(*command, "reference.own_learners:Spinning", "--time-limit", 0.4)
    assert run.refused("observe() did not return within the time limit")
    assert "own_learners.py:" in run.err


def test_it_is_stopped_in_another_thread_too():
    with ThreadPoolExecutor(1) as pool, pytest.raises(LearnerError, match="did not return"):
        pool.submit(run_learner, BALLOTS, 2, own.Spinning, time_limit=0.1).result()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there are no alarms here")
def test_a_sleeping_call_is_stopped_and_the_alarm_is_given_back():
    before = signal.getsignal(signal.SIGALRM)
    with pytest.raises(LearnerError, match=r"propose\(\) did not return.*before any reply"):
        run_learner(BALLOTS, 2, own.Sleeping, time_limit=0.1)
    assert signal.getsignal(signal.SIGALRM) == before


def test_play_stops_at_a_loop(cli):
    run = cli(*PLAY, "reference.own_learners:Stubborn")
    assert run.status == 1 and "round 1 repeats for ever" in run.out
    found = cli(*PLAY, "reference.own_learners:Stubborn", "--json").json
    assert (found["outcome"], found["loop_start"], found["committee"]) == ("endless", 0, None)


def test_a_long_play_is_not_printed_in_full(cli):
    run = cli(*PLAY, "reference.own_learners:Stubborn", "--oracle", "random", "--max-rounds", 500)
    assert run.status == 2 and len(run.out.splitlines()) == 201


def wakes_up(ready):
    """Repeats its proposal until `ready` says so."""

    class Late(own.OldestOut):
        def observe(self, reply):
            if ready(self):
                super().observe(reply)

    return Late


def by_global(learner):
    global calls
    calls += 1
    return calls > 5


def by_class(learner):
    type(learner).count = getattr(learner, "count", 0) + 1
    return learner.count > 5


def by_generator(learner):
    if not hasattr(learner, "steps"):
        learner.steps = (step > 5 for step in range(99))
    return next(learner.steps)


def by_closure():
    heard = []
    return lambda learner: heard.append(0) or len(heard) > 5


@pytest.mark.parametrize(
    "ready", [by_global, by_class, by_generator, by_closure(), lambda _: random.random() < 0.1]
)
def test_state_that_is_kept_elsewhere_is_not_taken_for_a_loop(ready):
    random.seed(0)
    result = run_learner(BALLOTS, 2, wakes_up(ready))
    assert result.accepted and result.rejections > 5


def test_states_are_equal_only_if_their_lists_are_shared_alike():
    one, read = [1], StateReader().read
    assert read([one, one]) != read([[1], [1]]) == read([[1], [1]])


def test_an_import_that_never_returns_is_stopped(tmp_path, monkeypatch):
    (tmp_path / "spinning.py").write_text("import time\ntime.sleep(600)\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(loader, "CALL_SECONDS", 0.1)
    with pytest.raises(LearnerError, match=r"import was stopped at .*spinning\.py:2 after 0\.1 s"):
        loader.load_learner("spinning:Mine")
