"""The searches, their symmetries and their ceilings, against brute force."""

from random import Random

import pytest
from reference.worst_case import worst_rejections

from checker import Learner, LearnerError, Setting
from checker.attack import attack
from checker.attack.branching import BranchingSearch
from checker.attack.pav_ceiling import PavCeiling
from checker.encodings.learners.retention_attack import find_retention_attack
from checker.game import Problem
from checker.game.clock import Clock
from checker.game.players import named_learner
from checker.game.solving.once import solved
from checker.play.learners import Branching, Retention, WitnessPav
from checker.play.referee import replay
from checker.rules import Rules

ENGINES = ["sat", "cpsat"]
TINY = [(1, 2, 3), (2, 1, 4), (2, 2, 3), (2, 2, 4), (2, 3, 3), (3, 2, 4)]


def black_box(learner):
    return type("BlackBox", (learner,), {})


class Superstitious(Retention):
    """Retention, except that it wastes two rounds when it hears of the last candidate first."""

    stall = 0

    def observe(self, reply):
        if reply.candidate == self.setting.m - 1 and not self.retained and self.stall < 2:
            self.stall += 1
        else:
            super().observe(reply)


class Nosy(WitnessPav):
    """Ignores its first reply if the group is larger than the level needs."""

    first = True

    def observe(self, reply):
        first, self.first = self.first, False
        if not (first and reply.level == 1 and len(reply.voters) == 2):
            super().observe(reply)


class Lazy(Learner):
    """Keeps its state in a generator, which cannot be copied."""

    def __init__(self, setting, rng):
        from itertools import combinations

        self.committees = combinations(range(setting.m), setting.k)

    def propose(self):
        return next(self.committees)

    def observe(self, reply):
        pass


def checked(learner, *arguments, **options):
    result = attack(learner, *arguments, **options)
    replay(result.profile, result.transcript, named_learner(learner))
    return result


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize(
    "learner", ["retention", "witness-pav", "branching", "optimal", Superstitious, Nosy, Lazy]
)
def test_the_maximum_is_that_of_brute_force(learner, axiom):
    spec = named_learner(learner)
    for k, n, m in TINY:
        expected = worst_rejections(spec.build, spec.feedback, axiom, k, n, m)
        for engine in ENGINES:
            result = checked(learner, k, axiom, n, m, engine=engine)
            assert (result.rejections, result.optimal) == (expected, True), (k, n, m, engine)


@pytest.mark.parametrize(
    ("learner", "axiom", "size"),
    [
        (Retention, "pjr+", (3, 3, 6)),
        (Retention, "ejr+", (3, 3, 5)),
        (Retention, "ejr+", (3, 4, 5)),
        (Retention, "ejr+", (2, 3, 6)),
        (WitnessPav, "ejr+", (2, 4, 5)),
        (WitnessPav, "ejr+", (3, 3, 5)),
        (WitnessPav, "pjr+", (3, 3, 5)),
        (Branching, "ejr+", (2, 2, 5)),
        (Branching, "pjr+", (2, 2, 6)),
    ],
)
def test_symmetries_and_models_lose_nothing_against_the_black_box(learner, axiom, size):
    k, n, m = size
    plain, clever = checked(black_box(learner), k, axiom, n, m), checked(learner, k, axiom, n, m)
    assert plain.optimal and clever.optimal and not plain.every_m
    assert plain.rejections == clever.rejections


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
def test_the_retention_model_alone_is_exact(axiom, engine):
    for k, n, m in [*TINY, (3, 3, 4), (2, 2, 5)]:
        worst, rules = worst_rejections(Retention, "cand", axiom, k, n, m), Rules(axiom, k, n)
        assert find_retention_attack(rules, m, worst, engine)
        assert not find_retention_attack(rules, m, worst + 1, engine)


def test_a_learner_that_reads_labels_or_loose_groups_is_caught():
    assert checked(Superstitious, 2, "pjr+").rejections == 4
    assert checked(Nosy, 2, "pjr+", 2, 5).rejections > checked(WitnessPav, 2, "pjr+").rejections


@pytest.mark.parametrize(
    ("learner", "k", "axiom", "feedback", "worst"),
    [
        ("retention", 5, "pjr+", None, 5),
        ("retention", 3, "ejr+", None, 4),
        ("witness-pav", 2, "ejr+", None, 3),
        ("witness-pav", 3, "ejr+", None, 6),
        ("optimal", 3, "ejr+", "full", 6),
        ("optimal", 3, "ejr+", "cand", 7),
        ("optimal", 3, "pjr+", "cand", 3),
    ],
)
def test_worst_cases_for_every_m(learner, k, axiom, feedback, worst):
    result = attack(learner, k, axiom, feedback=feedback)
    assert (result.rejections, result.optimal, result.every_m, result.n) == (worst, True, True, k)


@pytest.mark.parametrize("learner", ["retention", "witness-pav", "branching"])
def test_too_few_candidates_make_no_claim_about_more(learner):
    few = attack(learner, 2, "ejr+", 2, 3)
    assert few.optimal and not few.every_m
    assert few.rejections < attack(learner, 2, "ejr+", 2, 5).rejections


def test_the_ceilings_hold_and_can_be_met():
    for k, n, m in (2, 2, 5), (2, 3, 5), (3, 2, 6):
        ceiling = PavCeiling(n, k)
        list(ceiling.prepare())
        worst = attack(black_box(WitnessPav), k, "ejr+", n, m + 1).rejections
        assert ceiling.of({}, frozenset(range(k))) == worst
    search = BranchingSearch(Setting.unweighted(2, 5, 2, "ejr+"), Clock(60))
    rng = Random(0)
    values = [search.value(tuple(rng.randrange(4) for _ in range(5))) for _ in range(3000)]
    assert max(values) == attack(black_box(Branching), 2, "ejr+", 2, 5).rejections
    assert max(values) <= search.ceiling()


@pytest.mark.parametrize("learner", ["witness-pav", "branching", black_box(WitnessPav)])
def test_no_time_still_gives_what_the_certified_oracle_forces(learner):
    result = checked(learner, 3, "ejr+", time_limit=0)
    value = solved(Problem("ejr+", result.transcript.feedback, 3)).lower
    assert result.rejections >= result.certified >= value
    assert not result.optimal or learner == "witness-pav"  # Its ceiling takes one turn.


def test_a_learner_whose_state_never_recurs_is_cut_off_and_has_no_worst_case():
    class Counting(Retention):
        heard = 0

        def observe(self, reply):
            self.heard += 1

    result = attack(Counting, 2, "pjr+", max_rounds=50)
    assert (result.rejections, result.outcome, result.optimal) == (50, "unfinished", False)


def test_a_learner_that_is_not_deterministic_is_refused():
    rng = Random(0)

    class Fickle(Learner):
        def propose(self):
            return rng.sample(range(self.setting.m), self.setting.k)

        def observe(self, reply):
            pass

    with pytest.raises(LearnerError, match="not deterministic"):
        attack(Fickle, 2)
