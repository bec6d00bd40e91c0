"""Lemma 5.4: a potential that rises on average cannot do so throughout a deep tree."""

from itertools import combinations_with_replacement, product

from checker.encodings.lemmas.drift import find_rejected_tree
from checker.paper.findings import Finding, Refuted, require_agreement, tight_at


def check_drift(deep: bool = False, *, lowered_by: int = 0) -> Finding:
    max_branches, max_ceiling = (3, 6) if deep else (3, 4)
    cases = [
        (branches, ceiling, drift)
        for branches, ceiling in product(range(1, max_branches + 1), range(1, max_ceiling + 1))
        for drift in range(1, ceiling + 1)
    ]
    slack_of_one = 0
    for case in cases:
        branches, ceiling, drift = case
        where = {"branches": branches, "ceiling": ceiling, "drift": drift}
        depth = ceiling // drift + 1 - lowered_by
        if depth >= 0 and (potentials := find_rejected_tree(*case, depth)):
            reason = f"every node through depth {depth} can be rejected"
            raise Refuted(reason, None, depth=depth, potentials=potentials, **where)
        enough = depth
        while enough > 0 and find_rejected_tree(*case, enough - 1) is None:
            enough -= 1
        require_agreement(enough, _depth_needed(*case), **where)
        slack_of_one += enough == ceiling // drift
    return Finding(
        f"ILP, every tree with b ≤ {max_branches} and whole-number potentials, "
        f"δ ≤ B ≤ {max_ceiling}; enumeration agrees",
        tight_at("the depth needed is ⌊B/δ⌋, one less than stated,", slack_of_one, len(cases)),
    )


def _depth_needed(branches: int, ceiling: int, drift: int) -> int:
    """By enumeration, from the leaves up: the potentials that can head a rejected subtree."""
    possible, depth = set(range(ceiling + 1)), 0
    while possible := {
        root
        for children in combinations_with_replacement(possible, branches)
        for root in range(ceiling + 1)
        if sum(children) >= branches * (root + drift)
    }:
        depth += 1
    return depth
