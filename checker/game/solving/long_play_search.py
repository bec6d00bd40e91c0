"""A route whose search returns a whole proof for one number of rejections, or nothing."""

from collections.abc import Callable

from checker.game.runs.dispatcher import Dispatcher
from checker.game.search.game import Method
from checker.game.solving.interval import Interval
from checker.game.solving.route_search import RouteSearch
from checker.game.solving.routes import Route

LONG_PLAY_METHODS = (Method.SCHEDULE, Method.POTENTIAL)


class LongPlaySearch(RouteSearch):
    """It works down from the upper bound, since a failure costs far more than a success.

    It keeps nothing between turns, and has no subtrees for workers or a checkpoint.
    """

    def question(self) -> int:
        lower, upper = int(self.interval.lower.value), self.interval.upper
        floor = max(lower, self.failed)
        ceiling = min(int(upper.value), 3 * floor) if upper else 3 * floor
        return ceiling - (ceiling - floor) // 4

    def ask(
        self, rejections: int, dispatcher: Dispatcher, until: float, tick: Callable[[], None]
    ) -> None:
        from checker.game.long_plays.potential_search import find_potential
        from checker.game.long_plays.schedule_search import find_schedule

        find = find_schedule if self.game.method is Method.SCHEDULE else find_potential
        if proof := find(self.game.k, rejections - 1, tick):
            self.interval.prove("upper", rejections - 1, proof, self.game.problem)
        else:
            self.failed = rejections
        # With no success at three times the lower bound, the method does not reach this k.
        upper = self.interval.upper
        self.exhausted = upper is None or self.failed >= upper.value


def search_along(interval: Interval, route: Route) -> RouteSearch:
    kind = LongPlaySearch if route.game.method in LONG_PLAY_METHODS else RouteSearch
    return kind(interval, route)
