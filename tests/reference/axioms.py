"""JR, PJR+, EJR+ and PAV by brute force, from the definitions. Nothing here uses the product."""

from fractions import Fraction
from itertools import combinations


def groups(voters):
    voters = list(voters)
    return (group for size in range(1, len(voters) + 1) for group in combinations(voters, size))


def shortfalls(ballots, committee, axiom):
    """Every (level, candidate, group) that is a violation if the group is heavy enough."""
    committee = set(committee)
    for group in groups(range(len(ballots))):
        approvals = [set(ballots[voter]) for voter in group]
        if axiom == "pjr+":
            represented = len(committee & set.union(*approvals))
        else:
            represented = max(len(committee & ballot) for ballot in approvals)
        for candidate in set.intersection(*approvals) - committee:
            for level in range(represented + 1, 2 if axiom == "jr" else len(committee) + 1):
                yield level, candidate, frozenset(group)


def violations(ballots, committee, axiom, weights=None, quota=None, strict=False):
    """The set of all violations (level, candidate, group). The quota defaults to n/k."""
    weights = weights or [1] * len(ballots)
    quota = Fraction(sum(weights), len(committee)) if quota is None else quota
    found = set()
    for level, candidate, group in shortfalls(ballots, committee, axiom):
        weight = sum(weights[voter] for voter in group)
        if weight > level * quota or (weight == level * quota and not strict):
            found.add((level, candidate, group))
    return found


def named_violations(ballots, committee, axiom, quota):
    """Under the quota "hare" or "droop"."""
    if quota == "hare":
        return violations(ballots, committee, axiom)
    return violations(
        ballots, committee, axiom, None, Fraction(len(ballots), len(committee) + 1), True
    )


def margin(ballots, committee, axiom, weights):
    ratios = (
        Fraction(sum(weights[voter] for voter in group), level)
        for level, _, group in shortfalls(ballots, committee, axiom)
    )
    return max(ratios, default=0)


def pav_score(ballots, committee, weights=None):
    return sum(
        Fraction(weight, j + 1)
        for ballot, weight in zip(ballots, weights or [1] * len(ballots), strict=True)
        for j in range(len(set(ballot) & set(committee)))
    )


def random_election(rng, max_voters=7, max_candidates=6):
    """Ballots, m, weights and a committee. Weights are unit, small, decimal or near 2^60."""
    n, m = rng.randint(1, max_voters), rng.randint(2, max_candidates)
    density = [rng.choice([0.2, 0.4, 0.9]) for _ in range(m)]
    ballots = [{c for c in range(m) if rng.random() < density[c]} for _ in range(n)]
    draw = rng.choice(
        [
            lambda: 1,
            lambda: rng.randint(0, 3),
            lambda: Fraction(rng.randint(1, 4), 10),
            lambda: 2**60 + rng.randint(-1, 1),
        ]
    )
    weights = [draw() for _ in range(n)]
    weights[0] = weights[0] or 1
    return ballots, m, weights, frozenset(rng.sample(range(m), rng.randint(1, m - 1)))
