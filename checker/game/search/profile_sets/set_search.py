"""Search for an oracle that keeps the supports hidden (docs/proofs/search.md).

A position is a set of profiles that all explain the history, so the history itself can go. The
oracle wins with a core: the part of the set that its strategy needs. A failure proves nothing.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checker.game.search.base import Context, Outcome, Pending, Searcher
from checker.game.search.game import Game
from checker.game.search.profile_sets import kernels, proposal_sets
from checker.game.search.profile_sets.kernels import SPREADS, Floats, Ints, pack, unpack
from checker.game.search.profile_sets.two_rounds import FIRST, two_rounds
from checker.game.search.profile_sets.values import Values
from checker.game.search.profile_sets.wins import SETS, Win, Wins
from checker.game.search.proposals import needed
from checker.game.search.strategy import Edge, OracleNode
from checker.game.search.transpositions import BoundedDict
from checker.rules.masks import members

# A profile weighs GROWTH^value / DECAY^approvals. A part of the set is tried if it keeps this share
# of the weight that the best proposal leaves: first against many proposals at once, then one.
GROWTH, DECAY, MANY, ONE = 4.0, 6.0, 0.04, 0.01
BY_VALUE, BY_APPROVALS = GROWTH ** np.arange(kernels.MAX_KNOWN + 1), DECAY ** -np.arange(64)
ALIKE = np.ones(FIRST)
KEPT = 1000  # Profiles in a set.


class Move(NamedTuple):
    candidate: int
    win: Win
    answered: int  # A set of proposals.


class Plain(NamedTuple):
    """A reply that wins with one profile: a fresh candidate with this support."""

    profile: int
    support: int
    answered: int


class ProfileSetSearch(Searcher):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.n, self.split, self.values = game.k, game.k + 3, Values(game.k)
        self.minimal, self.committees = self.values.minimal, self.values.proposals
        self.threat = np.array(
            [sum(DECAY ** -g.bit_count() for g in members(gs)) for gs in self.minimal.tolist()]
        )
        self.all = [(1 << len(each)) - 1 for each in self.committees]
        self.all_words = [proposal_sets.as_words(np.ones(len(c), bool)) for c in self.committees]
        self.holding = proposal_sets.holding(self.committees[-1])
        self.forget()

    def forget(self) -> None:
        self.wins = Wins(self.n, self.context.capacity)
        self.lost: BoundedDict[bytes, int] = BoundedDict(min(self.context.capacity, SETS))

    def from_start(self, rejections: int) -> Outcome:
        win = self.solve(np.zeros(1, np.int64), 0, rejections)
        self.forget()  # The next question gains little from the tables, and the proof needs room.
        return win.edge.node if win else None

    def expand(self, position: tuple[list[int], int], rejections: int) -> Outcome:
        profiles, known = np.array(position[0]), position[1]
        moves = self.answer_all(profiles, self.values.of(profiles), known, rejections)
        if moves is None:
            return None
        core = self.core_of(moves, known).tolist()
        node = self.wins.node(known, [(move.candidate, move.win.edge) for move in moves])
        return replace(node, profiles=frozenset(unpack(profile, self.n) for profile in core))

    def solve(self, profiles: Ints, known: int, rejections: int) -> Win | None:
        if not len(profiles):
            return None
        values = self.values.of(profiles)
        if values[best := values.argmax()] >= rejections:  # One profile wins even in plain sight.
            profiles, values = profiles[best : best + 1], values[best : best + 1]
        elif win := self.wins.cores.inside(profiles, rejections):
            return win
        if rejections == 0:
            return Win(self.wins.leaf(int(profiles[0]), known), profiles)
        named, names = kernels.canonical(profiles, known, self.n)
        key = named.tobytes()
        if win := self.wins.of_set(key, names, rejections):
            return win
        if self.lost.get(key, rejections + 1) <= rejections:
            return None
        if rejections == self.frontier:
            win = self.handed_out(named, names, rejections)
        elif rejections == 2:
            win = self.two_rounds(profiles, known)
        elif moves := self.answer_all(profiles, values, known, rejections):
            edges = ((move.candidate, move.win.edge) for move in moves)
            win = self.wins.shared(self.core_of(moves, known), known, rejections, edges)
        if win is None:
            self.lost[key] = rejections
        else:
            self.wins.add(key, names, win)
        return win

    def handed_out(self, named: Ints, names: Ints, rejections: int) -> Win | None:
        """Under its canonical names, so that symmetric subtrees are one task."""
        node = self.subtree((named.tolist(), len(names)), rejections)
        if not isinstance(node, OracleNode):
            return None
        return self.wins.renamed(Win(Edge(node), np.array(list(map(pack, node.profiles)))), names)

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
        edges = ((c, self.wins.last_round(parts[i, c], max(known, c + 1))) for i, c in kept)
        return self.wins.shared(kernels.cut_down(grown, known, self.n), known, 2, edges)

    def as_sets(self, words: Ints, known: int) -> list[int]:
        """Each row of words as one set of proposals."""
        data, size, every = words.tobytes(), 8 * words.shape[-1], self.all[known]
        starts = range(0, len(data), size)
        return [int.from_bytes(data[at : at + size], "little") & every for at in starts]

    def answer_all(
        self, profiles: Ints, values: Ints, known: int, rejections: int
    ) -> list[Move] | None:
        self.context.tick()
        self.positions += 1
        committees, words = self.committees[known], len(self.all_words[known])
        table = proposal_sets.rejected(profiles, self.n, self.holding, words)
        plain, hard = (
            self.plain_replies(profiles, values, table, known, rejections),
            self.all[known],
        )
        for reply in plain:
            hard &= ~reply.answered
        left, moves, pending = hard, [], None
        if left:
            weights = BY_VALUE[values] * BY_APPROVALS[np.bitwise_count(profiles)]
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
        grown = self.with_fresh(profiles, known, self.committees[known][waiting[0]])
        return self.solve(grown, known + 1, rejections - 1)

    def with_fresh(self, profiles: Ints, known: int, committee: int) -> Ints:
        grown: Ints = kernels.with_fresh(profiles, known, committee, self.minimal, self.n)
        if len(grown) > KEPT:
            best = np.argsort(np.bitwise_count(grown), kind="stable")[:KEPT]
            grown = np.sort(grown[best])
        return grown

    def moves_to(self, win: Win, known: int) -> list[Move]:
        """Each reply that may lead to this win, with the proposals that it answers."""
        words = len(self.all_words[known])
        truthful = proposal_sets.replies(win.core, known, self.n, self.holding, words)
        first = known if win.edge.node.known > known else 0
        sets = self.as_sets(truthful[first : win.edge.node.known], known)
        return [Move(c, win, answered) for c, answered in enumerate(sets, first) if answered]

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
            chosen.append(Move(known, win, answered))
            core.add(profile)
            left &= ~answered
        return needed([(move, move.answered) for move in chosen])

    def core_of(self, moves: list[Move], known: int) -> Ints:
        core: Ints = kernels.cut_down(np.concatenate([m.win.core for m in moves]), known, self.n)
        return core
