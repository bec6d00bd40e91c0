"""Q, the worst case of the best learner, to set beside that of a given one."""

from typing import NamedTuple

from checker.attack.certified import shipped_value
from checker.errors import InputError
from checker.game import Problem
from checker.game.problem import Value
from checker.game.solving.once import solved

QUICK_K, QUICK_SECONDS = 3, 15.0  # Up to this k a game is solved in a moment.
MAX_K, SECONDS = 6, 2.0


class BestLearner(NamedTuple):
    """Bounds on Q. With `shipped`, they are the claims of certificates that `game` verifies."""

    lower: Value
    upper: Value | None
    shipped: bool = False

    def __str__(self) -> str:
        if self.upper is None:
            return f"Q ≥ {self.lower}"
        return (
            f"Q = {self.lower}" if self.lower == self.upper else f"{self.lower} ≤ Q ≤ {self.upper}"
        )


def best_learner(problem: Problem, seconds_left: float) -> BestLearner | None:
    if problem.k > MAX_K:
        return None
    lower, upper = (shipped_value(problem, side) for side in ("lower", "upper"))
    if lower and lower == upper:
        return BestLearner(lower, upper, shipped=True)
    ample = problem.k <= QUICK_K and seconds_left >= QUICK_SECONDS
    try:
        found = solved(problem, QUICK_SECONDS if ample else SECONDS)
    except InputError:  # The game is past a limit of its search.
        return None
    bounds = max(found.lower, lower or 0), min(filter(None, (found.upper, upper)), default=None)
    return BestLearner(*bounds, shipped=bounds != (found.lower, found.upper))
