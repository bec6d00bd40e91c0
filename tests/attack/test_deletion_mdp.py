"""Uniform random deletion: the decision process, and the search for profiles."""

from fractions import Fraction
from random import Random
from statistics import mean

import pytest
from reference.worst_case import expected_deletions, profiles

from checker import InputError, Profile
from checker.attack import DeletionMdp, attack, deletion, deletion_search, expected_rejections
from checker.play.referee import referee


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
def test_the_value_is_that_of_the_best_stationary_oracle(axiom):
    rng, values = Random(4), set()
    for _ in range(60):
        n, k = rng.randint(1, 4), rng.randint(1, 3)
        m = 4 if k < 3 else 5
        ballots = [{c for c in range(m) if rng.random() < 0.12 + 0.15 * c} for _ in range(n)]
        weights = [Fraction(rng.randint(1, 3), 2) for _ in range(n)]
        value = expected_rejections(Profile.of(ballots, m, weights), k, axiom)
        assert value == expected_deletions(ballots, m, k, axiom, weights)
        values.add(value)
    assert len(values) > 3


def test_exact_iteration_repairs_a_bad_guide(monkeypatch):
    worst = attack("random-deletion", 3)
    monkeypatch.setattr(deletion, "ITERATIONS", 0)
    assert expected_rejections(worst.profile, 3) == worst.expected == 10


def test_the_oracle_attains_the_value_under_the_referee():
    profile = attack("random-deletion", 2).profile
    mdp = DeletionMdp(profile, 2)
    plays = [referee(profile, 2, "random-deletion", mdp.oracle, seed=s) for s in range(1500)]
    assert mean(play.rejections for play in plays) == pytest.approx(float(mdp.value), abs=0.2)
    assert mdp.value == 4


@pytest.mark.parametrize(("k", "n", "m"), [(2, 2, 3), (2, 1, 4), (2, 2, 4), (1, 2, 3)])
def test_the_worst_profile_is_that_of_brute_force(k, n, m):
    result = attack("random-deletion", k, "ejr+", n, m)
    assert result.optimal
    assert result.expected == max(expected_deletions(b, m, k, "ejr+") for b in profiles(n, m))


def test_no_profile_beats_the_universal_one():
    rng = Random(5)
    for k, n in (2, 2), (2, 3), (3, 2), (2, 4):
        worst = attack("random-deletion", k, "ejr+", n)
        assert worst.every_m and expected_rejections(worst.profile, k) == worst.expected
        for _ in range(25):
            ballots = [[c for c in range(9) if rng.random() < 0.07 * c] for _ in range(n)]
            assert expected_rejections(Profile.of(ballots, 9), k) <= worst.expected


def test_local_search_finds_the_worst_small_profile(monkeypatch):
    exhausted = attack("random-deletion", 2, "ejr+", 2, 5)
    monkeypatch.setattr(deletion_search, "MAX_PROFILES", 0)
    climbed = attack("random-deletion", 2, "ejr+", 2, 5, time_limit=1)
    assert (climbed.expected, climbed.method) == (exhausted.expected, "local search")


def test_a_large_process_is_refused():
    rng = Random(6)
    ballots = [[c for c in range(6, 60) if rng.random() < 0.4] for _ in range(12)]
    with pytest.raises(InputError, match="limit"):
        expected_rejections(Profile.of(ballots, 60), 6)
