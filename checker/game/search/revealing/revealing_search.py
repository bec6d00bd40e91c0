"""Attempts of growing effort, until one finds the oracle (docs/proofs/revealing.md)."""

from typing import Any

from checker.game.search.base import Context, Outcome, Searcher
from checker.game.search.game import Game
from checker.game.search.revealing.attempt import Attempt, Effort

# At k = 5, one more known candidate takes about three times as long.
EFFORTS = [Effort(most_known, 30) for most_known in range(10, 17)]


class RevealingSearch(Searcher):
    split = 0  # The values of profiles serve the whole search, so it is one subtree.

    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.failed: dict[Effort, int] = {}  # The last goal that each effort missed.
        self.attempt: Attempt | None = None  # It goes on after a pause.

    def from_start(self, rejections: int) -> Outcome:
        return self.subtree(((),), rejections)

    def expand(self, position: Any, rejections: int) -> Outcome:
        for effort in EFFORTS:
            if rejections < self.failed.get(effort, rejections + 1):
                if oracle := self._attempt(rejections, effort).oracle():
                    return oracle
                self.failed[effort] = rejections
        return None

    def _attempt(self, goal: int, effort: Effort) -> Attempt:
        if self.attempt is None or (self.attempt.goal, self.attempt.effort) != (goal, effort):
            self.attempt = Attempt(self.game, goal, effort, self._tick, self.context.capacity)
        return self.attempt

    def _tick(self) -> None:
        self.context.tick()
        self.positions += 1
