"""A learner by shares for a fixed m, advised by the game with a few voters.

The advice sees that a rejected guess stops the witnesses from ever approving its members, which
is how a learner gains from a small m. It only orders and skips proposals: no proof rests on it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from checker.game.search.base import Context
from checker.game.search.few_candidates.box_search import BoxSearch, Explained
from checker.game.search.game import Game, Method
from checker.game.search.minimax import Minimax
from checker.game.search.position import Position
from checker.game.search.strategy import LearnerNode
from checker.rules import Rejections
from checker.rules.masks import members

CHECKED_UP_TO = 4  # With more rejections to go, the advice would cost more than it saves.


class AdvisedLearner(Minimax):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        few = replace(game, rules=game.sample_rules, method=Method.BOXES)
        self.adviser = BoxSearch(few, context)
        self.explained = lru_cache(1 << 8)(self._explained)

    def _explained(self, history: Rejections) -> Explained:
        if not history:
            return self.adviser.start()
        return self.adviser.after(self.explained(history[:-1]), history[-1])

    def try_best(
        self, position: Position, options: list[int], rejections: int
    ) -> LearnerNode | None:
        for committee in islice(self._advised(position, options, rejections), self.width):
            if isinstance(outcome := self.propose(position, committee, rejections), LearnerNode):
                return outcome
        return None

    def _advised(self, position: Position, options: list[int], rejections: int) -> Iterator[int]:
        """One proposal of each kind, among those that the few voters are not seen to beat."""
        history, few = position.history, self.explained(position.history)
        legal = len(few.explanations) > 0  # Otherwise only a larger electorate explains it.
        checked = legal and rejections <= CHECKED_UP_TO
        roles = [
            [(r.committee >> c & 1, r.candidate == c) for r in history]
            for c in range(position.known)
        ]
        kinds = [roles.index(role) for role in roles]
        tried = {tuple(sorted([kinds[c] for c in members(r.committee)])) for r in history}
        for committee in self.adviser.promising(few) if legal else options:
            if (kind := tuple(sorted([kinds[c] for c in members(committee)]))) not in tried:
                tried.add(kind)
                if not (checked and self.adviser.answer(few, committee, rejections)):
                    yield committee
