"""Lemma 4.2: the swaps that bring in a returned candidate gain n/k² on average."""

from fractions import Fraction

from checker.elections.axioms import Audit, Violation
from checker.elections.election import Election
from checker.elections.pav import pav_score
from checker.elections.profile import Profile
from checker.elections.transcript import Round, Transcript
from checker.encodings.lemmas.swap_gain import find_small_gain
from checker.paper.findings import Finding, Refuted, require_agreement, tight_at
from checker.paper.small import profiles
from checker.play.learners import swap
from checker.rules import EJR_PLUS, FULL

MAX_VOTERS = 1000


def check_swap_gain(deep: bool = False, *, factor: Fraction = Fraction(1)) -> Finding:
    max_k, enumerated_k, enumerated_n = (8, 4, 4) if deep else (5, 3, 3)
    cases = [(k, level) for k in range(1, max_k + 1) for level in range(1, k + 1)]
    fewest_voters = {}  # For each case, the smallest n at which the gain is exactly the bound.
    for k, level in cases:
        if ballots := find_small_gain(k, level, MAX_VOTERS, factor):
            raise _refutation(Profile.of(ballots, k + 1), k, factor)
        if ballots := find_small_gain(k, level, MAX_VOTERS, factor, or_equal=True):
            fewest_voters[k, level] = len(ballots)
    for k in range(1, enumerated_k + 1):
        within = {
            level: n
            for (size, level), n in fewest_voters.items()
            if size == k and n <= enumerated_n
        }
        require_agreement(within, _tight_levels(k, enumerated_n, factor), k=k)
    return Finding(
        f"ILP, every profile with n ≤ {MAX_VOTERS} and every ℓ ≤ k ≤ {max_k}; "
        f"enumeration agrees for n ≤ {enumerated_n}, k ≤ {enumerated_k}",
        tight_at("the gain is exactly n/k²", len(fewest_voters), len(cases)) + " of k and ℓ",
    )


def average_gain(profile: Profile, k: int) -> Fraction:
    """Over the swaps that bring candidate k into the committee 0 … k−1."""
    committee = frozenset(range(k))
    after = sum(pav_score(profile, swap(committee, deleted, k)) for deleted in committee)
    return Fraction(after, k) - pav_score(profile, committee)


def _violations(profile: Profile, k: int) -> list[Violation]:
    return list(Audit(profile, range(k), EJR_PLUS).violations(k))


def _tight_levels(k: int, max_n: int, factor: Fraction) -> dict[int, int]:
    """By enumeration: each level at which the bound is attained, with the fewest voters."""
    fewest: dict[int, int] = {}
    for n in range(1, max_n + 1):
        for profile in profiles(n, k + 1):
            if violations := _violations(profile, k):
                surplus = average_gain(profile, k) - factor * n / k**2
                if surplus < 0:
                    raise _refutation(profile, k, factor)
                if surplus == 0:
                    fewest = {violation.level: n for violation in violations} | fewest
    return fewest


def _refutation(profile: Profile, k: int, factor: Fraction) -> Refuted:
    rounds = tuple(Round(frozenset(range(k)), found) for found in _violations(profile, k)[:1])
    return Refuted(
        f"the average gain is {average_gain(profile, k)}, below {factor * profile.n / k**2}",
        Election(profile, k=k, transcripts=(Transcript(EJR_PLUS, FULL, k, rounds),)),
    )
