"""The bounds that need no search: potential arguments, each only in the games that it covers."""

from math import comb

from checker import bounds
from checker.game.problem import Problem
from checker.game.result import Bound
from checker.rules import EJR_PLUS, FEEDBACKS, FULL, HARE
from checker.verify import Claim
from checker.verify.theorems import MAX_DEPTH, swaps


def lower_by_argument(problem: Problem) -> Bound:
    k = problem.k
    staircase = Problem(EJR_PLUS, FULL, k, k, randomized=problem.randomized)
    if problem.inherits("lower", staircase):
        proof = {"method": "staircase"}
        return Bound.verified(problem, "lower", bounds.staircase(k), proof, staircase)
    return Bound.verified(problem, "lower", 0, {"method": "zero"})


def upper_by_argument(problem: Problem) -> Bound | None:
    k, values = problem.k, dict[str, int]()
    if problem.m is not None:
        values["committees"] = comb(problem.m, k) - 1
    if problem.quota == HARE or problem.fixed_n:  # Under Droop the least gain shrinks with n.
        depth = swaps(Claim.parse(problem.claim("upper", 0)))
        if FEEDBACKS[problem.feedback].shows_group or problem.randomized:
            values["pav"] = depth
        elif depth < MAX_DEPTH:
            values["branching"] = sum(k**d for d in range(1, depth + 2)) if k > 1 else 1
    if not values:
        return None
    method = min(values, key=values.__getitem__)
    return Bound.verified(problem, "upper", values[method], {"method": method})
