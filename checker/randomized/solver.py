"""Verified bounds on the randomized complexity, with n and m each fixed or unbounded."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from checker import game
from checker.game import Bound, Problem, Result
from checker.game.clock import Clock, OutOfTime
from checker.game.result import Results
from checker.game.solving import reasons
from checker.game.solving.interval import Interval
from checker.progress import Status
from checker.randomized.routes import mixed_strategies, require_small


def solve_all(
    problems: Sequence[Problem],
    time_limit: float | None = None,
    *,
    progress: Callable[[str], None] = lambda message: None,
    on_bound: Callable[[Bound], object] | None = None,
    **options: Any,
) -> Results:
    """Verified bounds for each problem: those found so far, after `time_limit` seconds or Ctrl-C.

    Mixed strategies come first. The deterministic search then narrows what is still open, and is
    sure of half the time wherever it can help. It takes the `options`, those of `game.solve_all`.
    """
    for problem in problems:
        require_small(problem)
    intervals = [Interval(problem, on_bound) for problem in problems]
    reserve = 0 if all(p.n and p.m for p in problems) else (time_limit or 0) / 2
    clock = Clock(math.inf if time_limit is None else time_limit - reserve)
    try:
        unfinished = _mix(intervals, clock, progress)
    except KeyboardInterrupt:
        progress("interrupted: these are the bounds verified so far")
        results = [replace(interval.result(), interrupted=True) for interval in intervals]
        return Results(_cut_short(result, reasons.INTERRUPTED) for result in results)
    left = None if time_limit is None else max(0, clock.started + time_limit - time.monotonic())
    results = [interval.result() for interval in intervals]
    unsettled = [result for result in results if not result.exact]
    searched = game.solve_all(
        [result.problem for result in unsettled],
        left,
        progress=progress,
        on_bound=on_bound,
        known=[bound for result in unsettled for bound in result.bounds],
        **options,
    )
    by_problem = {result.problem: result for result in searched}
    results = [by_problem.get(result.problem, result) for result in results]
    return Results(
        _cut_short(r, reasons.TIME_LIMIT) if r.problem in unfinished else r for r in results
    )


def _mix(intervals: list[Interval], clock: Clock, progress: Callable[[str], None]) -> set[Problem]:
    """Try the mixed strategies. Returns the problems that time did not suffice for."""
    unfinished = {interval.problem for interval in intervals}
    with suppress(OutOfTime):
        for interval in intervals:
            for found in mixed_strategies(interval.problem, clock.tick):
                interval.prove(*found)
                progress(Status(str(interval)))
            unfinished.discard(interval.problem)
    return unfinished


def _cut_short(result: Result, stopped: str) -> Result:
    reason = f"{stopped}; more time may improve either bound."
    return result if result.exact else replace(result, reason=reason)


def solve(problem: Problem, time_limit: float | None = None) -> Result:
    """`solve_all` for one problem."""
    return solve_all([problem], time_limit)[0]
