"""What the sequence-form LP and its proofs ask of a game tree. Nodes are built when first read."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from checker.game.problem import Json


class History(ABC):
    """What the learner has seen, up to symmetry. Each game numbers its profiles in its own way."""

    orbit: dict[int, int]  # For each profile that explains the history, its least equivalent.
    accepted: int | None  # A committee that all these profiles accept, as a bit mask.

    @property
    @abstractmethod
    def proposals(self) -> Sequence["Proposal"]:
        """One per symmetry class, except those with an answer that teaches nothing."""

    @abstractmethod
    def ballots(self, profile: int) -> list[int]:
        """A bit mask for each voter."""


class Reply(NamedTuple):
    written: Json  # The answer as a proof states it.
    successor: History


class Proposal(ABC):
    history: History
    committees: list[int]  # The symmetry class as bit masks, its representative first.
    rejecting: Counter[int]  # How many profiles of each of the history's orbits reject it.

    @abstractmethod
    def replies(self, committee: int) -> list[Reply]:
        """Every possible answer to one committee of the class."""

    @abstractmethod
    def splits(self) -> Iterator[tuple[int, list[tuple[History, int]]]]:
        """Rejecting profiles, one per symmetry class, with each history and profile to follow."""
