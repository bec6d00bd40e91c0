"""The oracle's wins so far, found again by their sets of profiles or by their cores."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from checker.game.search.profile_sets import kernels
from checker.game.search.profile_sets.cores import Cores
from checker.game.search.profile_sets.kernels import SPREADS, Ints, unpack
from checker.game.search.strategy import Edge, OracleNode
from checker.game.search.symmetry import Renaming
from checker.game.search.transpositions import BoundedDict
from checker.rules.facts import Reply

SETS = 1 << 15  # In a table. A set that comes up again nearly always does so soon.

reply_of = cache(Reply)  # A strategy has many moves, and few distinct replies.
_NO_PROFILES: frozenset[tuple[int, ...]] = frozenset()


class Win(NamedTuple):
    edge: Edge[OracleNode]
    core: Ints  # In our names.


def _edge(node: OracleNode, names: list[int]) -> Edge[OracleNode]:
    return Edge(node, None if names == sorted(names) else Renaming(tuple(names)))


def _through(names: Ints, edge: Edge[OracleNode]) -> Edge[OracleNode]:
    """The same strategy, for one who calls `names[c]` c."""
    ours = names.tolist()
    if edge.renaming:
        ours = list(map(edge.renaming.candidates.__getitem__, ours))
    return _edge(edge.node, ours)


class Wins:
    """Keys are canonical sets, and an entry has the canonical name of each of its candidates."""

    def __init__(self, n: int, capacity: int) -> None:
        self.n = n
        self.by_set: BoundedDict[bytes, tuple[Win, Ints]] = BoundedDict(min(capacity, SETS))
        self.by_core: BoundedDict[bytes, Edge[OracleNode]] = BoundedDict(capacity)
        self.leaves: BoundedDict[bytes, OracleNode] = BoundedDict(capacity)
        self.to_leaves: BoundedDict[tuple[int, int], Edge[OracleNode]] = BoundedDict(
            min(capacity, SETS)
        )
        self.cores = Cores[Win](capacity)

    def add(self, key: bytes, names: Ints, win: Win) -> None:
        self.by_set[key] = win, names
        if len(win.core) > 1:
            self.cores.add(win.core, win.edge.node.forced, win)

    def of_set(self, key: bytes, names: Ints, rejections: int) -> Win | None:
        entry = self.by_set.get(key)
        if entry is None or entry[0].edge.node.forced < rejections:
            return None
        return self.renamed(entry[0], entry[1].argsort()[names])

    def renamed(self, win: Win, names: Ints) -> Win:
        """The same win, for one who calls `names[c]` c."""
        return Win(_through(names, win.edge), kernels.renamed(win.core, names.argsort(), self.n))

    def node(self, known: int, moves: Iterable[tuple[Reply, Edge[OracleNode]]]) -> OracleNode:
        edges = tuple(moves)
        forced = 1 + min([edge.node.forced for _, edge in edges])
        return OracleNode(known, forced, _NO_PROFILES, edges)

    def shared(
        self,
        core: Ints,
        known: int,
        rejections: int,
        moves: Iterable[tuple[Reply, Edge[OracleNode]]],
    ) -> Win:
        """The win with these moves, or an earlier one whose core is a renaming of theirs."""
        named, names = kernels.canonical(core, known, self.n)
        edge = self.by_core.get(key := named.tobytes())
        if edge and edge.node.forced >= rejections:
            return Win(_through(names, edge), core)
        node = self.node(known, moves)
        self.by_core[key] = _edge(node, names.argsort().tolist())
        return Win(Edge(node), core)

    def last_round(self, profiles: list[int], known: int) -> Edge[OracleNode]:
        """For profiles that share no safe proposal: a fresh candidate whom everybody approves."""
        named, names = kernels.canonical(np.array(profiles), known, self.n)
        if (edge := self.by_core.get(key := named.tobytes())) is None:
            fresh = SPREADS[(1 << self.n) - 1] << known
            leaves = [
                (reply_of(known, None), self.leaf(profile | fresh, known + 1))
                for profile in named.tolist()
            ]
            edge = self.by_core[key] = Edge(self.node(known, leaves))
        return _through(names, edge)

    def leaf(self, profile: int, known: int) -> Edge[OracleNode]:
        if (edge := self.to_leaves.get((profile, known))) is None:
            named, names = kernels.canonical(np.array([profile]), known, self.n)
            if (node := self.leaves.get(key := named.tobytes())) is None:
                ballots = unpack(int(named[0]), self.n)
                node = self.leaves[key] = OracleNode(known, 0, frozenset([ballots]))
            edge = self.to_leaves[profile, known] = _edge(node, names.tolist())
        return edge
