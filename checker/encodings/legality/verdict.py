"""What an engine answers when it is asked whether a history is legal."""

from typing import NamedTuple, Protocol, TypeVar

from checker.rules import Fact
from checker.rules.masks import Ballots

F = TypeVar("F", bound=Fact, contravariant=True)


class Split(NamedTuple):
    """Two cases: the fact's demand comes before position `at` in its list, or it does not."""

    fact: Fact
    at: int
    before: "Refutation"
    after: "Refutation"


Refutation = Split | dict[Fact, int]  # A leaf holds Farkas multipliers.


def facts_used(refutation: Refutation) -> set[Fact]:
    if isinstance(refutation, Split):
        return {refutation.fact} | facts_used(refutation.before) | facts_used(refutation.after)
    return set(refutation)


class Verdict(NamedTuple):
    """A legal history comes with the ballots of an electorate that explains it.

    From the covering LP they have `shares` in floats and `kinds`, which say in which rounds each
    approval was certified, and an illegal history has a `refutation`.
    """

    ballots: Ballots | None
    shares: tuple[float, ...] | None = None
    kinds: tuple[int, ...] = ()
    refutation: Refutation | None = None


class Undecided(Exception):
    """The engine has no verdict on the history. The message says why."""


class TooLarge(Undecided):
    """The history is past the engine's limit."""


class SolverFailed(Undecided):
    """A solver ended with neither a solution nor a proof that there is none."""


class Legality(Protocol[F]):
    """An engine for histories of the facts F."""

    @property
    def calls(self) -> int:
        """Formulas or LPs solved so far."""

    def judge(self, history: tuple[F, ...]) -> Verdict: ...
