"""The search that suits a game."""

from collections.abc import Callable
from typing import Protocol

from checker.game.position import Game
from checker.game.strategy import LearnerNode, OracleNode


class Searcher(Protocol):
    positions: int

    def decide(self, rejections: int, width: int) -> OracleNode | LearnerNode | None:
        """An oracle that forces this many rejections, a learner that allows fewer, or None."""


def searcher(game: Game, tick: Callable[[], None]) -> Searcher:
    if game.n is None and game.feedback == "full":
        from checker.game.guards import GuardSearch

        return GuardSearch(game, tick)
    from checker.game.search import Search

    return Search(game, tick)
