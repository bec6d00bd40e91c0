import gc
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest

from checker import Learner, LearnerError, OracleError, Profile, Violation
from checker.play import referee as referee_module
from checker.play.learners import Retention
from checker.play.loader import load_learner
from checker.play.oracles import FirstViolation, Scripted
from checker.play.referee import referee, replay

PROFILE = Profile.of([{1, 3}, {2, 3}], m=5)


def always(proposal):
    class Fixed(Learner):
        def propose(self):
            return proposal()

        def observe(self, reply):
            pass

    return Fixed


@pytest.mark.parametrize(
    "answer, cause",
    [
        (None, "was accepted, but"),
        (Violation(1, 1, frozenset({0})), "in the committee"),
        (Violation(1, 2, frozenset({0})), "voter 0 does not approve"),
        (Violation(1, 2, frozenset({-1})), "voter -1 does not approve"),
        (Violation(2, 2, frozenset({1})), "too small"),
        (Violation(2, 2, [1, 1]), "too small"),
        (Violation(1, 3, frozenset({0})), "enough for level 1"),
        (Violation(0, 2, frozenset()), "level 0"),
        (Violation(1, 5, frozenset({1})), "no candidate 5"),
        (2, "no Violation"),
    ],
)
def test_a_false_answer_is_caught(answer, cause):
    with pytest.raises(OracleError, match=f"round 1: .*{cause}"):
        referee(PROFILE, 2, "retention", SimpleNamespace(answer=lambda committee: answer))


@pytest.mark.parametrize(
    "proposal, cause",
    [
        (lambda: [0], "size 1, not k = 2"),
        (lambda: [0, 1, 2], "more than k = 2"),
        (count, "more than k = 2"),
        (lambda: [0, 0], "0 twice"),
        (lambda: [0, 5], "outside 0..4"),
        (lambda: [0, 1.0], "whole numbers"),
        (lambda: None, "not None"),
        (lambda: 1 / 0, r"propose\(\) raised ZeroDivisionError"),
        (lambda: (1 / 0 for _ in "ab"), "ZeroDivisionError"),
        (lambda: __import__("sys").exit(3), "SystemExit"),
    ],
)
def test_a_misbehaving_learner_gets_one_line(proposal, cause):
    with pytest.raises(LearnerError, match=f"learner Fixed, round 1: .*{cause}"):
        referee(PROFILE, 2, always(proposal))


def test_a_stubborn_learner_meets_a_limit(monkeypatch):
    stubborn = always(lambda: [0, 4])
    transcript = referee(PROFILE, 2, stubborn, max_rounds=7)
    assert (transcript.outcome, transcript.rejections) == ("unfinished", 7)
    monkeypatch.setattr(referee_module, "MAX_GROUP_ENTRIES", 3)
    assert referee(PROFILE, 2, stubborn).rejections == 4


@pytest.mark.parametrize("model", ["cand", "full"])
def test_only_a_full_witness_learner_can_reach_the_group(model):
    heard = []

    class Listener(Retention):
        feedback = model

        def observe(self, reply):
            heard.append(reply)
            super().observe(reply)

    transcript = referee(PROFILE, 2, Listener)
    assert len(heard) == 2
    for reply, each in zip(heard, transcript.rounds, strict=True):
        if model == "full":
            assert reply == each.violation
        else:
            held = [part for part in gc.get_referents(reply) if not isinstance(part, type)]
            assert held == [each.violation.candidate]


def test_a_script_may_end_early_or_be_continued():
    whole = referee(PROFILE, 2, "branching")
    start = replace(whole, rounds=whole.rounds[:1], outcome="unfinished", accepted=None)
    assert replay(PROFILE, start, "branching") == replay(PROFILE, start) == start
    oracle = Scripted(start.rounds, FirstViolation(PROFILE, "ejr+"))
    assert referee(PROFILE, 2, "branching", oracle).rounds == whole.rounds
    with pytest.raises(OracleError, match="round 2: the script has ended"):
        referee(PROFILE, 2, "branching", Scripted(start.rounds))


def test_replay_rejects_another_profile_learner_or_ending():
    whole = referee(PROFILE, 2, "branching")
    with pytest.raises(OracleError, match="does not approve"):
        replay(Profile.of([{1, 3}, {3}], m=5), whole)
    with pytest.raises(OracleError, match="the learner proposes"):
        replay(PROFILE, whole, "retention")
    with pytest.raises(OracleError, match="was accepted"):
        replay(PROFILE, replace(whole, accepted=frozenset({0, 4})))
    with pytest.raises(OracleError, match="does not end"):
        replay(PROFILE, replace(whole, outcome="overflow", accepted=None), "branching")


def test_the_loader_takes_further_names_and_checks_declarations():
    fixed = always(lambda: [1, 3])
    assert referee(PROFILE, 2, load_learner("extra", {"extra": fixed})).learner == "extra"
    with pytest.raises(LearnerError, match="branching, extra or module:Class"):
        load_learner("absent", {"extra": fixed})
    fixed.feedback = "witness"
    with pytest.raises(LearnerError, match="not full or level or cand"):
        load_learner(fixed)
