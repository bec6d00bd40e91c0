"""The best verified bounds on one problem."""

from collections.abc import Callable

from checker.game.problem import Json, Problem, Value
from checker.game.result import Bound, Effort, Result, shown
from checker.game.solving.potentials import lower_by_argument, upper_by_argument

STAIRCASE_FROM_K = 5  # Below it, the search finds its own oracle in no time.


class Interval:
    """`lower` and `upper` are what the search builds on. It tries to match the potential
    arguments too, since a strategy can be played and needs no written proof.
    """

    def __init__(self, problem: Problem, on_bound: Callable[[Bound], object] | None = None) -> None:
        self.problem, self.on_bound, self.effort = problem, on_bound, Effort()
        self._argued = lower_by_argument(problem), upper_by_argument(problem)
        self.lower = Bound.verified(problem, "lower", 0, {"method": "zero"})
        self.upper: Bound | None = None
        if problem.k >= STAIRCASE_FROM_K:
            self.lower = self._argued[0]

    def __str__(self) -> str:
        best = self.result()
        return f"{self.problem.name} is in {shown(best.lower, best.upper)}"

    @property
    def closed(self) -> bool:
        return self.upper is not None and self.lower.value == self.upper.value

    def improves(self, side: str, value: Value) -> bool:
        if side == "lower":
            return value > self.lower.value
        return self.upper is None or value < self.upper.value

    def prove(self, side: str, value: Value, proof: Json, base: Problem) -> None:
        """Have the verifier check a proof about `base`, if its bound is an improvement."""
        if self.improves(side, value):
            self._keep(Bound.verified(self.problem, side, value, proof, base))

    def take(self, bound: Bound | None) -> None:
        """Take a verified bound on any problem, if it carries over and is an improvement."""
        if bound and self.improves(bound.side, bound.value):
            self._keep(bound if bound.problem == self.problem else bound.lifted_to(self.problem))

    def _keep(self, bound: Bound | None) -> None:
        if bound is None:
            return
        if bound.side == "lower":
            self.lower = bound
        else:
            self.upper = bound
        if self.on_bound and any(bound is best for best in self.result().bounds):
            self.on_bound(bound)

    def result(self) -> Result:
        """A potential argument is used only where no strategy has matched it."""
        lower, upper = self._argued
        if lower.value <= self.lower.value:
            lower = self.lower
        if self.upper and (upper is None or upper.value >= self.upper.value):
            upper = self.upper
        return Result(self.problem, lower, upper, self.effort)
