"""The one question that the game search asks of a solver: is this history legal?

Committees, ballots and groups of voters are bit masks.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

PROBE, FEW, MANY = -1, -2, -3
PARTS = 8  # Shares are tested in parts, of which the electorate has this many for each seat.

Ballots = tuple[int, ...]


def members(mask: int) -> list[int]:
    return [member for member in range(mask.bit_length()) if mask >> member & 1]


def mask_of(numbers: Iterable[int]) -> int:
    return sum([1 << number for number in numbers])


def image(mask: int, names: Sequence[int]) -> int:
    """The set, once each member i is called names[i]."""
    return sum([1 << name for member, name in enumerate(names) if mask >> member & 1])


class Round(NamedTuple):
    """A rejection as the learner sees it; a hidden level or group is 0.

    In place of a candidate it may record a reading of the revealed profile. PROBE: some level up to
    `level` was open at `committee`. FEW, or MANY: at least `voters` parts of the electorate had
    fewer than `level` of its members, or no fewer. `time` counts the earlier rejections; only
    readings depend on order, so it is 0 in games without them.
    """

    time: int
    committee: int
    candidate: int
    level: int = 0
    voters: int = 0


History = tuple[Round, ...]


@dataclass(frozen=True)
class Rules:
    """The axiom, for k seats and n voters."""

    axiom: str
    k: int
    n: int

    @cached_property
    def quotas(self) -> dict[int, int]:
        """The group size of each level that no higher level shares. The others add nothing."""
        highest = {-(-level * self.n // self.k): level for level in range(1, self.k + 1)}
        return {level: size for size, level in highest.items()}

    def short(self, ballots: Iterable[int], committee: int, level: int) -> bool:
        """Whether a group with these ballots is underrepresented at this level."""
        union = 0
        for ballot in ballots:
            union = union | ballot if self.axiom == "pjr+" else ballot
            if (union & committee).bit_count() >= level:
                return False
        return True


class Split(NamedTuple):
    """Two cases: the round's demand comes before position `at` in its list, or it does not."""

    round: Round
    at: int
    before: "Refutation"
    after: "Refutation"


Refutation = Split | dict[Round, int]  # A leaf holds Farkas multipliers.


class Verdict(NamedTuple):
    """A legal history comes with the ballots of an electorate that explains it.

    For all n at once they have `shares` in floats and `kinds`, which say in which rounds each
    approval was certified, and an illegal history has a `refutation`.
    """

    ballots: Ballots | None
    shares: tuple[float, ...] | None = None
    kinds: tuple[int, ...] = ()
    refutation: Refutation | None = None


class TooLarge(Exception):
    """The history is past the engine's limit."""


class Legality(Protocol):
    @property
    def calls(self) -> int:
        """Formulas or LPs solved so far."""

    def judge(self, history: History) -> Verdict: ...


def certified(rules: Rules, history: History, groups: Iterable[int]) -> Ballots:
    """The minimal profile: each round's group approves its candidate, and nothing else holds."""
    ballots = [0] * rules.n
    for round, group in zip(history, groups, strict=True):
        for voter in members(group):
            ballots[voter] |= 1 << round.candidate
    return tuple(ballots)


@dataclass(frozen=True)
class MinimalProfile:
    """Legality under full-witness feedback at a fixed n. It needs no solver."""

    rules: Rules
    calls = 0

    def judge(self, history: History) -> Verdict:
        ballots = certified(self.rules, history, (round.voters for round in history))
        for _, committee, _, level, voters in history:
            if not self.rules.short((ballots[i] for i in members(voters)), committee, level):
                return Verdict(None)
        return Verdict(ballots)
