"""Which linear programs bound a randomized problem, and the sizes at which they are solved."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from checker.errors import InputError
from checker.game.problem import Json, Problem
from checker.game.solving.solver import require_searchable
from checker.randomized.all_voters import learner_for_all_n
from checker.randomized.arena import Arena
from checker.randomized.fixed_tree import FixedHistory
from checker.randomized.limit_tree import LimitGame
from checker.randomized.search import equilibrium

MAX_N, MAX_M, MAX_APPROVALS = 5, 6, 16  # With m fixed.
LIMIT_K, LIMIT_N = 3, 6  # The limit game. Smaller k have no gap to close, and k = 4 is too large.


class Proof(NamedTuple):
    side: str
    value: Fraction
    proof: Json
    base: Problem  # The game that the proof is about.


def require_small(problem: Problem) -> None:
    if not problem.randomized:
        raise InputError("this solver is for randomized problems; use checker.game.solve")
    require_searchable(problem)
    n, m = problem.fixed_n or 1, problem.m
    if m not in (None, problem.k) and (n > MAX_N or m > MAX_M or n * m > MAX_APPROVALS):
        raise InputError(
            f"a randomized value at a fixed m is limited to m ≤ {MAX_M}, n ≤ {MAX_N} and "
            f"n·m ≤ {MAX_APPROVALS}; omit --m for the supremum over m"
        )


def _fixed_size(problem: Problem, m: int, tick: Callable[[], None]) -> Iterator[Proof]:
    """The value at this n, or a lower bound from each n within the limits."""
    for n in [problem.fixed_n] if problem.fixed_n else range(1, min(MAX_N, MAX_APPROVALS // m) + 1):
        tick()
        arena = Arena(problem.axiom, problem.feedback, problem.k, n, m)
        found = equilibrium(FixedHistory.start(arena), tick)
        yield Proof("lower", found.value, found.oracle, replace(problem, n=n))
        if problem.fixed_n:
            tick()
            yield Proof("upper", found.value, found.learner, problem)


def _limit_game(problem: Problem, tick: Callable[[], None]) -> Iterator[Proof]:
    """The value at a small n. Other n get the bounds that carry over from n = k."""
    n = problem.fixed_n if problem.fixed_n and problem.fixed_n <= LIMIT_N else problem.k
    found = equilibrium(LimitGame(problem.axiom, problem.k, n).start(), tick)
    if (problem.fixed_n or n) % n == 0:
        yield Proof("lower", found.value, found.oracle, replace(problem, n=n))
    all_n = replace(problem, n=None)
    if problem.fixed_n == n:
        yield Proof("upper", found.value, found.learner, problem)
    elif learner := learner_for_all_n(all_n, found.learner, found.value, tick):
        yield Proof("upper", found.value, learner, all_n)


def mixed_strategies(problem: Problem, tick: Callable[[], None]) -> Iterator[Proof]:
    if problem.m is not None:
        if problem.m > problem.k:
            yield from _fixed_size(problem, problem.m, tick)
    elif (problem.axiom, problem.feedback, problem.k) == ("ejr+", "cand", LIMIT_K):
        yield from _limit_game(problem, tick)
