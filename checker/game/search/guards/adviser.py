"""What the learner should have done against one electorate, by the game with exactly its voters.

This only steers the search by shares. No proof rests on it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checker.game.search.base import Context
from checker.game.search.game import Game
from checker.game.search.guards.electorate import Electorate
from checker.game.search.minimax import Minimax
from checker.game.search.proposals import committees
from checker.game.search.strategy import LearnerNode, OracleNode


class Choice(NamedTuple):
    """Propose the committee, unless a level up to the guard is open there."""

    committee: int
    guard: int


class Adviser:
    def __init__(self, game: Game, context: Context) -> None:
        self.game, self.context = game, replace(context, delegate=None)
        self.searches: dict[int, Minimax] = {}

    def _search(self, n: int) -> Minimax:
        if n not in self.searches:
            game = Game(replace(self.game.rules, n=n), self.game.feedback, self.game.m)
            self.searches[n] = Minimax(game, self.context)
        return self.searches[n]

    def is_lost(self, electorate: Electorate, rejections: int, tried: Choice) -> bool:
        """Whether the oracle forces this many, whatever is proposed. For many voters, a guess."""
        if electorate.voters is None:
            options = committees(self.game.k, electorate.known)
            closed = electorate.closed(np.array([tried.committee, *options]))
            return bool(closed[0] == closed.max())
        edge = self._search(len(electorate.voters)).solve(electorate.position, rejections)
        return edge is not None and isinstance(edge.node, OracleNode)

    def suits(self, electorate: Electorate, rejections: int, choice: Choice) -> bool:
        """Whether the learner survives every reply above the guard."""
        if electorate.voters is None:
            return True
        search = self._search(len(electorate.voters))
        outcome = search.propose(electorate.position, choice.committee, rejections, choice.guard)
        return isinstance(outcome, LearnerNode)
