"""The transposition table: what is known about each position, under its canonical name."""

from itertools import islice
from typing import Any, TypeVar

from checker.encodings.history import History
from checker.game.strategy import Edge, LearnerNode, OracleNode
from checker.game.symmetry import Renaming

K = TypeVar("K")
V = TypeVar("V")


class Bounded(dict[K, V]):
    """A dictionary that drops its older half when it is full."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity

    def __setitem__(self, key: K, value: V) -> None:
        if len(self) >= self.capacity:
            for old in list(islice(self, (self.capacity + 1) // 2)):
                del self[old]
        super().__setitem__(key, value)


class Table:
    """Each side's latest strategy, with the renaming from canonical names to its own."""

    def __init__(self, capacity: int) -> None:
        self.oracles: Bounded[History, tuple[OracleNode, Renaming]] = Bounded(capacity)
        self.learners: Bounded[History, tuple[LearnerNode, Renaming]] = Bounded(capacity)

    def get(self, key: History, to_canonical: Renaming, rejections: int) -> Edge[Any] | None:
        """A strategy that decides whether the oracle forces this many more rejections."""
        if (oracle := self.oracles.get(key)) and oracle[0].forced >= rejections:
            return Edge.of(oracle[0], to_canonical.then(oracle[1]))
        if (learner := self.learners.get(key)) and learner[0].worst < rejections:
            return Edge.of(learner[0], to_canonical.then(learner[1]))
        return None

    def put(self, key: History, to_canonical: Renaming, node: OracleNode | LearnerNode) -> None:
        if isinstance(node, OracleNode):
            self.oracles[key] = node, to_canonical.inverse()
        else:
            self.learners[key] = node, to_canonical.inverse()
