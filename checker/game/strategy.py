"""Strategies as the searches return them: graphs in which a position's strategy is shared."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from checker.encodings.history import Ballots, Refutation, Round
from checker.game.symmetry import Renaming

NodeT = TypeVar("NodeT", covariant=True)


class Edge(NamedTuple, Generic[NodeT]):
    """A strategy, which may call the candidates and voters by other names than we do."""

    node: NodeT
    renaming: Renaming | None = None

    @staticmethod
    def of(node: Any, renaming: Renaming) -> "Edge[Any]":
        return Edge(node, None if renaming.is_identity() else renaming)


@dataclass(frozen=True, eq=False, slots=True)
class OracleNode:
    """Forces `forced` more rejections, provided that each of `profiles` explains the history.

    A node without moves holds one profile, from which the staircase forces `forced`. A proof
    needs no other node's profiles.
    """

    known: int
    forced: int
    profiles: frozenset[Ballots]
    moves: tuple[tuple[Round, Edge["OracleNode"]], ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class LearnerNode:
    """Accepts at most `worst` more rejections.

    It proposes `committee`, or plays one of `branches` at no cost if that one's reading holds. One
    branch is a guard, a PROBE of the committee. Two are FEW and MANY, and leave no proposal.
    """

    committee: int
    worst: int
    replies: tuple[tuple[Round, Edge["LearnerNode"]], ...]
    refuted: tuple[tuple[Round, Refutation], ...] = ()
    branches: tuple[tuple[Round, "LearnerNode"], ...] = ()


def profiles_behind(edge: Edge[OracleNode]) -> frozenset[Ballots]:
    """The profiles that the strategy relies on, in our names."""
    if edge.renaming is None:
        return edge.node.profiles
    return frozenset(map(edge.renaming.inverse().ballots, edge.node.profiles))
