"""`play` and `attack` under JR, level feedback and the Droop quota."""

import json
from dataclasses import astuple
from pathlib import Path
from random import Random

import pytest
from reference.axioms import named_violations

from checker import InputError, Profile, ReturnedAtLevel, attack_learner, run_learner, solve_game
from checker.play.learners import Retention

GAMES = [("jr", "cand", "hare"), ("ejr+", "level", "hare"), ("pjr+", "level", "droop")]
GAMES += [("ejr+", "full", "droop"), ("ejr+", "cand", "droop")]


class Listening(Retention):
    feedback = "level"

    def observe(self, reply):
        assert type(reply) is ReturnedAtLevel and not hasattr(reply, "voters")
        super().observe(reply)


def require_truthful(profile, play):
    for each in play.rounds:
        found = named_violations(profile.ballots, each.committee, play.axiom, play.quota)
        assert astuple(each.violation) in found
    assert not named_violations(profile.ballots, play.accepted, play.axiom, play.quota)


@pytest.mark.parametrize(("axiom", "feedback", "quota"), GAMES)
@pytest.mark.parametrize("n", [4, 7])
def test_the_optimal_learner_stays_within_the_value(axiom, feedback, quota, n):
    rng, rejections = Random(n), []
    for seed in range(15):
        ballots = [[c for c in range(2, 9) if rng.random() < 0.4] for _ in range(n)]
        profile, rules = Profile.of(ballots, 9), {"axiom": axiom, "quota": quota}
        result = run_learner(
            profile, 2, "optimal", feedback=feedback, oracle="random", seed=seed, **rules
        )
        require_truthful(profile, result.transcript)
        rejections.append(result.rejections)
    assert 0 < max(rejections) <= solve_game(2, axiom, feedback, n, quota=quota).upper


@pytest.mark.parametrize(("axiom", "feedback", "quota"), GAMES)
@pytest.mark.parametrize("n", [2, 5])
def test_an_attack_on_it_gets_exactly_the_value(axiom, feedback, quota, n):
    result = attack_learner("optimal", 2, axiom, n, feedback=feedback, quota=quota)
    require_truthful(result.profile, result.transcript)
    assert result.rejections == solve_game(2, axiom, feedback, n, quota=quota).lower


def test_a_level_learner_hears_no_group():
    result = attack_learner(Listening, 2, "pjr+")
    assert (result.rejections, result.transcript.feedback) == (2, "level")


def test_a_droop_play_is_saved_as_one_and_has_no_theorem(cli):
    Path("e.json").write_text(json.dumps({"version": 1, "profile": [[2]] * 2 + [[0]] * 3}))
    command = "play", "e.json", "--k", 2, "--learner", "retention", "--json"
    assert cli(*command).json["rejections"] == 0
    run = cli(*command, "--quota", "droop", "--out", "saved.json").json
    assert (run["rejections"], run["quota"], run["bound"]) == (1, "droop", None)
    assert json.loads(Path("saved.json").read_text())["version"] == 2
    assert cli("play", "saved.json", "--replay", "--json").json["valid"]


@pytest.mark.parametrize(("n", "quota"), [(None, "droop"), (5, "hare")])
def test_a_certificate_is_not_played_where_smaller_groups_count(n, quota):
    bound = solve_game(2, "ejr+", "cand", n).upper_bound
    with pytest.raises(InputError, match="certificate's learner"):
        run_learner([[2], [3], [2], [4]], 2, "optimal", certificate=bound, quota=quota)
