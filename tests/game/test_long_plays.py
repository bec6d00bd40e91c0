"""The searches for schedules and potentials, and their learners, against brute force."""

from copy import deepcopy
from fractions import Fraction
from functools import cache, partial
from itertools import product
from random import Random

import numpy as np
import pytest
from reference.fresh_plays import rejections_of_schedule, replies
from reference.worst_case import worst_rejections

from checker import Returned, Setting, Violation
from checker.errors import InputError
from checker.game import Problem
from checker.game.clock import Clock, OutOfTime
from checker.game.long_plays.evictions import Electorates
from checker.game.long_plays.learners import PotentialLearner, ScheduleLearner
from checker.game.long_plays.potential_search import find_potential
from checker.game.long_plays.schedule_search import find_schedule, prove_schedule
from checker.game.result import Bound
from checker.play.protocol import OracleError

FIND = {"cand": find_schedule, "full": find_potential}
LEARNERS = {"cand": ScheduleLearner, "full": PotentialLearner}


def no_limit():
    pass


@cache
def found(feedback, k, rejections):
    return FIND[feedback](k, rejections, no_limit)


def verified(feedback, k, rejections, proof):
    return Bound.verified(Problem("ejr+", feedback, k), "upper", rejections, proof)


@pytest.mark.parametrize(
    ("feedback", "k", "rejections"),
    [
        *(("cand", k, value) for k, value in [(1, 1), (2, 3), (3, 7), (3, 9), (4, 15)]),
        *(("full", k, value) for k, value in [(1, 1), (2, 3), (3, 6), (3, 9), (4, 11)]),
    ],
)
def test_the_search_proves_the_bound_that_is_asked_for(feedback, k, rejections):
    assert verified(feedback, k, rejections, found(feedback, k, rejections)).value == rejections


@pytest.mark.parametrize(
    "game", [("cand", 2, 2), ("cand", 3, 6), ("cand", 6, 99), ("full", 2, 2), ("full", 3, 5)]
)
def test_a_false_or_distant_bound_is_not_found(game):
    assert found(*game) is None


@pytest.mark.parametrize("feedback", FIND)
def test_the_clock_stops_a_search(feedback):
    with pytest.raises(OutOfTime):
        FIND[feedback](4, 15, Clock(0).tick)


def test_a_schedule_for_two_seats_is_proved_exactly_if_it_is_right(monkeypatch):
    monkeypatch.setattr("checker.verify.schedule.MAX_STEPS", 400)  # Where a hopeless search ends.
    right = []
    for evict in map(list, product(range(2), repeat=5)):
        right.append(all(rejections_of_schedule(2, n, evict) < 5 for n in (2, 3, 4)))
        proof = prove_schedule(2, evict, no_limit)
        assert bool(proof and verified("cand", 2, 4, proof)) == right[-1]
    assert any(right) and not all(right)


def test_minimal_groups_keep_a_play_going_as_long_as_any_groups():
    rng, electorates, lengths = Random(0), Electorates(3, no_limit), set()
    for _ in range(30):
        queue, evict, possible, length = [0, 1, 2], [], np.zeros(1, np.int32), 0
        for age in rng.choices(range(3), [5, 2, 1], k=11):
            evict.append(queue.pop(age))
            queue.append(evict[-1])
            possible = electorates.after(possible, age)
            length += len(possible) > 0
        assert length == rejections_of_schedule(3, 3, evict)
        lengths.add(length)
    assert len(lengths) > 2


@pytest.mark.parametrize(("k", "n", "value"), [(2, 2, 3), (2, 5, 3), (3, 3, 6), (3, 4, 6)])
def test_the_mean_potential_grows_whatever_the_reply(k, n, value):
    proof, longest = found("full", k, value), {}

    def play(learner, groups):
        committee = learner.propose()
        held = [sum(voter in groups.get(c, ()) for c in committee) for voter in range(n)]
        lengths = [0]
        for level, group in replies(held, k):
            after, candidate = deepcopy(learner), k + len(groups)
            after.observe(Violation(level, candidate, group))
            assert after.mean >= Fraction(proof["growth"]) * learner.mean
            state = after.node, tuple((seat.group, seat.chance) for seat in after.seats)
            if state not in longest:
                longest[state] = play(after, groups | {candidate: group})
            lengths.append(1 + longest[state])
        return max(lengths)

    learner = PotentialLearner(Setting.unweighted(n, 99, k, "ejr+"), Random(0), proof)
    length = play(learner, {})
    assert length == value if n == k else length <= value


@pytest.mark.parametrize("feedback", FIND)
def test_the_learner_keeps_its_bound_when_candidates_return_or_start_approved(feedback):
    build = partial(LEARNERS[feedback], proof=found(feedback, 2, 3))
    assert worst_rejections(build, feedback, "ejr+", k=2, n=2, m=5) == 3


@pytest.mark.parametrize("feedback", FIND)
def test_the_learner_refuses_another_game_and_an_impossible_reply(feedback):
    build = partial(LEARNERS[feedback], rng=Random(0), proof=found(feedback, 2, 3))
    with pytest.raises(InputError, match="k = 2"):
        build(Setting.unweighted(2, 9, 3, "ejr+"))
    with pytest.raises(InputError, match="Hare"):
        build(Setting.unweighted(2, 9, 2, "ejr+", "droop"))
    learner = build(Setting.unweighted(2, 9, 2, "ejr+"))
    with pytest.raises(OracleError):
        for c in range(2, 6):
            learner.observe(Violation(1, c, frozenset({0})) if feedback == "full" else Returned(c))
