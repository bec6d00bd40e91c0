"""Narrow each problem's verified interval until it closes, the routes run out or time does.

Routes take turns, in slices of time that double. A search keeps its finished subtrees between
turns, so a hard route neither starves the others nor starts over.
"""

import math
import time
from collections.abc import Callable, Iterable

from checker.encodings.legality.verdict import Undecided
from checker.game.runs.dispatcher import Dispatcher, Pause
from checker.game.runs.processes import Processes
from checker.game.solving.background import Background
from checker.game.solving.interval import Interval
from checker.game.solving.long_play_search import search_along
from checker.game.solving.route_search import RouteSearch
from checker.game.solving.routes import routes
from checker.progress import Status, pace
from checker.verify import Unreadable

FIRST_SLICE, REPORT_EVERY = 2.0, 5.0  # Seconds.
LEAST_SHARE = 1 / 64  # Of a slice, for a route that comes late in its list.
POLL_EVERY = 0.05  # Seconds between looks at the routes in the background.

Progress = Callable[[str], None]


class Turns:
    def __init__(
        self, intervals: list[Interval], engine: str, time_limit: float | None, progress: Progress
    ) -> None:
        self.searches = {
            each: [search_along(each, route) for route in routes(each.problem, engine)]
            for each in intervals
        }
        self.progress, self.status = progress, ""
        self.seconds = math.inf if time_limit is None else time_limit
        self.started = self.reported = self.polled = time.monotonic()
        self.pause_at = self.deadline = self.started
        self.dispatcher = Dispatcher(self.tick, 1, None, None)
        self.background: Background | None = None
        self.current: RouteSearch | None = None

    def tick(self) -> None:
        now = time.monotonic()
        if self.background and now >= self.polled + POLL_EVERY:
            self.poll(self.background)
        if now >= self.reported + pace(self.progress, REPORT_EVERY):
            self.reported, positions = now, self.dispatcher.effort().positions
            self.progress(Status(f"{positions:>9,} positions  {self.status}", now - self.started))
        if now >= self.pause_at:
            raise Pause

    def poll(self, background: Background) -> None:
        """News from the background ends the turn, if it closes the interval being worked on."""
        self.share_bounds(background.poll())
        self.polled, self.dispatcher.busy = time.monotonic(), len(background.running)
        if self.current and self.current.over:
            self.pause_at = self.polled

    def live(self) -> list[RouteSearch]:
        """Those that still take turns."""
        elsewhere = self.background.running if self.background else {}
        every = (search for each in self.searches.values() for search in each)
        return [search for search in every if not search.over and search not in elsewhere]

    def narrow(self) -> None:
        """The time limit starts here, so that verifying a shipped proof starves no search."""
        self.deadline, dispatcher = time.monotonic() + self.seconds, self.dispatcher
        if not isinstance(dispatcher.workers, Processes) or not self.seconds:
            self.take_turns()
            return
        saving = dispatcher.checkpoint is not None
        self.background = Background(dispatcher.workers, self.live(), dispatcher.capacity, saving)
        dispatcher.busy = len(self.background.running)
        try:
            self.take_turns()
            self.wait_for(self.background)
        finally:
            self.share_bounds(self.background.news())

    def take_turns(self) -> None:
        seconds = min(FIRST_SLICE, self.seconds / 8)
        while self.live() and time.monotonic() < self.deadline:
            for searches in self.searches.values():
                share = seconds
                for search in sorted(searches, key=lambda search: search.widened):
                    if search not in (live := self.live()):
                        continue
                    self.dispatcher.searchers.keep({each.game for each in live})
                    self.turn(search, math.inf if live == [search] else share * search.priority)
                    self.share_bounds([search.interval])
                    if not (search.over or search.widened):
                        share = max(share / 4, seconds * LEAST_SHARE)
            seconds *= 2

    def turn(self, search: RouteSearch, seconds: float) -> None:
        """Ask question after question, until the time is up or the route has to widen."""
        self.current, self.pause_at = search, min(time.monotonic() + seconds, self.deadline)
        interval, widened, before = search.interval, search.widened, self.dispatcher.effort()
        try:
            while not search.over and search.widened == widened:
                rejections = search.question()
                self.status = f"{interval}; {search.goal(rejections)}"
                self.tick()
                search.ask(rejections, self.dispatcher, self.pause_at, self.tick)
        except Pause:
            pass
        except (Undecided, Unreadable) as error:
            search.give_up(str(error))
        finally:
            interval.effort = interval.effort.plus(self.dispatcher.effort()).plus(before, -1)

    def wait_for(self, background: Background) -> None:
        self.current, self.pause_at = None, math.inf
        self.poll(background)
        while background.running and time.monotonic() < self.deadline:
            search = next(iter(background.running))
            self.status = f"{search.interval}; {search.goal(search.question())}"
            background.wait()
            self.tick()

    def share_bounds(self, sources: Iterable[Interval]) -> None:
        """Only within one axiom, so that a certificate keeps the lowest version that it can."""
        for source in sources:
            for interval in self.searches:
                if interval.problem.axiom == source.problem.axiom:
                    interval.take(source.lower)
                    interval.take(source.upper)
