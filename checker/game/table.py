"""The transposition table: what is known about each position, under its canonical name."""

from typing import NamedTuple

from checker.encodings.history import History
from checker.game.strategy import Edge, LearnerNode, OracleNode
from checker.game.symmetry import Renaming

Win = Edge[OracleNode] | Edge[LearnerNode]


class _Entry(NamedTuple):
    node: OracleNode | LearnerNode
    from_canonical: Renaming


class Table:
    """The best strategy of each side. Past `capacity` positions it drops the older half."""

    def __init__(self, capacity: int = 2_000_000) -> None:
        self.capacity = capacity
        self.entries: dict[tuple[History, bool], _Entry] = {}

    def get(self, key: History, renaming: Renaming, rejections: int) -> Edge | None:
        """A strategy that decides whether the oracle forces this many more rejections."""
        for oracle in True, False:
            if entry := self.entries.get((key, oracle)):
                node = entry.node
                if (
                    node.forced >= rejections
                    if isinstance(node, OracleNode)
                    else node.worst < rejections
                ):
                    whole = renaming.then(entry.from_canonical)
                    return Edge(node, None if whole.is_identity() else whole)
        return None

    def put(self, key: History, renaming: Renaming, node: OracleNode | LearnerNode) -> None:
        if len(self.entries) >= self.capacity:
            self.entries = dict(list(self.entries.items())[self.capacity // 2 :])
        self.entries[key, isinstance(node, OracleNode)] = _Entry(node, renaming.inverse())
