import math
from collections import Counter
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from checker import bounds
from checker.elections.axioms import Audit
from checker.elections.transcript import ACCEPTED
from checker.errors import InputError
from checker.play.loader import load_learner
from checker.play.referee import check_answer, replay
from checker.randomized.learners import LEARNERS
from checker.randomized.pool import PlantedPool, PoolOracle, ample_m, guaranteed_mean
from checker.randomized.sampling import estimate, play_pool
from checker.randomized.shuffle import Shuffle
from checker.rules import EJR_PLUS

NAMES = ["random-deletion", "guessing", "label-order", "witness-pav", "branching"]


class Listed:
    """A labelling that is written out."""

    def __init__(self, labels):
        self.label, self.index = labels.__getitem__, labels.index


@pytest.mark.parametrize("m", [1, 2, 9, 256, 257])
def test_the_shuffle_is_a_permutation_with_its_inverse(m):
    shuffle = Shuffle(m, seed=m)
    labels = [shuffle.label(index) for index in range(m)]
    assert sorted(labels) == list(range(m))
    assert [shuffle.index(label) for label in labels] == list(range(m))


def test_neighbouring_pool_candidates_get_unrelated_labels():
    shuffles = [Shuffle(10**12, seed) for seed in range(1600)]
    cells = Counter((s.label(0) * 4 // 10**12, s.label(1) * 4 // 10**12) for s in shuffles)
    assert len(cells) == 16
    assert sum((count - 100) ** 2 / 100 for count in cells.values()) < 38  # χ², p = 0.001.


def test_the_profile_is_fixed_by_its_seed_before_any_play():
    played, untouched = PlantedPool(3, 10**12, seed=5), PlantedPool(3, 10**12, seed=5)
    play_pool(played, load_learner("random-deletion"), 0, 100)
    profile = {c: untouched.supporters(c) for c in untouched.approved()}
    assert profile == {c: played.supporters(c) for c in played.approved()}
    assert set(Counter(profile.values()).values()) == {6} and len(profile) == 42
    assert not profile.keys() & set(PlantedPool(3, 10**12, seed=6).approved())


@pytest.mark.parametrize("k", [1, 2, 3])
def test_every_answer_is_truthful_when_the_labels_are_easy_to_guess(k):
    rng, accepted = Random(k), set()
    pool = PlantedPool(k, bounds.staircase(k) * 2**k + 3, seed=k)
    oracle = PoolOracle(pool)
    for number in range(300):
        committee = frozenset(rng.sample(range(pool.m), k))
        answer = oracle.answer(committee)
        check_answer(Audit(pool, committee, EJR_PLUS), answer, number)
        accepted.add(answer is None)
    assert accepted == {True, False}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_a_trillion_labels_cost_every_learner_the_staircase(name, k):
    learner, rounds = load_learner(name, LEARNERS), bounds.staircase(k)
    for seed in range(3):
        pool = PlantedPool(k, 10**12, seed)
        play = play_pool(pool, learner, seed, 300)
        assert play.rejections >= rounds
        assert play.outcome == ACCEPTED or name == "branching"
        replay(pool, play)


def test_a_pool_of_astronomical_size_is_playable():
    pool = PlantedPool(30, ample_m(30))
    rounds = bounds.staircase(30)
    assert play_pool(pool, load_learner("random-deletion"), 0, rounds).rejections == rounds


@pytest.mark.parametrize("name", ["guessing", "label-order"])
def test_guessing_pays_at_small_m_but_no_more_than_the_theorem_allows(name):
    learner = load_learner(name, LEARNERS)
    plays = [play_pool(PlantedPool(2, 100, seed), learner, seed, 3) for seed in range(600)]
    found = estimate([play.rejections for play in plays], 3, 0.001)
    assert guaranteed_mean(2, 100) == Fraction(48, 25) < found.low < found.high < 3


def test_label_order_beats_a_pool_whose_labels_are_not_shuffled():
    pool, learner = PlantedPool(2, 10**12), load_learner("label-order", LEARNERS)
    pool.shuffle = Listed(range(10**12))
    counts = [play_pool(pool, learner, seed, 3).rejections for seed in range(200)]
    assert estimate(counts, 3, 0.001).high < guaranteed_mean(2, 10**12)


def test_the_bound_holds_exactly_against_the_best_learner_at_one_seat():
    """With k = T = P = 1 a learner can only guess, and the bound 1 − 1/m is attained."""
    for guess in range(4):
        rejected = []
        for labels in permutations(range(4)):
            pool = PlantedPool(1, 4)
            pool.shuffle = Listed(labels)
            rejected.append(PoolOracle(pool).answer(frozenset([guess])) is not None)
        assert Fraction(sum(rejected), len(rejected)) == guaranteed_mean(1, 4)


@pytest.mark.parametrize("chance", [0.02, 0.5, 0.97])
def test_the_interval_misses_no_more_often_than_it_says(chance):
    missed = 0
    for long in range(41):
        found = estimate([9] * long + [0] * (40 - long), cap=5, risk=0.05)
        if not found.low <= 5 * chance <= found.high:
            missed += math.comb(40, long) * chance**long * (1 - chance) ** (40 - long)
    assert 0 < missed <= 0.05


@pytest.mark.parametrize(("k", "m"), [(3, 41), (65, 10**50), (2, 10**101)])
def test_a_pool_that_does_not_fit_is_refused(k, m):
    with pytest.raises(InputError, match="planted pool"):
        PlantedPool(k, m)
