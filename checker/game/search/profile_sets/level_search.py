"""The oracle on sets of profiles, when a reply also shows its level."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from checker.game.search.base import Context, Pending
from checker.game.search.game import Game
from checker.game.search.profile_sets import kernels
from checker.game.search.profile_sets.kernels import Ints
from checker.game.search.profile_sets.set_search import Move, ProfileSetSearch, weights_of
from checker.game.search.profile_sets.values import witness_groups
from checker.game.search.proposals import needed

PARTS_TRIED = 2  # Replies with a known candidate, against one proposal.


class LevelSetSearch(ProfileSetSearch):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.levels = game.rules.levels
        self.groups = [witness_groups(game.k, level) for level in self.levels]

    def answer_all(
        self, profiles: Ints, values: Ints, known: int, rejections: int
    ) -> list[Move] | None:
        self.context.tick()
        self.positions += 1
        weights = weights_of(profiles, values)
        order, _ = kernels.by_danger(profiles, weights, self.committees[known], self.threat)
        moves, left, pending = list[Move](), self.all[known], None
        for proposal in order.tolist():
            if not left >> proposal & 1:
                continue
            sets = self.sets_after(profiles, known, proposal)
            try:
                win = next(filter(None, (self.solve(*each, rejections - 1) for each in sets)), None)
            except Pending as waiting:
                pending = waiting
                continue
            if win is None:
                return None
            for level in self.levels:
                for move in self.moves_to(win, known, level):
                    moves.append(move)
                    left &= ~move.answered
        if pending:
            raise pending
        return needed([(move, move.answered) for move in moves])

    def sets_after(self, profiles: Ints, known: int, proposal: int) -> Iterator[tuple[Ints, int]]:
        """What replies to the proposal may leave: the profiles, and how many candidates are known.

        Known candidates come first, since they give the learner nothing new to propose.
        """
        committee = int(self.committees[known][proposal])
        omitted = [candidate for candidate in range(known) if not committee >> candidate & 1]
        parts = [
            kernels.rejecting(profiles, committee, candidate, groups)
            for candidate, groups in product(omitted, self.groups)
        ]
        for part in sorted(parts, key=self.weight, reverse=True)[:PARTS_TRIED]:
            yield part, known
        if known < kernels.MAX_KNOWN:
            grown = [self.with_fresh(profiles, known, committee, each) for each in self.groups]
            for each in sorted(grown, key=self.weight, reverse=True):
                yield each, known + 1

    def weight(self, profiles: Ints) -> float:
        return float(np.sum(weights_of(profiles, self.values.of(profiles))))
