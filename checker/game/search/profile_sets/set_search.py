"""Search for an oracle that keeps the supports hidden (docs/proofs/search.md).

A position is a set of profiles that all explain the history, so the history itself can go. The
oracle wins with a core: the part of the set that its strategy needs. A failure proves nothing.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checker.game.search.base import Context, Outcome, Pending, Searcher
from checker.game.search.game import Game
from checker.game.search.profile_sets import kernels
from checker.game.search.profile_sets.kernels import SPREAD, Flags, Floats, Ints, pack, unpack
from checker.game.search.profile_sets.values import Values
from checker.game.search.strategy import Edge, OracleNode
from checker.game.search.symmetry import Renaming
from checker.game.search.transpositions import BoundedDict
from checker.rules.facts import Reply
from checker.rules.masks import members

# A profile weighs DECAY^value. A part of the set is tried if it keeps this share of the weight
# that the best proposal leaves: first against many proposals at once, then against one.
DECAY, MANY, ONE = 3.0, (0.05, 0.2), 0.02
KEPT = 1000  # Profiles in a set.


class Win(NamedTuple):
    edge: Edge[OracleNode]
    core: Ints  # In our names.


class Move(NamedTuple):
    candidate: int
    win: Win
    answered: Flags


class Plain(NamedTuple):
    """A reply that wins with one profile: a fresh candidate with this support."""

    profile: int
    support: int
    answered: Flags


class ProfileSetSearch(Searcher):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.n, self.split, self.values = game.k, game.k + 3, Values(game.k)
        self.violating, self.minimal = self.values.violating, self.values.minimal
        self.threat = np.array(
            [sum(DECAY ** -g.bit_count() for g in members(gs)) for gs in self.minimal.tolist()]
        )
        self.won: BoundedDict[bytes, tuple[Win, Ints]] = BoundedDict(context.capacity)
        self.lost: BoundedDict[bytes, int] = BoundedDict(context.capacity)
        self.cores: BoundedDict[int, list[tuple[frozenset[int], Win]]] = BoundedDict(
            context.capacity
        )

    def from_start(self, rejections: int) -> Outcome:
        win = self.solve(np.zeros(1, np.int64), 0, rejections)
        return win.edge.node if win else None

    def expand(self, position: tuple[list[int], int], rejections: int) -> Outcome:
        profiles, known = np.array(position[0]), position[1]
        win = self.answer_all(profiles, self.values.of(profiles, known), known, rejections)
        if win is None:
            return None
        core = frozenset(unpack(profile, self.n) for profile in win.core.tolist())
        return replace(win.edge.node, profiles=core)

    def solve(self, profiles: Ints, known: int, rejections: int) -> Win | None:
        if not len(profiles):
            return None
        values = self.values.of(profiles, known)
        if values.max() >= rejections:  # One profile wins even in plain sight.
            best = int(values.argmax())
            profiles, values = profiles[best : best + 1], values[best : best + 1]
        elif win := self.known_core(profiles, rejections):
            return win
        names = kernels.canonical_names(profiles, known)
        named = kernels.renamed(profiles, names, self.n)
        key = named.tobytes()
        if (entry := self.won.get(key)) and entry[0].edge.node.forced >= rejections:
            return self.renamed(entry[0], entry[1][names])
        if self.lost.get(key, rejections + 1) <= rejections:
            return None
        if rejections == 0:
            win = Win(
                Edge(OracleNode(known, 0, frozenset([unpack(int(profiles[0]), self.n)]))), profiles
            )
        elif rejections == self.frontier:
            win = self.handed_out(named, names, rejections)
        else:
            win = self.answer_all(profiles, values, known, rejections)
        if win is None:
            self.lost[key] = rejections
            return None
        self.won[key] = win, names.argsort()
        if len(win.core) > 1:
            last = int(win.core[-1])
            self.cores[last] = [*self.cores.get(last, ()), (frozenset(win.core.tolist()), win)]
        return win

    def handed_out(self, named: Ints, names: Ints, rejections: int) -> Win | None:
        """Under its canonical names, so that symmetric subtrees are one task."""
        node = self.subtree((named.tolist(), len(names)), rejections)
        if not isinstance(node, OracleNode):
            return None
        return self.renamed(Win(Edge(node), np.array(list(map(pack, node.profiles)))), names)

    def renamed(self, win: Win, names: Ints) -> Win:
        """The same win, for one who calls `names[c]` c."""
        renaming = Renaming(tuple(names.tolist()))
        if win.edge.renaming:
            renaming = renaming.then(win.edge.renaming)
        core = kernels.renamed(win.core, names.argsort(), self.n)
        return Win(Edge.of(win.edge.node, renaming), core)

    def known_core(self, profiles: Ints, rejections: int) -> Win | None:
        """The smallest winning core met so far that lies inside the set."""
        held = set(profiles.tolist())
        found = (
            win
            for profile in held
            for core, win in self.cores.get(profile, ())
            if core <= held and win.edge.node.forced >= rejections
        )
        return min(found, key=lambda win: len(win.core), default=None)

    def answer_all(self, profiles: Ints, values: Ints, known: int, rejections: int) -> Win | None:
        self.context.tick()
        self.positions += 1
        committees = self.values.proposals[known]
        weights: Floats = np.power(DECAY, values)
        order = kernels.danger(profiles, weights, committees, self.threat).argsort(kind="stable")
        plain = list(self.plain_replies(profiles[values >= rejections - 1], known))
        hard = np.ones(len(committees), bool)
        for reply in plain:
            hard &= ~reply.answered
        left, moves, pending = hard.copy(), [], None
        if left.any():
            best = self.with_fresh(profiles, known, committees[order[0]])
            if not len(best):
                return None
            weights /= (DECAY ** self.values.of(best, known + 1)).sum()
        while len(waiting := order[left[order]]):
            try:
                found = self.answer(profiles, weights, known, committees[waiting], rejections)
            except Pending as error:
                left[waiting[0]], pending = False, error
                continue
            if found is None:
                return None
            for move in self.moves_to(found, known):
                moves.append(move)
                left &= ~move.answered
        if pending:
            raise pending
        return self.node(self.fewest(moves, hard, plain, known, rejections), known)

    def answer(
        self, profiles: Ints, weights: Floats, known: int, waiting: Ints, rejections: int
    ) -> Win | None:
        """A win against the first waiting proposal. Known candidates are tried first, since they
        give the learner nothing new to propose."""
        tries = [*((waiting, floor) for floor in MANY), (waiting[:1], ONE)] if known else []
        for committees, floor in tries:
            part = kernels.stalling(profiles, weights, known, committees, self.violating, floor)
            if win := self.solve(part, known, rejections - 1):
                return win
        return self.solve(self.with_fresh(profiles, known, waiting[0]), known + 1, rejections - 1)

    def with_fresh(self, profiles: Ints, known: int, committee: int) -> Ints:
        grown = kernels.with_fresh(profiles, known, committee, self.minimal, self.n)
        if len(grown) > KEPT:
            best = np.argsort(-self.values.of(grown, known + 1), kind="stable")[:KEPT]
            grown = np.sort(grown[best])
        return grown

    def moves_to(self, win: Win, known: int) -> Iterator[Move]:
        """Each reply that may lead to this win, with the proposals that it answers."""
        count, committees = win.edge.node.known, self.values.proposals[known]
        truthful = kernels.replies(win.core, count, committees, self.violating)
        for candidate in [known] if count > known else range(known):
            if (answered := truthful >> candidate & 1 == 1).any():
                yield Move(candidate, win, answered)

    def plain_replies(self, profiles: Ints, known: int) -> Iterator[Plain]:
        committees = self.values.proposals[known]
        for profile, counts in zip(
            profiles.tolist(), kernels.census(profiles, known).tolist(), strict=True
        ):
            supports = self.violating[kernels.all_seats(profile, committees)]
            for support in self.values.free_supports(counts, known):
                yield Plain(profile, support, supports & 1 << support != 0)

    def fewest(
        self, moves: list[Move], hard: Flags, plain: list[Plain], known: int, rejections: int
    ) -> list[Move]:
        """A greedy cover of the proposals that adds few profiles to the core."""
        left, chosen = np.ones(len(hard), bool), []
        if moves:
            covers = np.array([move.answered for move in moves])
            usable = np.zeros(len(moves), bool)  # Their wins are in the strategy already.
            while (gains := (covers & left).sum(axis=1)).any():
                if (hard & left).any():
                    gains *= covers[
                        :, np.where(hard & left, covers.sum(axis=0), len(moves) + 1).argmin()
                    ]
                elif not (gains := gains * usable).any():
                    break
                chosen.append(moves[gains.argmax()])
                usable |= [move.win is chosen[-1].win for move in moves]
                left &= ~chosen[-1].answered
        core = set(self.core_of(chosen, known).tolist())
        covers = np.array([reply.answered for reply in plain])
        while left.any():
            bonus = [len(left) if reply.profile in core else 1 for reply in plain]
            profile, support, answered = plain[((covers & left).sum(axis=1) * bonus).argmax()]
            grown = kernels.anonymous(np.array([profile | SPREAD[support] << known]), self.n)
            win = self.solve(grown, known + 1, rejections - 1)
            assert win is not None
            chosen.append(Move(known, win, answered))
            core.add(profile)
            left &= ~answered
        return chosen

    def core_of(self, moves: list[Move], known: int) -> Ints:
        cores = np.concatenate([np.zeros(0, np.int64), *(move.win.core for move in moves)])
        return kernels.anonymous(cores & SPREAD[15] * ((1 << known) - 1), self.n)

    def node(self, moves: list[Move], known: int) -> Win:
        forced = 1 + min(move.win.edge.node.forced for move in moves)
        edges = tuple((Reply(move.candidate), move.win.edge) for move in moves)
        return Win(Edge(OracleNode(known, forced, frozenset(), edges)), self.core_of(moves, known))
