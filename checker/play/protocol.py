"""What a learner and an oracle must offer (docs/api.md)."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any, Protocol

from checker.elections.axioms import EJR_PLUS, Violation, require_axiom
from checker.elections.numbers import Weight, simplest
from checker.elections.profile import Committee, require_committee_size
from checker.elections.transcript import CAND
from checker.errors import InputError


@dataclass(frozen=True)
class Setting:
    """The public facts of a play. Voters are 0..len(weights)-1, candidates 0..m-1."""

    weights: tuple[Weight, ...]
    m: int
    k: int
    axiom: str

    def __post_init__(self) -> None:
        require_committee_size(self.k, self.m)
        require_axiom(self.axiom)

    @classmethod
    def unweighted(cls, n: int, m: int, k: int, axiom: str) -> "Setting":
        return cls((1,) * n, m, k, axiom)

    @cached_property
    def n(self) -> Weight:
        return simplest(sum(self.weights))

    def __deepcopy__(self, memo: object) -> "Setting":
        return self  # Immutable, and searches copy learners often.


@dataclass(frozen=True, slots=True)
class Returned:
    """A candidate-only reply. A full-witness learner gets a `Violation` instead."""

    candidate: int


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
        """Hear why the last proposal was rejected: a `Returned` or a `Violation`."""


class Oracle(Protocol):
    def answer(self, committee: Committee) -> Violation | None:
        """A violation, or None to accept. The referee hides what the learner may not see."""
