"""The paper's bounds, to show beside ours."""

from checker import bounds
from checker.elections.pav import harmonic
from checker.game.problem import Problem, Value
from checker.rules import FULL, PJR_PLUS


def paper_bounds(problem: Problem) -> tuple[int, Value | None]:
    """What the paper proves over all n and m. None is a number too long to write out."""
    k = problem.k
    if problem.axiom == PJR_PLUS:
        return k, k
    if problem.randomized:
        return k, k * k * harmonic(k)
    upper = bounds.pav_upper(k) if problem.feedback == FULL else bounds.branching(k).value
    return max(k, bounds.greedy(k)), upper
