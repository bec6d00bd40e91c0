"""Search for an oracle that keeps the supports hidden (docs/proofs/search.md).

A position is a set of profiles that all explain the history, so the history itself can go. The
oracle wins with a core: the part of the set that its strategy needs. A failure proves nothing.
How the proposals at one position are answered depends on the feedback, and is left to a subclass.
"""

from abc import abstractmethod
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checker.game.search.base import Context, Outcome, Searcher
from checker.game.search.game import Game
from checker.game.search.profile_sets import kernels, proposal_sets
from checker.game.search.profile_sets.kernels import Floats, Ints, pack, unpack
from checker.game.search.profile_sets.proposal_sets import ANY_LEVEL
from checker.game.search.profile_sets.values import Values
from checker.game.search.profile_sets.wins import SETS, Win, Wins, reply_of
from checker.game.search.strategy import Edge, OracleNode
from checker.game.search.transpositions import BoundedDict
from checker.rules.facts import Reply
from checker.rules.masks import members

GROWTH, DECAY = 4.0, 6.0  # A profile weighs GROWTH^value / DECAY^approvals. This only steers.
BY_VALUE, BY_APPROVALS = GROWTH ** np.arange(kernels.MAX_KNOWN + 1), DECAY ** -np.arange(64)
KEPT = 1000  # Profiles in a set.


class Move(NamedTuple):
    reply: Reply
    win: Win
    answered: int  # A set of proposals.


def weights_of(profiles: Ints, values: Ints) -> Floats:
    return BY_VALUE[values] * BY_APPROVALS[np.bitwise_count(profiles)]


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

    @abstractmethod
    def answer_all(
        self, profiles: Ints, values: Ints, known: int, rejections: int
    ) -> list[Move] | None:
        """Winning moves that answer every proposal, if they can be found."""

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
        node = self.wins.node(known, [(move.reply, move.win.edge) for move in moves])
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
        else:
            win = self.search_here(profiles, values, known, rejections)
        if win is None:
            self.lost[key] = rejections
        else:
            self.wins.add(key, names, win)
        return win

    def search_here(self, profiles: Ints, values: Ints, known: int, rejections: int) -> Win | None:
        if (moves := self.answer_all(profiles, values, known, rejections)) is None:
            return None
        edges = ((move.reply, move.win.edge) for move in moves)
        return self.wins.shared(self.core_of(moves, known), known, rejections, edges)

    def handed_out(self, named: Ints, names: Ints, rejections: int) -> Win | None:
        """Under its canonical names, so that symmetric subtrees are one task."""
        node = self.subtree((named.tolist(), len(names)), rejections)
        if not isinstance(node, OracleNode):
            return None
        return self.wins.renamed(Win(Edge(node), np.array(list(map(pack, node.profiles)))), names)

    def with_fresh(self, profiles: Ints, known: int, committee: int, groups: Ints) -> Ints:
        """`groups` has the fresh candidate's supports, by `kernels.seats`."""
        grown: Ints = kernels.with_fresh(profiles, known, committee, groups, self.n)
        if len(grown) > KEPT:
            best = np.argsort(np.bitwise_count(grown), kind="stable")[:KEPT]
            grown = np.sort(grown[best])
        return grown

    def moves_to(self, win: Win, known: int, level: int | None = None) -> list[Move]:
        """Each reply that may lead to this win, with the proposals that it answers."""
        words = len(self.all_words[known])
        truthful = proposal_sets.replies(
            win.core, known, self.n, self.holding, words, level or ANY_LEVEL
        )
        first = known if win.edge.node.known > known else 0
        sets = enumerate(self.as_sets(truthful[first : win.edge.node.known], known), first)
        return [Move(reply_of(c, level), win, answered) for c, answered in sets if answered]

    def as_sets(self, words: Ints, known: int) -> list[int]:
        """Each row of words as one set of proposals."""
        data, size, every = words.tobytes(), 8 * words.shape[-1], self.all[known]
        starts = range(0, len(data), size)
        return [int.from_bytes(data[at : at + size], "little") & every for at in starts]

    def core_of(self, moves: list[Move], known: int) -> Ints:
        core: Ints = kernels.cut_down(np.concatenate([m.win.core for m in moves]), known, self.n)
        return core
