"""Narrow each problem's verified interval until it closes, the routes run out or time does.

Routes take turns, in slices of time that double. A search keeps its finished subtrees between
turns, so a hard route neither starves the others nor starts over.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from checker.errors import InputError
from checker.game.interval import Interval
from checker.game.position import ENGINES, Game
from checker.game.problem import Problem, Result
from checker.game.proofs import learner_proof, oracle_proof
from checker.game.routes import Route, routes
from checker.game.searches import Searcher, searcher
from checker.game.strategy import LearnerNode, OracleNode

MAX_K, MAX_N, MAX_M = 6, 1000, 1000
FIRST_SLICE, REPORT_EVERY = 4.0, 5.0  # Seconds.
MAX_WIDTH = 2


class _Pause(Exception):
    """The current route's slice of time is over."""


class _Pursuit:
    """One route of one problem, and how far it has come."""

    def __init__(self, interval: Interval, route: Route) -> None:
        self.interval, self.route, self.width, self.exhausted = interval, route, 1, False

    def question(self) -> int:
        """The number of rejections to ask the search about next."""
        if self.route.game.n is None:
            return self.interval.upper.value if self.interval.upper else 19  # type: ignore[return-value]
        if self.route.side == "upper" and self.interval.upper:
            return int(self.interval.upper.value)
        if self.route.side == "upper":
            return 19
        return int(self.interval.lower.value) + 1

    def record(self, winner: OracleNode | LearnerNode | None) -> None:
        game, side, problem = self.route.game, self.route.side, self.interval.problem
        base = Problem(game.axiom, game.feedback, game.k, game.n, game.m)
        if isinstance(winner, OracleNode) and side != "upper":
            if game.m is None and problem.m is not None:
                base = replace(base, m=problem.m)
                if problem.m < (game.k + 1) * winner.forced:
                    self.exhausted = True
                    return
            base = replace(base, randomized=problem.randomized)
            self.interval.raise_to(winner.forced, oracle_proof(game, winner), base)
        elif isinstance(winner, LearnerNode) and side != "lower":
            self.interval.lower_to(winner.worst, learner_proof(game, winner), base)
        elif winner is None and self.width < MAX_WIDTH:
            self.width += 1
        else:
            self.exhausted = True


class _Run:
    def __init__(self, time_limit: float | None, progress: Callable[[str], None]) -> None:
        self.progress = progress
        self.started = self.reported = self.pause_at = time.monotonic()
        self.deadline = self.started + (float("inf") if time_limit is None else time_limit)
        self.searchers: dict[Game, Searcher] = {}
        self.status = ""

    def tick(self) -> None:
        now = time.monotonic()
        if now >= self.reported + REPORT_EVERY:
            self.reported = now
            positions = sum(search.positions for search in self.searchers.values())
            self.progress(f"{now - self.started:5.0f} s  {positions:,} positions  {self.status}")
        if now >= self.pause_at:
            raise _Pause

    def turn(self, pursuit: _Pursuit, seconds: float) -> None:
        self.pause_at = min(time.monotonic() + seconds, self.deadline)
        game = pursuit.route.game
        while not (pursuit.exhausted or pursuit.interval.closed):
            rejections = pursuit.question()
            self.status = f"{pursuit.interval}; can the oracle force {rejections}?"
            self.tick()
            if game not in self.searchers:
                self.searchers[game] = searcher(game, self.tick)
            pursuit.record(self.searchers[game].decide(rejections, pursuit.width))

    def narrow(self, plans: list[list[_Pursuit]]) -> None:
        seconds = FIRST_SLICE
        while any(plans) and time.monotonic() < self.deadline:
            for plan in plans:
                share = seconds
                for pursuit in plan:
                    try:
                        self.turn(pursuit, share)
                    except _Pause:
                        share /= 2
                plan[:] = [p for p in plan if not (p.exhausted or p.interval.closed)]
            seconds *= 2


def require_searchable(problem: Problem) -> None:
    for name, size, most in zip("knm", problem.sizes, (MAX_K, MAX_N, MAX_M), strict=True):
        if size is not None and size > most:
            raise InputError(f"{name} = {size} is past the search's limit of {name} ≤ {most}")


def solve_all(
    problems: Sequence[Problem],
    time_limit: float | None = None,
    *,
    engine: str = "sat",
    fresh_only: bool = False,
    progress: Callable[[str], None] = lambda message: None,
) -> list[Result]:
    """Verified bounds for each problem: those found so far, after `time_limit` seconds or Ctrl-C.

    With `fresh_only`, and for a randomized problem, lower bounds come only from full-witness
    oracles that never repeat a candidate. `checker.randomized` improves on those.
    """
    if engine not in ENGINES:
        raise InputError(f"the engine must be sat or cpsat, not {engine!r}")
    for problem in problems:
        require_searchable(problem)
    intervals = [Interval(problem) for problem in problems]
    plans = [
        [_Pursuit(interval, route) for route in routes(interval.problem, engine, fresh_only)]
        for interval in intervals
    ]
    try:
        _Run(time_limit, progress).narrow(plans)
    except KeyboardInterrupt:
        progress("interrupted: these are the bounds verified so far")
    return [interval.result() for interval in intervals]


def solve(problem: Problem, time_limit: float | None = None, **options) -> Result:  # type: ignore[no-untyped-def]
    """`solve_all` for one problem."""
    return solve_all([problem], time_limit, **options)[0]
