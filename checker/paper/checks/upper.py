"""The upper-bound theorems, by attacking their learners: 3.2, 4.3, 5.1 and 5.5."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product

from checker import bounds
from checker.attack import AttackResult, attack, expected_rejections
from checker.elections.election import Election
from checker.elections.numbers import Weight, simplest
from checker.elections.pav import harmonic
from checker.elections.profile import Profile
from checker.elections.transcript import OVERFLOW
from checker.encodings.learners.retention_failure import find_retention_failure
from checker.paper.checks.asymptotic import sample_sizes
from checker.paper.example import retention_plays
from checker.paper.findings import Finding, Refuted, joined
from checker.paper.small import profiles
from checker.paper.values import require_upper_bound
from checker.rules import CAND, EJR_PLUS, FULL, PAPER_FEEDBACKS, PJR_PLUS

Bound = Callable[[int], Weight]
Size = tuple[int, int]  # k and n.


def check_retention(deep: bool = False, *, axiom: str = PJR_PLUS, lowered_by: int = 0) -> Finding:
    max_n, max_k = (7, 6) if deep else (6, 5)
    for k, n in product(range(1, max_k + 1), range(1, max_n + 1)):
        if ballots := find_retention_failure(n, 2 * k + 1, k, axiom):
            profile = Profile.of(ballots, 2 * k + 1)
            play = next(p for p in retention_plays(profile, k, axiom) if p.outcome == OVERFLOW)
            reason = f"at k = {k} retention is rejected {play.rejections} times"
            raise Refuted(reason, Election(profile, k=k, transcripts=(play,)))
    sizes = [(1, 1), (2, 2), (2, 3), (3, 3), (4, 4)] + deep * [(3, 4), (5, 5)]
    return joined(
        _attacked("retention", axiom, sizes, lambda k: k - lowered_by, 60),
        Finding(f"SAT, every way to fill the free seats for n ≤ {max_n}, k ≤ {max_k}, m ≤ 2k + 1"),
        require_upper_bound("k", lambda k: k - lowered_by, axiom, PAPER_FEEDBACKS),
    )


def check_witness_pav(deep: bool = False, *, bound: Bound = bounds.pav_upper) -> Finding:
    sizes = [(1, 1), (2, 2), (2, 3), (2, 4), (3, 3)] + deep * [(2, 6), (3, 4), (4, 4)]
    return joined(
        _attacked("witness-pav", EJR_PLUS, sizes, bound, 60),
        require_upper_bound("⌊k²H_k⌋", bound, EJR_PLUS, [FULL]),
        Finding("the running time is not checked"),
    )


def expected_bound(k: int) -> Weight:
    """k²·H_k. An expectation need not be whole, so the theorem does not round it down."""
    return simplest(k * k * harmonic(k))


def check_random_deletion(deep: bool = False, *, bound: Bound = expected_bound) -> Finding:
    n, m, k = (3, 5, 2) if deep else (2, 5, 2)
    for profile in profiles(n, m):
        if (expected := expected_rejections(profile, k)) > bound(k):
            reason = f"at k = {k} random deletion expects {expected} rejections, above {bound(k)}"
            raise Refuted(reason, Election(profile, k=k))
    sizes = [(1, 1), (2, 2), (2, 3), (2, 4), (3, 3)] + deep * [(3, 4), (4, 4)]
    return joined(
        _attacked("random-deletion", EJR_PLUS, sizes, bound, 60),
        Finding(f"the exact expectation on every profile with (n, m, k) = {n, m, k}"),
        require_upper_bound("k²H_k", bound, EJR_PLUS, [CAND]),
    )


def branching_bound(k: int) -> int:
    value = bounds.branching(k).value
    assert value is not None, "only small k are attacked"
    return value


def check_branching(
    deep: bool = False, *, bound: Bound = branching_bound, constant: Fraction = Fraction(1)
) -> Finding:
    large = sample_sizes(deep)
    for k in large:
        # The tree has at most k^(depth+1) nodes, so compare depth + 1 with k²·⌊log₂k⌋.
        if bounds.branching(k).depth + 1 > constant * k**2 * (k.bit_length() - 1):
            raise Refuted(f"at k = {k} the tree is too large for the stated growth", k=k)
    sizes = [(1, 1), (2, 2), (2, 3)] + deep * [(2, 4), (3, 3)]
    return joined(
        _attacked("branching", EJR_PLUS, sizes, bound, 30),
        require_upper_bound("the tree's size", bound, EJR_PLUS, [CAND]),
        Finding(
            "the tree has at most 2^(k²·(log₂k)²) nodes, which the proof's depth and "
            f"H_k ≤ 1 + ln k imply, at the powers of 10 from 100 to {large[-1]:,}"
        ),
    )


def _attacked(
    learner: str, axiom: str, sizes: Sequence[Size], bound: Bound, seconds: float
) -> Finding:
    """The scope tells a worst case from the best that was found in time."""
    worst: dict[int, Weight] = {}
    reaches: dict[str, list[str]] = {}
    for k, n in sizes:
        found = attack(learner, k, axiom, n, time_limit=seconds)
        if found.interrupted:
            raise KeyboardInterrupt
        if found.rejections > bound(k):
            raise Refuted(
                f"at k = {k} an oracle gets {found.rejections} rejections, above {bound(k)}",
                Election(found.profile, k=k, transcripts=(found.transcript,)),
            )
        worst[k] = max(worst.get(k, 0), found.rejections)
        reaches.setdefault(_reach(found), []).append(str((k, n)))
    return Finding(
        "attack, "
        + ", and ".join(f"{reach} at (k, n) = {', '.join(at)}" for reach, at in reaches.items()),
        f"for k = {', '.join(map(str, worst))} the attack gets "
        f"{', '.join(map(str, worst.values()))} against {', '.join(str(bound(k)) for k in worst)}",
    )


def _reach(found: AttackResult) -> str:
    if not found.optimal:
        return f"the best found in time for m = {found.m}"
    return "the worst case for " + ("every m" if found.every_m else f"m = {found.m}")
