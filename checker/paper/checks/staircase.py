"""The staircase bound, which is ours (docs/proofs/staircase.md)."""

import math
from collections.abc import Callable
from fractions import Fraction

from checker import bounds
from checker.bounds.levels import Run
from checker.paper.adversaries.online import LevelAdversary, staircase_adversary
from checker.paper.checks.asymptotic import ratios, require_no_shorter, sample_sizes
from checker.paper.checks.counting import check_staircase_lemma
from checker.paper.checks.lower import require_levels_forced
from checker.paper.findings import Finding, Refuted
from checker.paper.values import require_lower_bound
from checker.paper.windows import block_fraction, require_admissible, require_longest


def check_staircase(
    deep: bool = False, *, adversary_of: Callable[[int], LevelAdversary] = staircase_adversary
) -> Finding:
    searched_k, compared_k = (12, 2000) if deep else (9, 300)
    lemma = check_staircase_lemma(deep)
    played = require_levels_forced(adversary_of, deep)
    for k in range(1, searched_k + 1):
        require_longest(k, bounds.staircase_threshold, list(bounds.staircase_runs(k)))
    for k in range(2, compared_k + 1):
        if bounds.staircase(k) <= bounds.greedy(k):
            raise Refuted(f"at k = {k} the staircase is no longer than L_k", k=k)
    for k in [*range(1, compared_k + 1), *sample_sizes(deep)]:
        runs = proof_runs(k)
        require_admissible(k, runs, bounds.staircase_threshold)
        require_no_shorter("S_k", bounds.staircase(k), k, runs)
    values = require_lower_bound("S_k", bounds.staircase)
    return Finding(
        f"the lemma by {lemma.scope}; {played}; greed is optimal for k ≤ {searched_k} and "
        f"S_k > L_k for 2 ≤ k ≤ {compared_k}; {values.scope}; the sequence in the proof of "
        f"the constant √2·γ is admissible and no longer than S_k for k ≤ {compared_k} and at the "
        f"sizes that follow; {ratios('S_k', bounds.staircase, deep)}",
        f"{lemma.tightness}; {values.tightness}",
    )


def proof_runs(k: int) -> list[Run]:
    """The sequence in the proof of the constant, with R = ⌈k^(1/3)⌉."""
    shift = next(r for r in range(1, k + 1) if r**3 >= k)
    return [
        (level, math.floor(k * block_fraction(Fraction((level + shift) ** 2, 2 * k))))
        for level in range(1, math.isqrt(shift * k) + 1)
    ]
