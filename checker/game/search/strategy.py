"""Strategies as the searches return them: graphs in which a position's strategy is shared."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from checker.encodings.legality.verdict import Refutation
from checker.game.search.symmetry import Renaming
from checker.rules import OpenLevel, Rejection, ShareTest, Threat
from checker.rules.facts import Reply
from checker.rules.masks import Ballots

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
    moves: tuple[tuple[Reply, Edge["OracleNode"]], ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class ProposalNode:
    """A learner that proposes the committee, and accepts at most `worst` more rejections.

    With a `guard`, it plays the guard's strategy instead if the guard's reading holds. If that
    is a threat, the node lists no reply with a fresh candidate.
    """

    committee: int
    worst: int
    followed: tuple[tuple[Rejection, Edge["LearnerNode"]], ...]
    refuted: tuple[tuple[Rejection, Refutation], ...] = ()
    guard: tuple[OpenLevel | Threat, "LearnerNode"] | None = None


@dataclass(frozen=True, eq=False, slots=True)
class ShareTestNode:
    """A learner that tests a share first. `test` is the outcome that leads to `then`."""

    test: ShareTest
    worst: int
    then: "LearnerNode"
    otherwise: "LearnerNode"


LearnerNode = ProposalNode | ShareTestNode


def profiles_behind(edge: Edge[OracleNode]) -> frozenset[Ballots]:
    """The profiles that the strategy relies on, in our names."""
    if edge.renaming is None:
        return edge.node.profiles
    return frozenset(map(edge.renaming.inverse().ballots, edge.node.profiles))
