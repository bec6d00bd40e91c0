"""The claims about k → ∞: 4.8, A.4, A.5 and A.6. No computation decides them.

Each check tests an explicit inequality from the claim's proof (docs/paper.md derives them).
Ratios to k^(3/2) are only shown, since an o(·) term allows any value at a given k.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import product

from checker import bounds
from checker.bounds.levels import Run
from checker.paper.findings import Finding, Refuted
from checker.paper.values import require_lower_bound
from checker.paper.windows import block_fraction, deficit_density, last_windows

# Choices of the proof's ε and Y.
EPSILONS, REACHES = (Fraction(1, 4), Fraction(1, 10), Fraction(1, 30)), (1, 2, 4)


def sample_sizes(deep: bool) -> list[int]:
    return [10**exponent for exponent in range(2, 7 if deep else 6)]


def at_sample_sizes(deep: bool) -> str:
    return f"at the powers of 10 from 100 to {sample_sizes(deep)[-1]:,}"


def ratios(name: str, length: Callable[[int], int], deep: bool) -> str:
    values = ", ".join(f"{length(k) / k**1.5:.4f}" for k in sample_sizes(deep))
    return f"with no verdict, {name}/k^(3/2) is {values} {at_sample_sizes(deep)}"


def check_explicit_growth(deep: bool = False, *, constant: Fraction = Fraction(2, 3)) -> Finding:
    for k in sample_sizes(deep):
        if (bounds.explicit(k) + k) ** 2 < constant**2 * k**3:
            raise Refuted(f"at k = {k}, B_k is more than k below {constant}·k^(3/2)", k=k)
    return Finding(
        f"B_k ≥ ({constant})·k^(3/2) − k, which the proof's sum for B_k implies, "
        f"{at_sample_sizes(deep)}; {require_lower_bound('B_k', bounds.explicit).scope}"
    )


def check_greedy_growth(
    deep: bool = False,
    *,
    printed: Fraction = Fraction("1.1496"),
    length: Callable[[int], int] = bounds.greedy,
) -> Finding:
    low, high = bounds.gamma_enclosure()
    if not printed <= low <= high < printed + Fraction(1, 10**4):
        raise Refuted(f"γ does not begin {float(printed)}", low=str(low), high=str(high))
    cases = list(product(sample_sizes(deep), EPSILONS, REACHES))
    admissible = 0
    for k, epsilon, reach in cases:
        runs = _runs(k, _shares(k, epsilon, reach))
        # The proof promises admissibility only from some k on, so a failure refutes nothing.
        if all(total <= bounds.paper_threshold(k, j) for j, total in last_windows(k, runs)):
            admissible += 1
            require_no_shorter("L_k", length(k), k, runs)
    return Finding(
        f"γ = {float(printed)}… in exact arithmetic; L_k is at least the length of the proof's "
        f"sequence in the {admissible} of {len(cases)} choices of k, ε and Y at which that is "
        f"admissible; {ratios('L_k', length, deep)}"
    )


def check_refined_bound(
    deep: bool = False, *, length: Callable[[int], int] = bounds.greedy
) -> Finding:
    return Finding(f"{require_lower_bound('L_k', length).scope}; {ratios('L_k', length, deep)}")


def require_no_shorter(name: str, length: int, k: int, runs: list[Run]) -> None:
    if length < (built := sum(copies for _, copies in runs)):
        reason = f"at k = {k}, {name} = {length} is below the {built} levels that the proof builds"
        raise Refuted(reason, k=k)


def check_deficit_approximation(deep: bool = False, *, raised_by: Fraction = Fraction()) -> Finding:
    for k in sample_sizes(deep):
        share = _shares(k, Fraction(1, 10), 2)
        for level, total in last_windows(k, _runs(k, share)):
            shortfall = deficit_density(share[level]) + raised_by - Fraction(k * level - total, k)
            blocks = math.floor(1 / share[level])
            if shortfall > 0 and k * shortfall**2 > 2 * math.comb(blocks + 1, 3) ** 2:
                reason = f"at k = {k} the deficit of level {level} falls too far short"
                raise Refuted(reason, k=k, level=level, shortfall=str(shortfall))
    return Finding(
        "D/k ≥ F(x) − √2·(p³ − p)/(6√k) with p = ⌊1/x⌋, which the proof's Lipschitz step gives, at "
        f"every level for ε = 1/10 and Y = 2, {at_sample_sizes(deep)}"
    )


def _shares(k: int, epsilon: Fraction, reach: int) -> dict[int, Fraction]:
    """The proof's x = (1 − ε)·h(ℓ/√k), for each level ℓ ≤ Y·√k."""
    levels = range(1, math.isqrt(reach**2 * k) + 1)
    return {level: (1 - epsilon) * block_fraction(Fraction(level**2, k)) for level in levels}


def _runs(k: int, shares: dict[int, Fraction]) -> list[Run]:
    return [(level, math.floor(k * share)) for level, share in shares.items()]
