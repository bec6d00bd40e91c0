"""Lemma 4.4 and the staircase lemma: a small total satisfaction leaves a witness group."""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement

from checker.bounds.levels import Threshold, paper_threshold, staircase_threshold
from checker.encodings.lemmas.low_satisfaction import find_satisfactions
from checker.paper.findings import Finding, Refuted, require_agreement, tight_at


def check_low_satisfaction(deep: bool = False, *, raised_by: int = 0) -> Finding:
    return _check(deep, paper_threshold, lambda level: [level], raised_by)


def check_staircase_lemma(deep: bool = False, *, raised_by: int = 0) -> Finding:
    return _check(deep, staircase_threshold, lambda level: range(1, level + 1), raised_by)


def _check(
    deep: bool, threshold: Threshold, allowed: Callable[[int], Sequence[int]], raised_by: int
) -> Finding:
    """`allowed` gives the levels at which the lemma may find its group."""
    max_k, enumerated = (20, 9) if deep else (10, 6)
    cases = [(k, level) for k in range(1, max_k + 1) for level in range(1, k + 1)]
    tight = 0
    for k, level in cases:
        levels, total = allowed(level), threshold(k, level) + raised_by
        if found := find_satisfactions(k, levels, total):
            reason = f"the satisfactions {found} sum to at most {total} and leave no group"
            raise Refuted(reason, k=k, level=level, satisfactions=found)
        attained = find_satisfactions(k, levels, total + 1) is not None
        tight += attained
        if k <= enumerated:
            least = _least_total_without_group(k, levels)
            require_agreement(total + 1 if attained else None, least, k=k, level=level)
    return Finding(
        f"ILP, every ℓ ≤ k ≤ {max_k}; enumeration agrees for k ≤ {enumerated}",
        tight_at("a total larger by 1 breaks the lemma", tight, len(cases)),
    )


def _least_total_without_group(k: int, levels: Sequence[int]) -> int:
    return min(
        sum(satisfactions)
        for satisfactions in combinations_with_replacement(range(k + 1), k)
        if all(sum(d < j for d in satisfactions) < j for j in levels)
    )
