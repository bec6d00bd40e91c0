"""Strategies as the searches return them: graphs in which a position's strategy is shared."""

from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from checker.encodings.history import Ballots, Refutation, Round
from checker.game.symmetry import Renaming

NodeT = TypeVar("NodeT", covariant=True)


class Edge(NamedTuple, Generic[NodeT]):
    """A strategy, which may call the candidates and voters by other names than we do."""

    node: NodeT
    renaming: Renaming | None = None


@dataclass(frozen=True, eq=False, slots=True)
class OracleNode:
    """Forces `forced` more rejections, provided that each of `profiles` explains the history.

    A node without moves holds one profile, and the staircase forces whatever it promises.
    """

    known: int
    forced: int
    profiles: frozenset[Ballots]
    moves: tuple[tuple[Round, Edge["OracleNode"]], ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class LearnerNode:
    """Accepts at most `worst` more rejections.

    It proposes `committee`, unless a level up to `guard` is open there: then it plays `otherwise`.
    """

    committee: int
    worst: int
    replies: tuple[tuple[Round, Edge["LearnerNode"]], ...]
    refuted: tuple[tuple[Round, Refutation], ...] = ()
    guard: int = 0
    otherwise: "LearnerNode | None" = None


def profiles_behind(edge: Edge[OracleNode]) -> frozenset[Ballots]:
    """The profiles that the strategy relies on, in our names."""
    if edge.renaming is None:
        return edge.node.profiles
    return frozenset(map(edge.renaming.inverse().ballots, edge.node.profiles))
