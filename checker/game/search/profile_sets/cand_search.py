"""The oracle on sets of profiles, when a reply shows only its candidate."""

from typing import NamedTuple

import numpy as np

from checker.game.search.base import Pending
from checker.game.search.profile_sets import kernels, proposal_sets
from checker.game.search.profile_sets.kernels import SPREADS, Floats, Ints
from checker.game.search.profile_sets.proposal_sets import ANY_LEVEL
from checker.game.search.profile_sets.set_search import Move, ProfileSetSearch, weights_of
from checker.game.search.profile_sets.two_rounds import FIRST, two_rounds
from checker.game.search.profile_sets.wins import Win, reply_of
from checker.game.search.proposals import needed

# A part of the set is tried if it keeps this share of the weight that the best proposal leaves:
# first against many proposals at once, then against one.
MANY, ONE = 0.04, 0.01
ALIKE = np.ones(FIRST)


class Plain(NamedTuple):
    """A reply that wins with one profile: a fresh candidate with this support."""

    profile: int
    support: int
    answered: int


class CandSetSearch(ProfileSetSearch):
    def search_here(self, profiles: Ints, values: Ints, known: int, rejections: int) -> Win | None:
        if rejections == 2:
            return self.two_rounds(profiles, known)
        return super().search_here(profiles, values, known, rejections)

    def two_rounds(self, profiles: Ints, known: int) -> Win | None:
        self.positions += 1
        now, later = self.all_words[known : known + 2]
        ranked = proposal_sets.by_safety(profiles, self.n, self.holding, now)
        order, _ = kernels.by_danger(ranked[:FIRST], ALIKE, self.committees[known], self.threat)
        rows, covers = two_rounds(ranked, known, self.n, self.holding, now, later, order)
        if not len(rows):
            return None
        parts: dict[tuple[int, int], list[int]] = {}
        for number, candidate, profile in rows.tolist():
            parts.setdefault((number, candidate), []).append(profile)
        kept = needed(list(zip(parts, self.as_sets(covers, known), strict=True)))
        grown = np.array([profile for move in kept for profile in parts[move]])
        edges = (
            (reply_of(c, None), self.wins.last_round(parts[i, c], max(known, c + 1)))
            for i, c in kept
        )
        return self.wins.shared(kernels.cut_down(grown, known, self.n), known, 2, edges)

    def answer_all(
        self, profiles: Ints, values: Ints, known: int, rejections: int
    ) -> list[Move] | None:
        self.context.tick()
        self.positions += 1
        committees, words = self.committees[known], len(self.all_words[known])
        table = proposal_sets.rejected(profiles, self.n, self.holding, words, ANY_LEVEL)
        plain, hard = (
            self.plain_replies(profiles, values, table, known, rejections),
            self.all[known],
        )
        for reply in plain:
            hard &= ~reply.answered
        left, moves, pending = hard, [], None
        if left:
            weights = weights_of(profiles, values)
            order, least = kernels.by_danger(profiles, weights, committees, self.threat)
            if not least:
                return None
            weights /= least
        while left:
            waiting = proposal_sets.among(order, left.to_bytes(8 * words, "little"))
            try:
                found = self.answer(profiles, weights, known, table, waiting, rejections)
            except Pending as error:
                left, pending = left ^ 1 << int(waiting[0]), error
                continue
            if found is None:
                return None
            for move in self.moves_to(found, known):
                moves.append(move)
                left &= ~move.answered
        if pending:
            raise pending
        return self.fewest(moves, hard, plain, known, rejections)

    def answer(
        self,
        profiles: Ints,
        weights: Floats,
        known: int,
        table: Ints,
        waiting: Ints,
        rejections: int,
    ) -> Win | None:
        """A win against the first waiting proposal. Known candidates are tried first, since they
        give the learner nothing new to propose."""
        failed = b""
        for some, floor in (waiting, MANY), (waiting[:1], ONE):
            part = proposal_sets.stalling(
                profiles, weights, known, table, self.holding, some, floor
            )
            if (tried := part.tobytes()) != failed and (
                win := self.solve(part, known, rejections - 1)
            ):
                return win
            failed = tried
        grown = self.with_fresh(profiles, known, self.committees[known][waiting[0]], self.minimal)
        return self.solve(grown, known + 1, rejections - 1)

    def plain_replies(
        self, profiles: Ints, values: Ints, table: Ints, known: int, rejections: int
    ) -> list[Plain]:
        replies = []
        for row, value in enumerate(values.tolist()):
            if value >= rejections - 1:
                profile = int(profiles[row])
                for support in self.values.free_supports(profile):
                    answered = int.from_bytes(table[row, support].tobytes(), "little")
                    replies.append(Plain(profile, support, answered & self.all[known]))
        return replies

    def fewest(
        self, moves: list[Move], hard: int, plain: list[Plain], known: int, rejections: int
    ) -> list[Move]:
        """A greedy cover of the proposals that adds few profiles to the core."""
        left, chosen, once, twice = self.all[known], list[Move](), 0, 0
        for move in moves:
            once, twice = once | move.answered, twice | once & move.answered
        while True:
            if urgent := hard & left & ~twice or hard & left:
                usable = [move for move in moves if move.answered & urgent]
            else:  # Those whose wins are in the strategy already.
                paid = {id(move.win) for move in chosen}
                usable = [move for move in moves if id(move.win) in paid and move.answered & left]
            if not usable:
                break
            chosen.append(max(usable, key=lambda move: (move.answered & left).bit_count()))
            left &= ~chosen[-1].answered
        core = set(self.core_of(chosen, known).tolist()) if left and chosen else set()
        while left:
            usable_plain = [reply for reply in plain if reply.answered & left]
            profile, support, answered = max(
                usable_plain, key=lambda r: (r.profile in core, (r.answered & left).bit_count())
            )
            grown = kernels.anonymous(np.array([profile | SPREADS[support] << known]), self.n)
            win = self.solve(grown, known + 1, rejections - 1)
            assert win is not None
            chosen.append(Move(reply_of(known, None), win, answered))
            core.add(profile)
            left &= ~answered
        return needed([(move, move.answered) for move in chosen])
