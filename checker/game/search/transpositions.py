"""The transposition table: what is known about each position, under its canonical name."""

from itertools import islice
from typing import Any, TypeVar

from checker.game.search.strategy import Edge, LearnerNode, OracleNode
from checker.game.search.symmetry import Key, Renaming

K = TypeVar("K")
V = TypeVar("V")


class BoundedDict(dict[K, V]):
    """A dictionary that drops its older half when it is full."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity

    def __setitem__(self, key: K, value: V) -> None:
        if len(self) >= self.capacity:
            for old in list(islice(self, (self.capacity + 1) // 2)):
                del self[old]
        super().__setitem__(key, value)


class TranspositionTable:
    """Each side's latest strategy, with the renaming from canonical names to its own."""

    def __init__(self, capacity: int) -> None:
        self.oracles: BoundedDict[Key, tuple[OracleNode, Renaming]] = BoundedDict(capacity)
        self.learners: BoundedDict[Key, tuple[LearnerNode, Renaming]] = BoundedDict(capacity)

    def get(self, key: Key, to_canonical: Renaming, rejections: int) -> Edge[Any] | None:
        """A strategy that decides whether the oracle forces this many more rejections."""
        if (oracle := self.oracles.get(key)) and oracle[0].forced >= rejections:
            return Edge.of(oracle[0], to_canonical.then(oracle[1]))
        if (learner := self.learners.get(key)) and learner[0].worst < rejections:
            return Edge.of(learner[0], to_canonical.then(learner[1]))
        return None

    def put(self, key: Key, to_canonical: Renaming, node: OracleNode | LearnerNode) -> None:
        if isinstance(node, OracleNode):
            self.oracles[key] = node, to_canonical.inverse()
        else:
            self.learners[key] = node, to_canonical.inverse()
