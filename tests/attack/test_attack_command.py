"""`attack`, `optimal` in `play`, the library, and the kept table of worst cases."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from reference.axioms import violations

import checker
from checker.attack import table
from checker.play.guarantees import guarantee

ROOT = Path(__file__).parents[2]
CLUB = ROOT / "docs/examples/club.csv"
OWN = """
from checker.play.learners import Retention

class Chatty(Retention):
    def observe(self, reply):
        print("heard", reply)
        super().observe(reply)

class Coins(Retention):
    randomized = True
"""


@pytest.fixture
def own(cli, monkeypatch):
    Path("attacked_learners.py").write_text(OWN)
    monkeypatch.syspath_prepend(Path.cwd())


@pytest.mark.parametrize("engine", ["sat", "cpsat"])
@pytest.mark.parametrize(
    ("learner", "axiom", "worst"),
    [("retention", "pjr+", 3), ("witness-pav", "ejr+", 6), ("optimal", "ejr+", 6)],
)
def test_the_json_is_a_true_play_that_play_and_check_read(cli, learner, axiom, worst, engine):
    run = cli(
        "attack", "--k", 3, "--learner", learner, "--axiom", axiom, "--engine", engine, "--json"
    )
    found = run.json
    assert (run.status, found["rejections"], len(found["rounds"])) == (0, worst, worst)
    assert found["optimal"] and found["scope"] == {"n": 3, "m": None}
    for each in found["rounds"]:
        answer = each["level"], each["candidate"], frozenset(each["voters"])
        assert answer in violations(found["profile"], each["committee"], axiom)
    assert cli("play", found["written"], "--replay", "--learner", learner).status == 0
    committee = ",".join(map(str, found["accepted"]))
    assert cli("check", found["written"], "--committee", committee, "--axiom", axiom).status == 0


def test_a_black_box_is_optimal_only_for_its_m(cli, own):
    run = cli("attack", "--k", 2, "--learner", "attacked_learners:Chatty", "--json")
    assert (run.json["rejections"], run.json["optimal"]) == (2, True)
    assert run.json["scope"] == {"n": 2, "m": 6}


def test_a_seed_fixes_the_coins_of_a_randomized_black_box(cli, own):
    out = cli("attack", "--k", 2, "--learner", "attacked_learners:Coins", "--seed", 4).out
    assert "with its coins fixed by seed 4" in out and "Theorem 5.1 does not apply" in out


def test_the_text_states_the_scope(cli):
    out = cli("attack", "--k", 2, "--learner", "optimal", "--n", 3, "--m", 5, "--out", "a.json").out
    assert (
        "Rejections: 2 " in out
        and "the worst case for n = 3 and m = 5" in out
        and "Wrote a.json" in out
    )
    out = cli("attack", "--k", 3, "--learner", "branching", "--time-limit", 0).out
    assert "is no guarantee. The worst case is at most 377" in out
    assert "overflow" in cli("attack", "--k", 2, "--learner", "retention", "--axiom", "ejr+").out


def test_certificates_from_game_are_played(cli):
    game = cli("game", "--k", 3, "--axiom", "ejr+", "--feedback", "cand", "--json")
    lower, upper = game.json["results"][0]["certificates"]
    both = "--certificate", lower, "--certificate", upper
    run = cli("attack", "--k", 3, "--learner", "optimal", *both, "--oracle", "certified", "--json")
    assert (run.json["rejections"], run.json["feedback"]) == (7, "cand")
    replayed = cli("play", run.json["written"], "--replay", "--learner", "optimal", *both[2:])
    assert replayed.status == 0
    played = cli("play", CLUB, "--k", 3, "--learner", "optimal", *both[2:], "--json").json
    assert played["feedback"] == "cand" and checker.check(CLUB, played["committee"])
    assert cli("play", CLUB, "--k", 3, "--learner", "optimal", *both[:2]).refused("upper-bound")
    assert cli("play", CLUB, "--k", 2, "--learner", "optimal", *both[2:]).refused("for k = 3")
    assert cli("attack", "--k", 3, "--learner", "retention", *both).refused("optimal only")
    assert cli("attack", "--k", 3, "--learner", "witness-pav", *both[:2]).refused("no groups")


def test_random_deletion_reports_an_expectation(cli):
    arguments = "attack", "--k", 3, "--learner", "random-deletion", "--json"
    found = cli(*arguments).json
    assert (found["rejections"], found["expected"], found["optimal"]) == (10, True, True)
    assert cli(*arguments, "--profile", found["written"]).json["rejections"] == 10
    assert cli(*arguments, "--profile", CLUB).json["rejections"] == "7/2"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--k", 21, "--learner", "retention"), "limit of k"),
        (("--k", 3, "--learner", "retention", "--m", 2), "less than k"),
        (("--k", 3, "--learner", "retention", "--n", 10**9), "limit of n"),
        (("--k", 3, "--learner", "nobody"), "optimal or module:Class"),
        (("--k", 3, "--learner", "retention", "--feedback", "full"), "cand feedback"),
        (("--k", 3, "--learner", "retention", "--profile", CLUB), "random-deletion only"),
        (("--k", 3, "--learner", "optimal", "--certificate", "absent.json"), "cannot read"),
        (("--k", 4, "--learner", "retention", "--n", 5, "--oracle", "certified"), "no certified"),
    ],
)
def test_bad_requests_get_one_line(cli, arguments, cause):
    assert cli("attack", *arguments).refused(cause)
    assert not Path("checker-out").exists()


def test_play_points_to_attack_for_the_certified_oracle(cli):
    run = cli("play", CLUB, "--k", 3, "--learner", "retention", "--oracle", "certified")
    assert run.refused("attack --oracle certified")


def test_the_library_solves_verifies_and_attacks():
    game = checker.solve_game(2, "ejr+", "cand")
    assert game.exact and checker.verify_certificate(game.lower_bound).value == 3
    assert checker.solve_game(1, n=1, m=3, randomized=True).upper == Fraction(2, 3)
    forged = json.loads(json.dumps(game.upper_bound.certificate).replace('ue": 3', 'ue": 2'))
    with pytest.raises(checker.InvalidCertificate):
        checker.verify_certificate(forged)
    assert checker.attack_learner("optimal", 2, certificates=[game.upper_bound]).rejections == 3


@pytest.mark.parametrize("row", table.read_table(ROOT), ids=lambda row: Path(row["instance"]).stem)
def test_each_kept_row_replays_through_the_referee(row):
    election, worst = checker.read_election(ROOT / row["instance"]), Fraction(row["rejections"])
    (play,) = checker.replay(election, row["learner"])
    played = play.transcript.k, election.profile.n, election.profile.m, play.transcript.axiom
    assert play.accepted and played == (row["k"], row["n"], row["m"], row["axiom"])
    assert worst <= guarantee(row["learner"], row["axiom"], row["k"]).value
    if not row["expected"]:
        assert play.rejections == worst
    else:
        assert checker.expected_rejections(election, row["k"]) == worst


def test_the_kept_table_is_what_the_search_finds(tmp_path):
    kept = table.read_table(ROOT)
    table.write_table(tmp_path, table.worst_cases(tmp_path))
    found = table.read_table(tmp_path)
    certified = "certificates", "depends_on"
    assert found == [{key: row[key] for key in row if key not in certified} for row in kept]
    assert all((tmp_path / row["instance"]).exists() for row in found)


def test_random_deletion_waits_for_no_oracle_that_it_will_not_meet():
    result = checker.attack_learner("random-deletion", 4, n=2)
    assert result.expected and not result.stored
