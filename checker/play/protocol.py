"""What a learner and an oracle must offer (docs/api.md)."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any, Protocol

from checker.elections.axioms import Audit, Violation
from checker.elections.numbers import Weight, simplest
from checker.elections.profile import Committee, ProfileView, require_committee_size
from checker.errors import InputError
from checker.rules import CAND, EJR_PLUS, FEEDBACKS, HARE, Rules, require_axiom, require_quota


@dataclass(frozen=True, repr=False)
class Setting:
    """The public facts of a play. Voters are 0..len(weights)-1, candidates 0..m-1."""

    weights: tuple[Weight, ...]
    m: int
    k: int
    axiom: str
    quota: str = HARE

    def __post_init__(self) -> None:
        require_committee_size(self.k, self.m)
        require_axiom(self.axiom)
        require_quota(self.quota)

    @classmethod
    def unweighted(cls, n: int, m: int, k: int, axiom: str, quota: str = HARE) -> "Setting":
        return cls((1,) * n, m, k, axiom, quota)

    @cached_property
    def n(self) -> Weight:
        return simplest(sum(self.weights))

    @cached_property
    def rules(self) -> Rules:
        """Voters with whole weights are that many clones. Other weights stand for any n."""
        whole = all(weight.denominator == 1 for weight in self.weights)
        return Rules(self.axiom, self.k, int(self.n) if whole else None, self.quota)

    def audit(self, profile: ProfileView, committee: Iterable[int]) -> Audit:
        return Audit(profile, committee, self.axiom, self.quota)

    def __repr__(self) -> str:
        """Without the weights, of which a real election has thousands."""
        rules = f"axiom={self.axiom!r}, quota={self.quota!r}"
        return f"Setting(n={self.n}, m={self.m}, k={self.k}, {rules})"

    def __deepcopy__(self, memo: object) -> "Setting":
        return self  # Immutable, and searches copy learners often.


@dataclass(frozen=True, slots=True)
class Returned:
    """A candidate-only reply."""

    candidate: int


@dataclass(frozen=True, slots=True)
class ReturnedAtLevel:
    """A reply under level feedback. A full-witness learner gets the whole `Violation`."""

    level: int
    candidate: int


Reply = Returned | ReturnedAtLevel | Violation


def as_shown(reply: Reply, feedback: str) -> Reply:
    """As much of a reply as the feedback model shows, in a new object."""
    if FEEDBACKS[feedback].shows_group and isinstance(reply, Violation):
        return Violation(reply.level, reply.candidate, frozenset(reply.voters))
    if FEEDBACKS[feedback].shows_level and not isinstance(reply, Returned):
        return ReturnedAtLevel(reply.level, reply.candidate)
    return Returned(reply.candidate)


class Overflow(Exception):
    """Raised by `propose` when the learner's rule leaves no committee to propose."""


class LearnerError(InputError):
    """A learner broke the protocol."""


class OracleError(InputError):
    """An answer was not truthful, or a play left its script."""


class Learner(ABC):
    """Subclass this, or write any class with the same constructor and methods."""

    feedback: str = CAND
    axiom: str = EJR_PLUS  # The default; `setting.axiom` is the one being played.
    randomized: bool = False

    def __init__(self, setting: Setting, rng: Random) -> None:
        self.setting = setting
        if self.randomized:
            self.rng = rng

    @abstractmethod
    def propose(self) -> Iterable[int]:
        """The next committee: k distinct candidates."""

    @abstractmethod
    def observe(self, reply: Any) -> None:
        """Hear why the last proposal was rejected: a `Reply`, as `feedback` declares."""


class Oracle(Protocol):
    def answer(self, committee: Committee) -> Violation | None:
        """A violation, or None to accept. The referee hides what the learner may not see."""
