"""What a run has verified so far, kept apart from its searches so that it outlives them."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from checker.game.problem import Problem
from checker.game.result import Bound, Result
from checker.game.solving import reasons
from checker.game.solving.interval import Interval


class Ledger:
    """A problem's interval here only ever narrows. `on_bound` hears of each improvement."""

    def __init__(self, on_bound: Callable[[Bound], object] | None) -> None:
        self.on_bound = on_bound
        self.intervals: dict[Problem, Interval] = {}
        self.reported: dict[Problem, Result] = {}

    def interval(self, problem: Problem) -> Interval:
        if problem not in self.intervals:
            self.intervals[problem] = Interval(problem, self._announce)
        return self.intervals[problem]

    def _announce(self, bound: Bound) -> None:
        if self.on_bound:
            self.on_bound(bound)

    def add(self, bound: Bound) -> bool:
        """Whether it narrows the problem's interval."""
        interval = self.interval(bound.problem)
        before = interval.result()
        interval.take(bound)
        after = interval.result()
        return (before.lower, before.upper) != (after.lower, after.upper)

    def report(self, results: Iterable[Result]) -> None:
        """Take the results that a search ended with. `on_bound` hears of those that are new."""
        for result in results:
            for bound in result.bounds:
                self.add(bound)
            self.reported[result.problem] = result

    def result(self, problem: Problem, stopped: str) -> Result:
        """`stopped` says what ended the run, for a problem whose search has not reported."""
        best = self.interval(problem).result()
        if (result := self.reported.get(problem)) is None:
            interrupted = stopped == reasons.INTERRUPTED
            return replace(best, interrupted=interrupted, reason=reasons.cut_short(best, stopped))
        # An earlier attempt may have got further than the one that reported.
        return replace(
            result,
            lower_bound=best.lower_bound,
            upper_bound=best.upper_bound,
            reason=None if best.exact else result.reason,
        )
