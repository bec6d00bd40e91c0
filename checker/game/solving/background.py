"""Routes that run from start to end on a worker each, while the others take turns.

This suits a search that cannot hand out subtrees, or whose subtrees share most of their work. Its
worker also verifies what it finds. The workers must be local, since a route may have to be stopped.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from typing import NamedTuple

from checker.encodings.legality.verdict import Undecided
from checker.game.collector import rare_collections
from checker.game.problem import Problem
from checker.game.result import Bound, Effort
from checker.game.runs.dispatcher import Dispatcher
from checker.game.runs.processes import Processes
from checker.game.search.game import Method
from checker.game.solving.interval import Interval
from checker.game.solving.long_play_search import LONG_PLAY_METHODS, search_along
from checker.game.solving.route_search import RouteSearch
from checker.game.solving.routes import Route
from checker.verify import Unreadable

WITHOUT_SUBTREES = (*LONG_PLAY_METHODS, Method.REVEALING, Method.BOXES)


class _News(NamedTuple):
    number: int  # Of the route.
    bound: Bound
    effort: Effort  # Since the route's last news.


def _follow(
    number: int,
    problem: Problem,
    route: Route,
    known: list[Bound | None],
    capacity: int,
    send: Callable[[_News], None],
) -> str | None:
    """Runs on a worker. Returns the obstacle that ended the route, if any."""
    interval, dispatcher = Interval(problem), Dispatcher(lambda: None, capacity, None, None)
    for bound in known:
        interval.take(bound)

    def tell(bound: Bound) -> None:
        before, interval.effort = interval.effort, dispatcher.effort()
        send(_News(number, bound, interval.effort.plus(before, -1)))

    interval.on_bound, search = tell, search_along(interval, route)
    with rare_collections():
        try:
            while not search.over:
                search.ask(search.question(), dispatcher, math.inf, dispatcher.tick)
        except (Undecided, Unreadable) as error:
            return str(error)
    return search.obstacle


class Background:
    def __init__(
        self, workers: Processes, searches: Iterable[RouteSearch], capacity: int, saving: bool
    ) -> None:
        """One job is left for the other routes. When `saving`, so is each route with subtrees."""
        methods = WITHOUT_SUBTREES if saving else (*WITHOUT_SUBTREES, Method.PROFILE_SETS)
        suited = [search for search in searches if search.game.method in methods]
        self.workers, self.searches = workers, suited[: workers.size() - 1]
        self.running: dict[RouteSearch, Future[str | None]] = {}
        for number, search in enumerate(self.searches):
            interval, route = search.interval, Route(search.game, search.side)
            known = [interval.lower, interval.upper]
            self.running[search] = workers.submit(
                _follow, number, interval.problem, route, known, capacity, workers.send
            )

    def wait(self) -> None:
        """For a moment, or until a route ends."""
        self.workers.finished(self.running.values())

    def news(self) -> Iterator[Interval]:
        """Take the bounds that have arrived, and yield the interval of each."""
        for number, bound, effort in self.workers.messages():
            interval = self.searches[number].interval
            interval.effort = interval.effort.plus(effort)
            interval.take(bound)
            yield interval

    def poll(self) -> Iterator[Interval]:
        """As `news`. It also notes the routes that have ended, and stops those not needed now."""
        ended = {search for search, task in self.running.items() if task.done()}
        yield from self.news()  # Only now, since a route sends its last bound before it ends.
        for search in list(self.running):
            if search in ended:
                search.give_up(self.workers.result(self.running.pop(search)))
            elif search.over:
                self.workers.stop(self.running.pop(search))
