"""The best verified bounds on one problem."""

from dataclasses import replace
from math import comb

from checker import bounds
from checker.game.problem import Bound, Effort, Json, Problem, Result, Value
from checker.verify import Claim


class Interval:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lower = Bound.verified(problem, "lower", 0, {"method": "zero"})
        self.upper: Bound | None = None
        self.effort = Effort()

    def __str__(self) -> str:
        upper = self.upper.value if self.upper else "?"
        return f"{self.problem.name} is in [{self.lower.value}, {upper}]"

    @property
    def closed(self) -> bool:
        return self.upper is not None and self.lower.value == self.upper.value

    def raise_to(self, value: Value, proof: Json, base: Problem) -> None:
        if value > self.lower.value:
            self.lower = Bound.verified(self.problem, "lower", value, proof, base)

    def lower_to(self, value: Value, proof: Json, base: Problem) -> None:
        if self.upper is None or value < self.upper.value:
            self.upper = Bound.verified(self.problem, "upper", value, proof, base)

    def borrow(self, other: "Interval") -> None:
        """Take the bounds that carry over from another problem."""
        ours, theirs = (Claim.parse(i.lower.certificate["claim"]) for i in (self, other))
        if theirs.no_harder_than(ours):
            base, proof = other.lower.source
            self.raise_to(other.lower.value, proof, base)
        if ours.no_harder_than(theirs) and other.upper:
            base, proof = other.upper.source
            self.lower_to(other.upper.value, proof, base)

    def result(self) -> Result:
        """Potential arguments come last, and only where the search has not matched them."""
        problem, k = self.problem, self.problem.k
        if problem.axiom == "ejr+" and problem.m is None and (problem.n or k) % k == 0:
            at_k = replace(problem, feedback="full", n=k)
            self.raise_to(bounds.staircase(k), {"method": "staircase"}, at_k)
        if problem.m is not None:
            self.lower_to(comb(problem.m, k) - 1, {"method": "committees"}, problem)
        if problem.feedback == "full" or problem.randomized:
            self.lower_to(bounds.pav_upper(k), {"method": "pav"}, problem)
        elif (nodes := bounds.branching(k).value) is not None:
            self.lower_to(nodes, {"method": "branching"}, problem)
        assert self.upper is not None
        return Result(problem, self.lower, self.upper, self.effort)
