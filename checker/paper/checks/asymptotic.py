"""Numerical evidence on the claims about k → ∞: 4.8, A.4, A.5 and A.6. None of it is a proof.

An O(·) or o(·) term has no stated constant, so each check names the tolerance that it uses.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from checker import bounds
from checker.paper.findings import Finding, Refuted
from checker.paper.values import require_lower_bound
from checker.paper.windows import block_fraction, deficit_density, last_windows

DEFICIT_TOLERANCE = 13


def sample_sizes(deep: bool) -> list[int]:
    return [10**exponent for exponent in range(2, 7 if deep else 6)]


def check_explicit_growth(deep: bool = False, *, constant: Fraction = Fraction(2, 3)) -> Finding:
    sizes = sample_sizes(deep)
    for k in sizes:
        if (bounds.explicit(k) + k) ** 2 < constant**2 * k**3:
            raise Refuted(f"at k = {k}, B_k is more than k below {constant}·k^(3/2)", k=k)
    return Finding(
        f"numerical evidence only: B_k ≥ ({constant})·k^(3/2) − k at the powers of 10 up to "
        f"{sizes[-1]:,}; {require_lower_bound('B_k', bounds.explicit).scope}"
    )


def check_greedy_growth(
    deep: bool = False, *, printed: Fraction = Fraction("1.1496"), factor: Fraction = Fraction(1)
) -> Finding:
    low, high = bounds.gamma_enclosure()
    if not printed <= low <= high < printed + Fraction(1, 10**4):
        raise Refuted(f"γ does not begin {float(printed)}", low=str(low), high=str(high))
    growth = require_growth("L_k", bounds.greedy, factor * high, "γ", deep)
    return Finding(f"{growth}; γ = {float(printed)}… in exact arithmetic")


def check_refined_bound(deep: bool = False, *, factor: Fraction = Fraction(1)) -> Finding:
    growth = require_growth("L_k", bounds.greedy, factor * bounds.gamma_enclosure()[1], "γ", deep)
    return Finding(f"{growth}; {require_lower_bound('L_k', bounds.greedy).scope}")


def require_growth(
    name: str, length: Callable[[int], int], constant: Fraction, symbol: str, deep: bool
) -> str:
    """length(k) ≥ constant·k^(3/2) − 2k·log₁₀k, compared in fractions. Gives the scope."""
    sizes = sample_sizes(deep)
    for k in sizes:
        value, exponent = length(k), len(str(k)) - 1
        if (value + 2 * k * exponent) ** 2 < constant**2 * k**3:
            raise Refuted(f"at k = {k}, {name} = {value} is too far below {symbol}·k^(3/2)", k=k)
    return (
        f"numerical evidence only: {name} ≥ {symbol}·k^(3/2) − 2k·log₁₀k at the powers of 10 up to "
        f"{k:,}, where {name}/k^(3/2) = {value / k**1.5:.4f}"
    )


def check_deficit_approximation(deep: bool = False, *, raised_by: Fraction = Fraction()) -> Finding:
    sizes = sample_sizes(deep)
    for k in sizes:
        share = {
            level: Fraction(9, 10) * block_fraction(Fraction(level**2, k))
            for level in range(1, math.isqrt(4 * k) + 1)
        }
        runs = [(level, math.floor(k * x)) for level, x in share.items()]
        for level, total in last_windows(k, runs):
            shortfall = deficit_density(share[level]) + raised_by - Fraction(k * level - total, k)
            if shortfall > 0 and k * shortfall**2 > DEFICIT_TOLERANCE**2:
                reason = f"at k = {k} the deficit of level {level} falls too far short"
                raise Refuted(reason, k=k, level=level, shortfall=str(shortfall))
    return Finding(
        f"numerical evidence only: the error is at most {DEFICIT_TOLERANCE}/√k for ε = 1/10 and "
        f"Y = 2, at the powers of 10 up to {sizes[-1]:,}"
    )
