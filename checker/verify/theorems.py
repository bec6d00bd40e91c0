"""Bounds by a potential argument. The arithmetic is checked here; the argument is in the docs."""

from fractions import Fraction
from math import comb, floor
from typing import Any

from checker.verify.claim import Claim, limit, require

MAX_DEPTH = 1500


def staircase_length(k: int, supports: list[int]) -> int:
    """EJR+ rejections that fresh candidates force on k voters, after some with these supports."""
    largest, length = sorted([0] * k + supports)[-k:], 0
    for level in range(1, k + 1):
        # No level up to this one is open only if the j-th lowest satisfaction is min(j, level).
        closed = sum(min(j, level) for j in range(1, k + 1))
        while sum(largest) < closed:
            largest, length = sorted([*largest, level])[1:], length + 1
    return length


def check_staircase(claim: Claim, proof: Any) -> None:
    require(claim.bound == "lower" and claim.m is None, "the staircase needs unbounded m")
    require(claim.feedback == "full" and claim.n in (None, claim.k), "the staircase has n = k")
    require(claim.axiom == "ejr+" and claim.quota == "hare", "the staircase needs EJR+ and Hare")
    _require_value(claim, staircase_length(claim.k, []))


def swaps(claim: Claim) -> int:
    """The PAV score's range over the least mean gain of a swap, both per voter."""
    k, gains = claim.k, []
    # Just above the Droop quota a swap gains next to nothing, so there the bound grows with n.
    n = None if claim.quota == "hare" else claim.fixed_n("the PAV potential under Droop")
    for level in range(1, k + 1):
        share = claim.rules.threshold(level, n).share
        witness = min(Fraction(k - held, held + 1) for held in range(level))
        gains.append((share * witness - (1 - share)) / k)
    return floor(sum(Fraction(1, j) for j in range(1, k + 1)) / min(gains))


def check_pav(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper", "the PAV potential proves only an upper bound")
    require(claim.feedback == "full" or claim.randomized, "a good swap needs the group, or chance")
    _require_value(claim, swaps(claim))


def check_branching(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper" and claim.k <= 12, "branching is an upper bound, for k ≤ 12")
    deepest = swaps(claim) + 1 if claim.k > 1 else 1  # One reply settles k = 1.
    limit(deepest, MAX_DEPTH, "levels in the tree of branching")
    _require_value(claim, sum(claim.k**depth for depth in range(1, deepest + 1)))


def check_committees(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper" and claim.m is not None, "trying every committee needs an m")
    _require_value(claim, comb(claim.m or 0, claim.k) - 1)


def _require_value(claim: Claim, value: int) -> None:
    require(claim.value == value, f"the argument gives {value!s:.40}, not {claim.value!s:.40}")
