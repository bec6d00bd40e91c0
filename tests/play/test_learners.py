from collections import Counter
from copy import deepcopy
from dataclasses import astuple
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from reference import axioms as reference

from checker import Profile, Returned, Setting, Violation, run_learner
from checker.play.learners import LEARNERS, Branching, RandomDeletion, WitnessPav
from checker.play.oracles import ORACLES, LeastHelpful, RandomViolation
from checker.play.referee import referee, replay
from checker.rules import AXIOMS


def elections(count, seed):
    """The first candidates, with which every learner starts, are approved by nobody."""
    rng = Random(seed)
    for _ in range(count):
        ballots, m, weights, committee = reference.random_election(rng, max_voters=5)
        k = min(len(committee), 3)
        yield Profile.of([{c + k for c in ballot} for ballot in ballots], m + k, weights), k


@pytest.mark.parametrize("learner, oracle, axiom", list(product(LEARNERS, ORACLES, AXIOMS)))
def test_plays_are_truthful_and_within_the_theorems(learner, oracle, axiom):
    rejections = 0
    for seed, (profile, k) in enumerate(elections(25, 1)):
        result = run_learner(profile, k, learner, oracle=oracle, axiom=axiom, seed=seed)
        for each in result.transcript.rounds:
            found = reference.violations(profile.ballots, each.committee, axiom, profile.weights)
            assert astuple(each.violation) in found
        if result.accepted:
            assert not reference.violations(
                profile.ballots, result.committee, axiom, profile.weights
            )
        else:
            assert (learner, axiom, result.rejections) == ("retention", "ejr+", k + 1)
        if result.bound and learner != "random-deletion":
            assert result.rejections <= result.bound.value
        replay(profile, result.transcript, learner)
        rejections += result.rejections
    assert rejections > 15


def test_retention_overflows_on_the_papers_example():
    ballots = [{1, 3}, {2, 3}]
    result = run_learner(ballots, 2, "retention", axiom="ejr+")
    assert [(each.committee, each.violation.candidate) for each in result.rounds] == [
        ((0, 1), 2),
        ((0, 2), 1),
        ((1, 2), 3),
    ]
    assert (result.outcome, result.committee, result.bound) == ("overflow", None, None)
    assert run_learner(ballots, 2, "retention").committee == (1, 2)


def test_witness_pav_makes_the_first_good_swap_until_none_is_left():
    for seed, (profile, k) in enumerate(elections(40, 2)):
        transcript = run_learner(profile, k, WitnessPav, oracle="random", seed=seed).transcript
        revealed = [set() for _ in profile.ballots]
        committee = set(range(k))
        for each in transcript.rounds:
            assert each.committee == committee
            for voter in each.violation.voters:
                revealed[voter].add(each.violation.candidate)
            committee = local_search(revealed, profile, committee)
        assert transcript.accepted == committee


def local_search(ballots, profile, committee):
    goal = reference.pav_score(ballots, committee, profile.weights)
    goal += Fraction(profile.n, len(committee) ** 2)
    for added, deleted in product(sorted(set(range(profile.m)) - committee), sorted(committee)):
        swapped = committee - {deleted} | {added}
        if reference.pav_score(ballots, swapped, profile.weights) >= goal:
            return local_search(ballots, profile, swapped)
    return committee


def test_branching_goes_breadth_first():
    learner = Branching(Setting.unweighted(2, 99, 2, "ejr+"), Random(0))
    proposals = []
    for returned in range(10, 18):
        proposals.append(learner.propose())
        learner.observe(Returned(returned))
    depths = [[{0, 1}], [{1, 10}, {0, 10}], [{10, 11}, {1, 11}, {10, 12}, {0, 12}], [{11, 13}]]
    assert proposals == [committee for depth in depths for committee in depth]


def test_random_deletion_is_uniform():
    deleted = Counter()
    for seed in range(900):
        learner = RandomDeletion(Setting.unweighted(3, 9, 3, "ejr+"), Random(seed))
        learner.observe(Returned(7))
        deleted.update({0, 1, 2} - learner.propose())
    assert all(250 < deleted[member] < 350 for member in range(3))


@pytest.mark.parametrize("name", LEARNERS)
def test_a_copy_goes_its_own_way(name):
    learner = LEARNERS[name](Setting.unweighted(2, 9, 2, "ejr+"), Random(0))
    copy = deepcopy(learner)
    copy.observe(Violation(1, 5, frozenset({0})))
    assert 5 in copy.propose() and learner.propose() == {0, 1}


@pytest.mark.parametrize("name", LEARNERS)
def test_a_lazy_profile_with_a_trillion_candidates(name):
    class Lazy:
        m, weights = 10**12, (1, 1)

        def approved(self):
            return [self.m - 1, self.m - 2]

        def supporters(self, candidate):
            return {self.m - 1 - candidate} & {0, 1}

    assert referee(Lazy(), 2, name).accepted == {10**12 - 1, 10**12 - 2}


@pytest.mark.parametrize("axiom", AXIOMS)
def test_least_helpful_returns_the_smallest_best_gain(axiom):
    def best_swap(candidate):
        swaps = (committee - {member} | {candidate} for member in committee)
        return max(reference.pav_score(profile.ballots, each, profile.weights) for each in swaps)

    for profile, k in elections(120, 3):
        committee = frozenset(range(1, k + 1))
        possible = reference.violations(profile.ballots, committee, axiom, profile.weights)
        answer = LeastHelpful(profile, axiom).answer(committee)
        assert (answer is None) == (not possible)
        if answer:
            assert best_swap(answer.candidate) == min(best_swap(c) for _, c, _ in possible)


def test_the_random_oracle_is_seeded_and_reaches_every_ejr_violation():
    profile, committee = Profile.of([{2, 3}, {2}, {0, 2, 3}, {2, 3}]), frozenset({0, 1})

    def answers(seed):
        oracle = RandomViolation(profile, "ejr+", seed)
        return [astuple(oracle.answer(committee)) for _ in range(300)]

    assert answers(1) == answers(1) != answers(2)
    assert set(answers(1)) == reference.violations(profile.ballots, committee, "ejr+")
