"""Exact expectations for a user's randomized learner."""

from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import inf
from pathlib import Path
from random import Random

import pytest
from reference import own_learners as own
from reference.worst_case import expected_deletions, worst_rejections

from checker import InputError, Learner, Overflow, expected_rejections
from checker.attack import attack
from checker.attack.coins import outcomes

CLUB = Path(__file__).parents[2] / "docs/examples/club.csv"
COIN = "reference.own_learners:Coin"


def distribution(draw):
    found = Counter()
    for chance, _, result in outcomes(draw, ()):
        found[result] += chance
    return found


def test_each_finite_choice_has_its_exact_distribution():
    def shuffled(rng):
        rng.shuffle(items := [0, 1, 2])
        return tuple(items)

    sixth = Fraction(1, 6)
    assert distribution(shuffled) == dict.fromkeys(permutations(range(3)), sixth)
    assert distribution(lambda r: tuple(r.sample("abc", 2))) == dict.fromkeys(
        permutations("abc", 2), sixth
    )
    assert distribution(lambda r: r.randint(1, 6)) == dict.fromkeys(range(1, 7), sixth)
    assert distribution(lambda r: r.choices("abc", [0.1, 0, 0.5])[0]) == {
        "a": sixth,
        "c": 5 * sixth,
    }
    assert distribution(lambda r: r.choices("ab", cum_weights=[1, 6])[0])["a"] == sixth
    assert distribution(lambda r: r.getrandbits(1) and r.randrange(3))[2] == sixth


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize("feedback", ["cand", "level", "full"])
def test_a_users_random_deletion_has_the_expectation_of_brute_force(axiom, feedback):
    rng, learner = Random(1), type("Coin", (own.Coin,), {"feedback": feedback})
    for _ in range(12):
        ballots = [frozenset(rng.sample(range(1, 5), rng.randint(1, 3))) for _ in range(2)]
        found = expected_rejections(ballots, 2, axiom, learner=learner, m=5)
        assert found == expected_deletions(ballots, 5, 2, axiom)


class Secretive(Learner):
    """Has a secret favourite of 1 and 2. It wastes a round if the first reply is that one."""

    randomized = True

    def __init__(self, setting, rng):
        self.favourite, self.member = rng.choice([1, 2]), 0

    def propose(self):
        return [self.member]

    def observe(self, reply):
        if reply.candidate != self.favourite:
            self.member = reply.candidate
        self.favourite = None


def test_the_oracle_does_not_see_the_coins():
    assert expected_rejections([{1, 2}], 1, learner=Secretive) == Fraction(3, 2)


def test_a_state_that_cannot_be_read_is_unfolded():
    class Lazy(Learner):
        randomized = True

        def __init__(self, setting, rng):
            self.order = (c for c in rng.sample(range(setting.m), setting.m))

        def propose(self):
            return [next(self.order)]

        def observe(self, reply):
            pass

    assert expected_rejections([{3}], 1, learner=Lazy) == Fraction(3, 2)


def test_a_chance_of_never_being_accepted_makes_it_infinite():
    class Sulky(Secretive):
        def observe(self, reply):
            if reply.candidate != self.favourite:
                self.member = reply.candidate

    class Brittle(Secretive):
        def propose(self):
            if self.favourite == 1:
                raise Overflow
            return [2]

    for learner in Sulky, Brittle:
        assert expected_rejections([{1, 2}], 1, learner=learner) == inf
        assert attack(learner, 1, m=3).outcome == "endless"


def test_all_profiles_of_a_small_size_are_compared():
    result = attack(own.Coin, 2, n=2, m=4)
    built_in = attack("random-deletion", 2, n=2, m=4)
    assert result.optimal and built_in.optimal and result.expected == built_in.expected
    steady = type("Steady", (own.OldestOut,), {"randomized": True})
    assert attack(steady, 2, n=2, m=4).expected == worst_rejections(steady, "cand", "ejr+", 2, 2, 4)


def test_the_command(cli):
    found = cli("attack", "--k", 2, "--learner", COIN, "--m", 7, "--time-limit", 1, "--json").json
    assert (found["rejections"], found["expected"], found["optimal"]) == (4, True, False)
    on_file = "attack", "--k", 3, "--learner", COIN, "--profile", CLUB
    assert cli(*on_file, "--json").json["rejections"] == "7/2"
    assert cli(*on_file, "--seed", 1).refused("does not go with --seed")


def test_a_real_number_is_no_finite_choice():
    class Floating(own.Coin):
        def observe(self, reply):
            self.rng.random()

    with pytest.raises(InputError, match=r"give a seed.*test_expectation\.py:\d+"):
        attack(Floating, 2)
