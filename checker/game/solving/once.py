"""Problems that several parts of one run ask for."""

from collections.abc import Callable
from functools import cache

from checker.game.problem import Problem
from checker.game.result import Result
from checker.game.solving.solver import solve_all


@cache
def solved(
    problem: Problem, seconds: float | None = None, solver: Callable[..., list[Result]] = solve_all
) -> Result:
    """Searched once per process, so that a play and its replay follow the same strategy."""
    [result] = solver([problem], seconds, recompute=True)
    if result.interrupted:  # What Ctrl-C has left open must not pass for the search's answer.
        raise KeyboardInterrupt
    return result
