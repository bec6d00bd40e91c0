"""Lemma 3.1: at most k witness groups can be packed."""

from itertools import product

from checker.encodings.lemmas.packing import find_packing
from checker.paper.findings import Finding, Refuted, require_agreement, tight_at
from checker.paper.small import subsets


def check_packing(deep: bool = False, *, lowered_by: int = 0) -> Finding:
    max_n, max_k = (7, 5) if deep else (6, 4)
    enumerated = 5 if deep else 4
    sizes = list(product(range(1, max_n + 1), range(1, max_k + 1)))
    tight = 0
    for n, k in sizes:
        bound = k - lowered_by
        if groups := find_packing(n, k, bound + 1):
            raise Refuted(f"{bound + 1} groups pack at n = {n}, k = {k}", n=n, k=k, groups=groups)
        attained = find_packing(n, k, bound) is not None
        tight += attained
        if n <= enumerated:
            require_agreement(bound if attained else None, longest_packing(n, k), n=n, k=k)
    return Finding(
        f"SAT, every n ≤ {max_n} and k ≤ {max_k}; enumeration agrees for n ≤ {enumerated}",
        tight_at("k groups pack", tight, len(sizes)),
    )


def longest_packing(n: int, k: int) -> int:
    """By enumeration. A group that meets r earlier ones does best to claim level r + 1."""
    groups = subsets(n)
    families: set[tuple[int, ...]] = {()}
    length = 0
    while families := {
        tuple(sorted((*family, index)))
        for family in families
        for index, group in enumerate(groups)
        if k * len(group) >= n * (1 + sum(bool(group & groups[s]) for s in family))
    }:
        length += 1
    return length
