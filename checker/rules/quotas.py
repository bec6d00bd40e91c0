"""The quotas: how many voters it takes to claim each level."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from checker.errors import require_choice

HARE, DROOP = "hare", "droop"


class Progression(NamedTuple):
    """A class of numbers of voters: first, first + step, first + 2·step, and so on."""

    first: int
    step: int

    def __str__(self) -> str:
        return f"{self.first}, {self.first + self.step}, {self.first + 2 * self.step}, …"


class Threshold(NamedTuple):
    """At least this share of the voters, or more than it if `strict`. Stricter ones sort later."""

    share: Fraction
    strict: bool


@dataclass(frozen=True)
class QuotaRule:
    """Level ℓ takes ℓ/(k + extra_seats) of the voters, or more than that if `strict`."""

    extra_seats: int
    strict: bool

    def share(self, level: int, k: int) -> Fraction:
        return Fraction(level, k + self.extra_seats)

    def group_size(self, level: int, k: int, n: int) -> int:
        due = self.share(level, k) * n
        return floor(due) + 1 if self.strict else ceil(due)

    def threshold(self, level: int, k: int, n: int | Progression | None) -> Threshold:
        """What every witness group of the level reaches, at this n, in this class or at any n."""
        share = self.share(level, k)
        if isinstance(n, int):
            return Threshold(Fraction(self.group_size(level, k, n), n), False)
        first, step = n or Progression(1, 1)
        can_tie = any((first + t * step) % share.denominator == 0 for t in range(share.denominator))
        return Threshold(share, self.strict or not can_tie)


# A group that reaches one quota reaches every later one.
QUOTAS = {
    HARE: QuotaRule(extra_seats=0, strict=False),
    DROOP: QuotaRule(extra_seats=1, strict=True),
}


def require_quota(quota: object) -> str:
    return require_choice("quota", quota, QUOTAS)
