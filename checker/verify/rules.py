"""The verifier's own statement of the rules: Definitions 2.1 and 2.2, and their neighbours."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd
from typing import NamedTuple

# In each list, a game is no harder than the same game with a later entry.
AXIOMS = ("jr", "pjr+", "ejr+")
FEEDBACKS = ("full", "level", "cand")
QUOTAS = ("hare", "droop")


class Progression(NamedTuple):
    """The class of the numbers of voters first, first + step, first + 2·step, and so on."""

    first: int
    step: int

    def __str__(self) -> str:
        return f"{self.first}, {self.first + self.step}, {self.first + 2 * self.step}, …"


class Threshold(NamedTuple):
    """At least this share of the voters, or more than it if `strict`."""

    share: Fraction
    strict: bool


class Rules:
    def __init__(self, axiom: str, quota: str, k: int) -> None:
        self.k = k
        self.levels = range(1, 2 if axiom == "jr" else k + 1)
        self.joint = axiom == "pjr+"  # A group's members count together, not voter by voter.
        # Level ℓ takes at least ℓ/k of the voters (Hare), or more than ℓ/(k + 1) (Droop).
        self.divisor, self.strict = (k + 1, True) if quota == "droop" else (k, False)

    def underrepresented(self, ballots: Iterable[int], committee: int, level: int) -> bool:
        """Whether a group with these ballots has fewer than `level` members of the committee."""
        counted = 0
        for ballot in ballots:
            counted = counted | ballot if self.joint else ballot
            if (counted & committee).bit_count() >= level:
                return False
        return True

    def group_size(self, level: int, n: int) -> int:
        """The fewest of n voters who can claim the level."""
        whole, rest = divmod(level * n, self.divisor)
        return whole + (self.strict or rest > 0)

    def level_of(self, size: int, n: int) -> int:
        """The highest level that so many of n voters can claim, or 0."""
        return sum(size >= self.group_size(level, n) for level in self.levels)

    def tight_levels(self, n: int) -> dict[int, int]:
        """For each size of a smallest witness group, the highest level that it can claim."""
        return {self.group_size(level, n): level for level in self.levels}

    def threshold(self, level: int, n: int | Progression | None) -> Threshold:
        """What every witness group of the level reaches, at this n, in this class or at any n."""
        if isinstance(n, int):
            return Threshold(Fraction(self.group_size(level, n), n), False)
        # A group can be exactly at its quota only if, for some n, the divisor divides level·n.
        tie = n is None or level * n.first % gcd(level * n.step, self.divisor) == 0
        return Threshold(Fraction(level, self.divisor), self.strict or not tie)
