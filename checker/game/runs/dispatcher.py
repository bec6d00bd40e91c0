"""Run a search's subtrees here or on workers, and remember the finished ones.

The top of the search runs again whenever a worker finishes. It walks quickly through what is
known, and hands out the next subtrees that it is likely to need.
"""

import gc
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress

from checker.game.collector import rare_collections
from checker.game.result import Effort
from checker.game.runs import subtrees, version_1
from checker.game.runs.checkpoint import Checkpoint
from checker.game.runs.workers import Workers
from checker.game.search.base import Context, Outcome, Pending, Searcher, Task
from checker.game.search.game import Game, Method
from checker.game.search.strategy import LearnerNode, OracleNode
from checker.game.search.transpositions import BoundedDict
from checker.rules import FEEDBACKS

LARGE_SEARCH = 10_000  # Positions and solver calls.


class Pause(Exception):
    """The time for this search is over, for now."""


class _Saturated(Exception):
    """Every worker has a subtree, and one more is queued."""


class _Searchers:
    """One search per game, so that its tables serve every question about that game."""

    def __init__(self, context: Context) -> None:
        self.context, self.dropped = context, Effort()
        self.by_game: dict[Game, Searcher] = {}

    def of(self, game: Game) -> Searcher:
        if game not in self.by_game:
            self.by_game[game] = _kind(game)(game, self.context)
        return self.by_game[game]

    def keep(self, games: set[Game]) -> None:
        for game in self.by_game.keys() - games:
            effort = Effort(self.by_game[game].positions, self.by_game[game].solver_calls)
            self.dropped = self.dropped.plus(effort)
            del self.by_game[game]
            if sum(effort) > LARGE_SEARCH:  # Its caches form cycles, and collections are rare.
                gc.collect()

    def effort(self) -> Effort:
        live = self.by_game.values()
        return self.dropped.plus(
            Effort(sum(s.positions for s in live), sum(s.solver_calls for s in live))
        )


def _kind(game: Game) -> type[Searcher]:
    if game.method is Method.PROFILE_SETS:
        from checker.game.search.profile_sets.cand_search import CandSetSearch
        from checker.game.search.profile_sets.level_search import LevelSetSearch

        return LevelSetSearch if FEEDBACKS[game.feedback].shows_level else CandSetSearch
    if game.method is Method.REVEALING:
        from checker.game.search.revealing.revealing_search import RevealingSearch

        return RevealingSearch
    if game.method in (Method.BOXES, Method.ADVISED):
        from checker.game.search.few_candidates.advised_learner import AdvisedLearner
        from checker.game.search.few_candidates.box_search import BoxSearch

        return AdvisedLearner if game.by_shares else BoxSearch
    from checker.game.search.guards.guard_search import GuardSearch
    from checker.game.search.guards.look_ahead import LookAheadSearch, needs_look_ahead
    from checker.game.search.minimax import Minimax

    if needs_look_ahead(game):
        return LookAheadSearch
    return GuardSearch if game.reads_profile else Minimax


_worker = threading.local()


def _work(task: Task, seconds: float, capacity: int, games: set[Game]) -> tuple[str | None, Effort]:
    """Runs on a worker, whose tables outlive the task. None means that time ran out."""

    def tick() -> None:
        if time.monotonic() >= _worker.deadline:
            raise Pause

    if not hasattr(_worker, "searchers"):
        _worker.searchers = _Searchers(Context(tick, capacity))
    _worker.deadline = time.monotonic() + seconds
    _worker.searchers.keep(games)
    before, search, text = _worker.searchers.effort(), _worker.searchers.of(task.game), None
    search.width = task.width
    with rare_collections(), suppress(Pause):
        text = subtrees.dumps(search.expand(task.position, task.rejections))
    return text, _worker.searchers.effort().plus(before, -1)


class Dispatcher:
    def __init__(
        self,
        tick: Callable[[], None],
        capacity: int,
        workers: Workers | None,
        checkpoint: Checkpoint | None,
    ) -> None:
        self.tick, self.capacity = tick, capacity
        self.workers, self.checkpoint = workers, checkpoint
        self.searchers = _Searchers(Context(tick, capacity, self._delegate))
        self.finished: BoundedDict[str, Outcome] = BoundedDict(capacity)
        self.running: dict[str, Future[tuple[str | None, Effort]]] = {}
        self.remote, self.until, self.slots = Effort(), 0.0, 0
        self.busy = 0  # Workers that have other work.

    def effort(self) -> Effort:
        return self.searchers.effort().plus(self.remote)

    def decide(
        self, game: Game, rejections: int, width: int, until: float
    ) -> OracleNode | LearnerNode | None:
        """As `Searcher.decide`. Workers stop at `until`, a reading of `time.monotonic`."""
        self.until, self.slots = until, self._slots()
        while True:
            with suppress(Pending, _Saturated):
                return self.searchers.of(game).decide(rejections, width)
            self._collect()

    def _slots(self) -> int:
        """One more than there are free workers. The last free job is better done here."""
        if self.workers is None:
            return 0
        free = max(1, self.workers.size() - self.busy)
        return 0 if self.busy and free == 1 else free + 1

    def _delegate(self, search: Searcher, task: Task) -> Outcome:
        name = subtrees.name(task)
        if name not in self.finished and name not in self.running and self.checkpoint:
            for stored_as in filter(None, (version_1.name(task), name)):
                for outcome in self.checkpoint.get(stored_as, subtrees.loads):
                    self.finished[name] = outcome
        if name in self.finished:
            return self.finished[name]
        if self.workers is None or not self.slots:
            self.finished[name] = outcome = search.expand(task.position, task.rejections)
            if self.checkpoint:
                self.checkpoint.put(name, subtrees.dumps(outcome))
            return outcome
        if name not in self.running and len(self.running) < self.slots:
            seconds, games = self.until - time.monotonic(), set(self.searchers.by_game)
            self.running[name] = self.workers.submit(_work, task, seconds, self.capacity, games)
        raise _Saturated if len(self.running) >= self.slots else Pending

    def _collect(self) -> None:
        assert self.workers is not None
        while not self.workers.finished(self.running.values()):
            self.tick()
        for name in [name for name, future in self.running.items() if future.done()]:
            text, effort = self.workers.result(self.running.pop(name))
            self.remote = self.remote.plus(effort)
            if text is not None:
                if self.checkpoint:
                    self.checkpoint.put(name, text)
                self.finished[name] = subtrees.loads(text)
        self.tick()
