"""Q, the worst case of the best learner, to set beside that of a given one."""

from collections.abc import Callable
from typing import NamedTuple

from checker.errors import InputError
from checker.game import Problem
from checker.game.certificates.stored import Store
from checker.game.problem import Value
from checker.game.result import shown
from checker.game.solving.once import solved

QUICK_K, QUICK_SECONDS = 3, 15.0  # Up to this k a game is solved in a moment.
MAX_K, SECONDS = 6, 2.0


class BestLearner(NamedTuple):
    """Bounds on Q that this run has verified. With `shipped`, one came with the package."""

    lower: Value | None
    upper: Value | None
    shipped: bool = False

    def __str__(self) -> str:
        if self.lower is None:
            return f"Q ≤ {self.upper}"
        if self.upper is None:
            return f"Q ≥ {self.lower}"
        if self.lower == self.upper:
            return f"Q = {self.lower}"
        return f"Q is in {shown(self.lower, self.upper)}"


def best_learner(
    problem: Problem, rejections: int, seconds_left: float, progress: Callable[[str], None]
) -> BestLearner | None:
    """Enough to place a learner that can be forced into so many rejections."""
    if problem.k > MAX_K:
        return None
    store = Store(progress=progress)
    upper = store.best(problem, "upper")
    if upper and upper.value < rejections:  # The oracle can take far longer to verify.
        return BestLearner(None, upper.value, shipped=True)
    lower = store.best(problem, "lower")
    if not (lower and upper and lower.value == upper.value):
        ample = problem.k <= QUICK_K and seconds_left >= QUICK_SECONDS
        try:
            found = solved(problem, QUICK_SECONDS if ample else SECONDS)
        except InputError:  # The game is past a limit of its search.
            return None
        if not lower or found.lower >= lower.value:
            lower = found.lower_bound
        if not upper or (found.upper is not None and found.upper <= upper.value):
            upper = found.upper_bound
    shipped = lower.stored or bool(upper and upper.stored)
    return BestLearner(lower.value, upper.value if upper else None, shipped)
