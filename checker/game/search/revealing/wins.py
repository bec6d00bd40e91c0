"""Put a node of the oracle's strategy together from the wins that its replies lead to."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.game.search.proposals import committees
from checker.game.search.revealing import naming
from checker.game.search.revealing.replies import ByLevel, Ints, Masks, Profiles, truthful
from checker.game.search.strategy import Edge, OracleNode
from checker.game.search.symmetry import Renaming
from checker.rules.facts import Reply
from checker.rules.masks import mask_of, members
from checker.verify.theorems import staircase_length

Flags = NDArray[np.bool_]


@cache
def proposals(k: int, known: int) -> Masks:
    return np.array(committees(k, known), np.uint32)


def staircase_leaf(k: int, profile: Profiles) -> OracleNode:
    supports = profile.tolist()
    ballots = tuple(mask_of(c for c, s in enumerate(supports) if s >> i & 1) for i in range(k))
    forced = staircase_length(k, [support.bit_count() for support in supports])
    return OracleNode(len(supports), forced, frozenset([ballots]))


class Win(NamedTuple):
    node: OracleNode
    names: Ints  # What the node calls our candidates.
    core: Profiles  # Those that the strategy relies on, in our names.

    def under(self, names: Ints) -> "Win":
        """The same win, for one who calls our candidates by these names."""
        return Win(self.node, self.names[names.argsort()], naming.renamed(self.core, names))

    def replies(self, known: int, committees: Masks, violating: Masks) -> Masks:
        """For each committee of the known candidates, the replies that may lead to this win."""
        common: Masks = np.bitwise_and.reduce(truthful(self.core, committees, violating))
        return common & np.uint32(1 << known) if self.node.known > known else common


class _Move(NamedTuple):
    reply: Reply
    win: Win
    answered: int  # One bit for each proposal.


def _bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags).tobytes())


class Cover:
    """A greedy choice of moves that answer all proposals and rely on few profiles."""

    def __init__(self, k: int, known: int, shown: ByLevel) -> None:
        self.known, self.shown, self.proposals = known, shown, proposals(k, known)
        self.left = _bits(np.ones(len(self.proposals), bool))
        self.chosen: list[_Move] = []
        self.core: dict[int, Profiles] = {}

    def complete(self, wins: list[Win], hard: Flags, spare: list[Win]) -> Win:
        """`wins` answer the hard proposals, and `spare`, of one profile each, all others."""
        moves, needed = self._moves(wins), _bits(hard)
        while self.left & needed:
            self._take_best(moves, self.left & needed)
        used = {id(move.win) for move in self.chosen}
        moves = [move for move in moves if id(move.win) in used]
        unused = {self._digests(win.core)[0]: win for win in spare}
        while self.left:
            moves += self._moves([unused.pop(held) for held in self.core if held in unused])
            moves = [move for move in moves if move.answered & self.left]
            self._take_best(moves or self._moves(list(unused.values())), self.left)
        edges = tuple(
            (reply, Edge.of(win.node, Renaming(tuple(win.names.tolist()))))
            for reply, win, _ in self.chosen
        )
        forced = 1 + min(move.win.node.forced for move in self.chosen)
        node = OracleNode(self.known, forced, frozenset(), edges)
        return Win(node, np.arange(self.known), np.array(list(self.core.values())))

    def _moves(self, wins: list[Win]) -> list[_Move]:
        return [move for win in wins for move in self._moves_to(win)]

    def _moves_to(self, win: Win) -> Iterator[_Move]:
        for level, witnesses in self.shown.items():
            replies = win.replies(self.known, self.proposals, witnesses.violating)
            for candidate in members(int(np.bitwise_or.reduce(replies))):
                yield _Move(Reply(candidate, level), win, _bits(replies & 1 << candidate != 0))

    def _take_best(self, moves: list[_Move], wanted: int) -> None:
        best = max(moves, key=lambda move: (move.answered & wanted).bit_count())
        assert best.answered & wanted, "the wins leave a proposal unanswered"
        self.chosen.append(best)
        self.left &= ~best.answered
        visible = best.win.core[:, : self.known].copy()
        self.core.update(zip(self._digests(visible), visible, strict=True))

    def _digests(self, profiles: Profiles) -> list[int]:
        return list(naming.digests(profiles, np.arange(self.known)).tolist())
