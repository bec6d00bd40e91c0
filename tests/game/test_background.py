"""Routes that run on a worker of their own."""

import time
from contextlib import closing

import pytest

from checker.game import Problem, Resources, solve, solve_all
from checker.game.runs.processes import Processes
from checker.game.search.game import Game, Method
from checker.game.solving import turns
from checker.game.solving.background import Background
from checker.game.solving.interval import Interval
from checker.game.solving.route_search import RouteSearch
from checker.game.solving.routes import Route
from checker.verify import check_certificate

PROBLEM = Problem("ejr+", "cand", 3, 3)
ON_SETS = Route(Game(PROBLEM.rules, "cand", None, Method.PROFILE_SETS), "lower")
BY_SHARES = Route(Game(PROBLEM.rules, "cand", None, Method.SHARES), "upper")


def test_a_bound_from_the_background_closes_the_interval(monkeypatch):
    monkeypatch.setattr(turns, "routes", lambda problem, engine: [BY_SHARES, ON_SETS])
    asked, ask, heard = [], RouteSearch.ask, []
    monkeypatch.setattr(RouteSearch, "ask", lambda s, *rest: asked.append(s.side) or ask(s, *rest))
    [result] = solve_all([PROBLEM], resources=Resources(2), recompute=True, on_bound=heard.append)
    assert (result.lower, result.upper) == (7, 7)
    assert set(asked) == {"upper"}
    assert [bound.value for bound in heard if bound.side == "lower"][-1] == 7
    assert check_certificate(result.lower_bound.certificate).value == 7


def test_a_route_is_stopped_once_its_interval_is_closed():
    search = RouteSearch(Interval(PROBLEM), ON_SETS)
    with closing(Processes(2)) as workers:
        background = Background(workers, [search], 1000, saving=False)
        task = background.running[search]
        for bound in solve(PROBLEM).bounds:
            search.interval.take(bound)
        assert list(background.poll()) == [] and not background.running
        assert task.cancelled()


@pytest.mark.parametrize(("jobs", "saving", "taken"), [(2, False, 1), (3, False, 2), (3, True, 0)])
def test_one_job_is_left_and_so_are_subtrees_that_a_checkpoint_can_save(jobs, saving, taken):
    searches = [RouteSearch(Interval(PROBLEM), route) for route in (ON_SETS,) * 3 + (BY_SHARES,)]
    with closing(Processes(jobs)) as workers:
        assert list(Background(workers, searches, 1000, saving).running) == searches[:taken]


def announce_and_sleep(send):
    send("begun")
    time.sleep(600)


def test_a_stopped_task_frees_its_worker_and_is_not_run_again():
    said = []
    with closing(Processes(1, said.append)) as workers:
        begun, queued = (workers.submit(announce_and_sleep, workers.send) for _ in range(2))
        while not list(workers.messages()):
            workers.finished([begun])
        workers.stop(queued)
        workers.stop(begun)
        assert workers.submit(abs, -3).result(60) == 3
        assert not said and not list(workers.messages())
