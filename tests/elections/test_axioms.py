from dataclasses import astuple
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from reference import axioms as reference

from checker.elections.axioms import (
    Audit,
    Violation,
    all_violations,
    find_violation,
    is_violation,
    satisfies,
)
from checker.elections.cut import overloaded, weight_within
from checker.elections.pav import SwapGains, pav_score
from checker.elections.profile import Profile
from checker.elections.quota import Quota
from checker.rules import AXIOMS


def elections(count, seed, **sizes):
    rng = Random(seed)
    for _ in range(count):
        ballots, m, weights, committee = reference.random_election(rng, **sizes)
        yield Profile.of(ballots, m, weights), committee


@pytest.mark.parametrize("axiom", AXIOMS)
def test_violations_match_the_definition_at_every_quota(axiom):
    verdicts = set()
    for profile, committee in elections(400, 1):
        n, k = profile.n, len(committee)
        for quota in (
            Quota.named("hare", n, k),
            Quota.named("droop", n, k),
            Quota(Fraction(n, 3 * k)),
        ):
            expected = reference.violations(
                profile.ballots, committee, axiom, profile.weights, quota.value, quota.strict
            )
            audit = Audit(profile, committee, axiom, quota)
            found = {astuple(v) for c in audit.omitted() for v in audit.violations(c)}
            assert found <= expected
            assert {c for _, c, _ in found} == {c for _, c, _ in expected}
            assert satisfies(profile.merged, committee, axiom, quota) == (not expected)
            verdicts.add((quota.name, not expected))
    assert len(verdicts) == 6


@pytest.mark.parametrize("axiom", AXIOMS)
def test_enumeration_and_membership_match_the_definition(axiom):
    for profile, committee in elections(100, 2, max_voters=4, max_candidates=4):
        expected = reference.violations(profile.ballots, committee, axiom, profile.weights)
        listed = [astuple(v) for v in all_violations(profile, committee, axiom)]
        assert (set(listed), len(listed)) == (expected, len(expected))
        groups = [frozenset(), *map(frozenset, reference.groups(range(len(profile.ballots))))]
        for triple in product(range(len(committee) + 2), range(profile.m + 1), groups):
            assert is_violation(profile, committee, axiom, Violation(*triple)) == (
                triple in expected
            )


@pytest.mark.parametrize("axiom", AXIOMS)
def test_margin_is_the_largest_failing_quota(axiom):
    for profile, committee in elections(500, 3):
        margin, witness = Audit(profile, committee, axiom).strongest()
        assert margin == reference.margin(profile.ballots, committee, axiom, profile.weights)
        assert (witness is None) == (margin == 0)
        if witness:
            assert is_violation(profile, committee, axiom, witness, Quota(margin))


def test_cut_is_the_smallest_maximiser():
    rng = Random(4)
    for _ in range(600):
        sparse = [rng.getrandbits(6) & rng.getrandbits(6) for _ in range(rng.randint(1, 14))]
        blocs = {bloc: rng.randint(0, 9) for bloc in sparse}
        capacity = Fraction(rng.randint(0, 24), 2)
        best = min(
            range(64),
            key=lambda t: (capacity * t.bit_count() - weight_within(blocs, t), t.bit_count()),
        )
        assert overloaded(blocs, capacity) == best


def test_the_papers_example_separates_the_axioms():
    profile = Profile.of([{1, 3}, {2, 3}])
    assert satisfies(profile, {1, 2}, "pjr+")
    assert find_violation(profile, {1, 2}, "ejr+") == Violation(2, 3, frozenset({0, 1}))


def test_swap_gains_are_differences_of_scores():
    for profile, committee in elections(150, 5):
        score = reference.pav_score(profile.ballots, committee, profile.weights)
        assert pav_score(profile, committee) == score
        gains = SwapGains(zip(profile.ballots, profile.weights, strict=True), committee)
        for deleted, added in product(committee, set(range(profile.m)) - committee):
            swapped = committee - {deleted} | {added}
            after = reference.pav_score(profile.ballots, swapped, profile.weights)
            assert gains.gain(deleted, added) == after - score
