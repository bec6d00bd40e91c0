"""Verified bounds on the randomized complexity, with n and m each fixed or unbounded."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from checker import game
from checker.game import Bound, Problem, Resources, Result
from checker.game.clock import Clock, OutOfTime
from checker.game.interval import Interval
from checker.randomized.routes import Proof, mixed_strategies, require_small


def _improved(result: Result, found: Proof) -> Result:
    if found.side == "lower" and found.value > result.lower:
        return replace(result, lower_bound=Bound.verified(result.problem, *found))
    if found.side == "upper" and found.value < result.upper:
        return replace(result, upper_bound=Bound.verified(result.problem, *found))
    return result


def solve_all(
    problems: Sequence[Problem],
    time_limit: float | None = None,
    *,
    engine: str = "sat",
    progress: Callable[[str], None] = lambda message: None,
    resources: Resources | None = None,
) -> list[Result]:
    """Verified bounds for each problem: those found so far, after `time_limit` seconds or Ctrl-C.

    Mixed strategies come first. The deterministic search then narrows what is still open, and is
    sure of half the time wherever it can help.
    """
    for problem in problems:
        require_small(problem)
    results = [Interval(problem).result() for problem in problems]
    reserve = 0 if all(p.n and p.m for p in problems) else (time_limit or 0) / 2
    clock = Clock(math.inf if time_limit is None else time_limit - reserve)
    try:
        with suppress(OutOfTime):
            for index, problem in enumerate(problems):
                for found in mixed_strategies(problem, clock.tick):
                    results[index] = result = _improved(results[index], found)
                    progress(f"{problem.name} is in [{result.lower}, {result.upper}]")
    except KeyboardInterrupt:
        progress("interrupted: these are the bounds verified so far")
        return [replace(result, interrupted=True) for result in results]
    left = None if time_limit is None else max(0, clock.started + time_limit - time.monotonic())
    unsettled = [result.problem for result in results if not result.exact]
    searched = iter(
        game.solve_all(unsettled, left, engine=engine, progress=progress, resources=resources)
    )
    return [result if result.exact else _best(result, next(searched)) for result in results]


def _best(one: Result, other: Result) -> Result:
    lower = max(one.lower_bound, other.lower_bound, key=lambda bound: bound.value)
    upper = min(one.upper_bound, other.upper_bound, key=lambda bound: bound.value)
    return replace(other, lower_bound=lower, upper_bound=upper)


def solve(problem: Problem, time_limit: float | None = None) -> Result:
    """`solve_all` for one problem."""
    return solve_all([problem], time_limit)[0]
