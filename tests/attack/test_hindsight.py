"""The hindsight model against brute force, and the endless plays that it finds."""

from itertools import product
from random import Random

import pytest
from reference import own_learners as own
from reference.axioms import violations

from checker import LearnerError, run_learner
from checker.attack import attack
from checker.attack.hindsight.periods import Pattern, pattern_of
from checker.encodings.learners.hindsight import Hindsight, Period, find_supports
from checker.export import export
from checker.play.referee import replay
from checker.rules import Rules

ENGINES = ["sat", "cpsat"]
OLDEST = "reference.own_learners:OldestOut"


def rejected(supports, proposals, rules):
    """By the definition. Negative numbers fill the other seats."""
    ballots = [{c for c, s in enumerate(supports) if s >> i & 1} for i in range(rules.n)]
    committees = ([*p, *range(len(p) - rules.k, 0)] for p in proposals)
    return all(
        any(c == t for _, c, _ in violations(ballots, committee, rules.axiom))
        for t, committee in enumerate(committees)
    )


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize(("k", "n", "rounds"), [(1, 2, 2), (2, 2, 4), (2, 3, 3), (3, 2, 5)])
def test_the_model_agrees_with_brute_force(axiom, k, n, rounds):
    rng, rules, answers = Random(0), Rules(axiom, k, n), set()
    for trial in range(8):
        proposals = [
            frozenset(rng.sample(range(t), min(t, k - (trial % 2 and rng.random() < 0.7))))
            for t in range(rounds)
        ]
        every = [
            s for s in product(range(1, 1 << n), repeat=rounds) if rejected(s, proposals, rules)
        ]
        fixed = [rng.randrange(1, 1 << n) | 1 | (n == 3) << 1]
        for engine, start in product(ENGINES, ([], fixed)):
            found = find_supports(Hindsight(rules, proposals, start), engine)
            assert bool(found) == any(list(s[: len(start)]) == start for s in every)
            assert not found or tuple(found) in every
            answers.add(bool(found))
    assert answers == {True, False}


@pytest.mark.parametrize("engine", ENGINES)
def test_a_period_rotates_the_voters(engine):
    rules = Rules("ejr+", 6, 6)
    proposals = [frozenset(range(max(t - 6, 0), t)) for t in range(9)]
    found = find_supports(Hindsight(rules, proposals, (), Period(0, 3, 6)), engine)
    assert rejected(found, proposals, rules)
    assert found[3:] == [(s << 1 | s >> 5) & 63 for s in found[:-3]]
    assert not find_supports(Hindsight(rules, proposals, (), Period(0, 3, 1)), engine)


def test_patterns():
    window = [frozenset(range(max(t - 3, 0), t)) for t in range(60)]
    assert pattern_of(window) == Pattern(start=3, length=1, lasting=0, stay=3)
    keeps_first = [p | {0} if t else p for t, p in enumerate(window)]
    assert pattern_of(keeps_first).lasting == 1
    rng = Random(0)
    assert pattern_of([frozenset(rng.sample(sorted(p), len(p) // 2)) for p in window]) is None


@pytest.mark.parametrize("engine", ENGINES)
def test_the_longest_fresh_play_is_found_and_is_no_guarantee(cli, engine):
    arguments = "--k", 3, "--learner", OLDEST, "--engine", engine, "--max-rounds", 8
    found = cli("attack", *arguments, "--time-limit", 1.5, "--json").json
    assert (found["rejections"], found["longest_fresh"], found["optimal"]) == (7, 7, False)


@pytest.mark.parametrize(("k", "engine"), [(6, "sat"), (6, "cpsat"), (7, "sat"), (20, "sat")])
def test_oldest_out_is_endless_and_play_shows_the_loop(cli, k, engine):
    arguments = "--k", k, "--learner", OLDEST, "--engine", engine, "--time-limit", 60
    found = cli("attack", *arguments, "--json").json
    assert (found["outcome"], found["optimal"]) == ("endless", False)
    cycle = found["rounds"][found["loop_start"] :]
    learner = own.OldestOut(type("Setting", (), {"k": k}), None)
    for each in found["rounds"] + cycle + cycle:
        assert sorted(learner.propose()) == each["committee"]
        group = [set(found["profile"][voter]) for voter in each["voters"]]
        assert len(group) >= each["level"] and each["candidate"] not in each["committee"]
        assert all(
            each["candidate"] in b and len(b & {*each["committee"]}) < each["level"] for b in group
        )
        learner.members.append(each["candidate"])
    played = cli("play", found["written"], "--learner", OLDEST)
    assert played.status == 1 and "repeat for ever" in played.out
    replayed = cli("play", found["written"], "--replay", "--learner", OLDEST, "--json")
    assert (replayed.json["outcome"], replayed.json["loop_start"]) == (
        "endless",
        found["loop_start"],
    )
    assert cli("play", found["written"], "--replay", "--json").json["outcome"] == "unfinished"
    assert run_learner(found["written"], learner="witness-pav").accepted


def test_only_a_state_that_recurs_is_endless():
    slow = attack(own.RoundRobin, 6)
    assert slow.outcome == "endless" and (slow.rejections - slow.loop_start) % 30 == 0
    never = attack(own.Counting, 6, max_rounds=400)
    assert (never.outcome, never.rejections) == ("unfinished", 400)


def test_a_learner_that_notices_old_candidates_gets_fresh_ones_past_the_default_m():
    class Wary(own.Spiteful):
        def observe(self, reply):
            self.had.add(-len(self.had))  # So its state never recurs.
            super().observe(reply)

    result = attack(Wary, 6, max_rounds=300)
    assert result.rejections == 300
    replay(result.profile, result.transcript, Wary)
    assert attack(Wary, 6, m=20, time_limit=0.5).m == 20


def test_the_default_m_does_not_end_the_tree_search():
    class Patient(own.Hearing):
        """Wastes its first 20 fresh candidates, and wakes up at one that it has heard before."""

        heard = frozenset()

        def observe(self, reply):
            if reply.candidate in self.heard or len(self.heard) >= 20:
                super().observe(reply)
            self.heard |= {reply.candidate}

    assert attack(Patient, 1, max_rounds=21).rejections == 21


def test_a_crash_counts_only_after_replies_that_some_election_gives():
    class Trusting(own.Counting):
        def observe(self, reply):
            super().observe(reply)
            assert self.heard <= self.most

    Trusting.most = 3
    assert attack(Trusting, 2, m=6).rejections == 3
    Trusting.most = 2
    with pytest.raises(LearnerError, match="round 3: observe"):
        attack(Trusting, 2, m=6)


def test_a_short_play_is_never_given_an_impossible_reply():
    heard = []

    class Listening(own.Counting):
        def observe(self, reply):
            super().observe(reply)
            heard.append(self.heard)

    assert attack(Listening, 2, "pjr+", m=6).rejections == max(heard) == 2


def test_under_droop_witness_pav_loops(cli):
    found = cli("attack", "--k", 3, "--learner", "witness-pav", "--quota", "droop", "--json").json
    assert (found["outcome"], found["n"]) == ("endless", 7)
    again = cli("play", found["written"], "--learner", "witness-pav", "--quota", "droop", "--json")
    assert again.json["outcome"] == "endless"


@pytest.mark.parametrize(("rejections", "possible"), [(7, True), (8, False)])
def test_the_export_of_a_users_learner(rejections, possible):
    from pysat.formula import CNF
    from pysat.solvers import Solver

    text = export("hindsight", learner=OLDEST, k=3, rejections=rejections).text
    with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
        assert solver.solve() == possible
