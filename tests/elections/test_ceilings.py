"""Ceilings bound what they say, and leave the margin as it is."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from reference import axioms as reference

from checker.elections import axioms, ceilings
from checker.elections.axioms import Audit
from checker.elections.loads import Loads
from checker.elections.profile import Profile
from checker.elections.quota import Quota


def test_every_round_bounds_the_groups_that_leave_a_member_out():
    rng = Random(0)
    for _ in range(60):
        k, n = rng.randint(1, 5), rng.randint(1, 12)
        masks = [rng.getrandbits(k) for _ in range(n)]
        weights = [rng.choice([1, 3, 2**70 + 1]) for _ in range(n)]
        rounds = list(Loads(masks, k, weights).ceilings(range(n)))
        for left_out in range(k):
            others = [1 << i for i in range(k) if i != left_out]
            best = max(
                Fraction(
                    sum(
                        w for w, mask in zip(weights, masks, strict=True) if not mask & ~sum(within)
                    ),
                    size + 1,
                )
                for size in range(k)
                for within in combinations(others, size)
            )
            found = [each[left_out] for each, _ in rounds]
            assert found == sorted(found, reverse=True) and found[-1] >= best


@pytest.mark.parametrize("many_approvals", [8, 10**6], ids=["arrays", "lists"])
def test_the_margin_and_its_first_candidate_match_brute_force(monkeypatch, many_approvals):
    monkeypatch.setattr("checker.elections.profile.MANY_APPROVALS", many_approvals)
    monkeypatch.setattr(ceilings, "FEW_SUPPORTERS", 0)
    rng = Random(1)
    for _ in range(120):
        ballots, m, weights, committee = reference.random_election(rng)
        profile = Profile.of(ballots, m, weights)
        margin, found = Audit(profile, committee, "pjr+").strongest()
        assert margin == reference.margin(ballots, committee, "pjr+", weights)
        if margin:
            attaining = reference.violations(ballots, committee, "pjr+", weights, margin)
            assert (found.level, found.candidate, found.voters) in attaining
            assert found.candidate == min(candidate for _, candidate, _ in attaining)


def test_near_ties_within_a_party_need_few_cuts(monkeypatch):
    rng, cuts, overloaded = Random(3), [], axioms.overloaded
    parties = [rng.sample(range(40), 16) for _ in range(3)]
    ballots = [{*rng.sample(rng.choice(parties), 14), rng.randrange(40)} for _ in range(600)]
    audit = Audit(Profile.of(ballots), range(12), "pjr+")
    without_loads = audit.strongest()
    monkeypatch.setattr(ceilings, "FEW_SUPPORTERS", 0)
    monkeypatch.setattr(axioms, "overloaded", lambda *call: cuts.append(1) or overloaded(*call))
    assert audit.strongest() == without_loads and len(cuts) < 8


def test_long_ballots_need_few_cuts(monkeypatch):
    rng, cuts, overloaded = Random(2), [], axioms.overloaded
    profile = Profile.of([rng.sample(range(40), 16) for _ in range(2000)])
    monkeypatch.setattr(axioms, "overloaded", lambda *call: cuts.append(1) or overloaded(*call))
    margin, found = Audit(profile, range(12), "pjr+").strongest()
    assert len(cuts) < 12  # Without ceilings: over 300, since each candidate takes 13.
    assert Audit(profile, range(12), "pjr+", Quota(margin)).fault(found) is None
    assert Audit(profile, range(12), "pjr+", Quota(margin, strict=True)).first_violation() is None
