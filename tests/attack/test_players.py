"""Certificates, played: against random opponents, under the referee."""

import json
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from checker import Learner, OracleError, Profile, Returned, Setting, bounds
from checker.errors import InputError
from checker.game import Bound, Problem
from checker.game.players import (
    LearnerStrategy,
    OracleStrategy,
    certified_play,
    optimal_learner,
    read_bound,
)
from checker.game.solving.once import solved
from checker.play.oracles import RandomViolation
from checker.play.referee import referee

GAMES = [
    Problem("pjr+", "cand", 3),
    Problem("pjr+", "full", 3, 3),
    Problem("ejr+", "full", 2),
    Problem("ejr+", "full", 3),
    Problem("ejr+", "cand", 3),
    Problem("ejr+", "full", 3, 3),
    Problem("ejr+", "full", 3, 4),
    Problem("ejr+", "full", 3, 3, 5),
    Problem("ejr+", "cand", 3, 3, 5),
]


def wanderer(hears):
    class Wanderer(Learner):
        """Mostly proposes candidates that it has heard of, and sometimes guesses."""

        feedback, randomized, heard = hears, True, ()

        def propose(self):
            guesses = self.rng.sample(range(self.setting.m), self.setting.k)
            heard = self.rng.sample(self.heard, len(self.heard))
            order = guesses[: self.rng.random() < 0.3] + heard + guesses
            return list(dict.fromkeys(order))[: self.setting.k]

        def observe(self, reply):
            self.heard += (reply.candidate,)

    return Wanderer


def rich_profile(rng, n, m, weights=None):
    density = rng.uniform(0.2, 0.6)
    ballots = [[c for c in range(m) if rng.random() < density] for _ in range(n)]
    return Profile.of(ballots, m, weights)


@pytest.mark.parametrize("problem", GAMES, ids=lambda problem: problem.name)
def test_the_two_certificates_meet_at_the_value(problem):
    result = solved(problem)
    n, m = result.lower_bound.needs
    setting = Setting.unweighted(problem.n or n, problem.m or m, problem.k, problem.axiom)
    _, play = certified_play(result.lower_bound, optimal_learner(result.upper_bound), setting)
    assert (play.rejections, play.outcome) == (result.lower, "accepted")


@pytest.mark.parametrize("problem", GAMES, ids=lambda problem: problem.name)
def test_the_oracle_forces_its_value_with_clones_and_extra_candidates(problem):
    bound = solved(problem).lower_bound
    n, m = bound.needs
    for seed in range(12):
        setting = Setting.unweighted(n * (1 + seed % 2), m + seed % 3, problem.k, problem.axiom)
        _, play = certified_play(bound, wanderer(problem.feedback), setting, seed, bound.value)
        assert play.rejections == bound.value


@pytest.mark.parametrize("problem", GAMES, ids=lambda problem: problem.name)
def test_the_learner_keeps_its_bound(problem):
    bound, rng, worst = solved(problem).upper_bound, Random(1), 0
    for seed in range(40):
        n = problem.n or rng.choice([3, 4, 6])
        weights = None if problem.n or seed % 2 else [Fraction(rng.randint(1, 4), 3)] * n
        profile = rich_profile(rng, n, rng.randint(problem.k, problem.m or 25), weights)
        oracle = RandomViolation(profile, problem.axiom, seed)
        play = referee(profile, problem.k, optimal_learner(bound), oracle)
        assert play.outcome == "accepted"
        worst = max(worst, play.rejections)
    assert 0 < worst <= bound.value


def test_the_all_n_learner_reads_unequal_weights():
    bound, rng = solved(Problem("ejr+", "full", 3)).upper_bound, Random(2)
    for seed in range(60):
        profile = rich_profile(rng, 5, 40, [Fraction(rng.randint(1, 6), 7) for _ in range(5)])
        play = referee(profile, 3, optimal_learner(bound), RandomViolation(profile, "ejr+", seed))
        assert play.outcome == "accepted" and play.rejections <= 6


def test_a_fixed_n_learner_plays_weights_that_split_into_its_voters():
    learner, rng = optimal_learner(solved(Problem("ejr+", "full", 3, 3)).upper_bound), Random(3)
    for _ in range(10):
        assert referee(rich_profile(rng, 2, 20, [2, 4]), 3, learner).outcome == "accepted"
    with pytest.raises(InputError, match="n = 3 equal voters"):
        referee(rich_profile(rng, 2, 20), 3, learner)


def test_the_staircase_is_played():
    k, problem = 5, Problem("ejr+", "full", 5, 5)
    bound = Bound.verified(problem, "lower", bounds.staircase(k), {"method": "staircase"})
    setting = Setting.unweighted(k, bound.needs[1], k, "ejr+")
    assert certified_play(bound, "witness-pav", setting)[1].rejections >= 13


def test_states_unfold_into_a_tree():
    result, setting = solved(Problem("ejr+", "cand", 2)), Setting.unweighted(2, 9, 2, "ejr+")

    def shortest(state):
        answers = [state.answer(frozenset(w)) for w in combinations(range(5), 2)]
        return min(1 + shortest(answer.state) if answer else 0 for answer in answers)

    assert shortest(OracleStrategy(result.lower_bound, setting).start()) == 3
    state = LearnerStrategy(result.upper_bound, setting).start()
    for candidate, remaining in (5, 2), (6, 1), (7, 0):
        state = state.after(Returned(candidate))
        assert state.remaining == remaining
    with pytest.raises(OracleError):
        state.after(Returned(8))


def test_unsuitable_certificates_are_refused(tmp_path):
    cand, setting = solved(Problem("ejr+", "cand", 3)), Setting.unweighted(3, 28, 3, "ejr+")
    with pytest.raises(InputError, match="names no groups"):
        certified_play(cand.lower_bound, "witness-pav", setting)
    with pytest.raises(InputError, match="no learner strategy"):
        LearnerStrategy(cand.lower_bound, setting)
    with pytest.raises(InputError, match=r"cannot play EJR\+"):
        LearnerStrategy(solved(Problem("pjr+", "cand", 3)).upper_bound, setting)
    with pytest.raises(InputError, match="multiple of 3"):
        OracleStrategy(cand.lower_bound, Setting.unweighted(4, 28, 3, "ejr+"))
    forged = json.dumps(cand.upper_bound.certificate).replace('"value": 7', '"value": 6')
    (tmp_path / "forged.json").write_text(forged)
    with pytest.raises(InputError, match="invalid"):
        read_bound(tmp_path / "forged.json")
