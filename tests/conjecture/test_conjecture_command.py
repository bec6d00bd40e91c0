import json
from fractions import Fraction
from pathlib import Path

import pytest

from checker import bounds, conjecture
from checker.conjecture import table
from checker.elections.formats.instance import parse
from checker.game import Bound, Problem, solve
from checker.game.certificates.archive import save
from checker.game.solving import interval
from checker.play.referee import replay

LEARNERS = '''
import random

from checker.play.learners import RandomDeletion, WitnessPav


class Chatty(RandomDeletion):
    def observe(self, reply):
        print("heard", reply)
        super().observe(reply)


class Undeclared(RandomDeletion):
    randomized = False

    def __init__(self, setting, rng):
        super().__init__(setting, rng)
        self.rng = random.Random(rng.random())


class SmallOnly(WitnessPav):
    """Ignores every reply if there are few candidates, which the pool never shows."""

    def observe(self, reply):
        if self.setting.m > 50:
            super().observe(reply)


class SmallOnlyAtRandom(SmallOnly):
    randomized = True


class Broken(WitnessPav):
    def propose(self):
        return []
'''


@pytest.fixture
def hunt(cli):
    Path("claimants.py").write_text(LEARNERS)

    def run(learner, slope, *options):
        return cli("conjecture", "--learner", learner, "--slope", slope, "--json", *options)

    return run


def test_the_table(cli):
    rows = cli("conjecture", "--k-max", 6, "--recompute", "--json").json["rows"]
    assert [row["lower"] for row in rows] == [1, 3, 6, 9, 13, 17]
    assert [row["upper"] for row in rows] == [1, 3, 6, 33, 57, 88]
    assert (rows[3]["lower_ratio"], rows[2]["upper_ratio"]) == ("9/4", 2)
    assert all("planted-pool" in row["lower_from"]["written_proof"] for row in rows)
    assert rows[2]["upper_from"]["written_proof"] is None
    assert "4.3" in rows[5]["upper_from"]["written_proof"]
    assert not list(Path().iterdir())


def test_the_table_uses_the_shipped_certificates_and_says_so(cli):
    run = cli("conjecture", "--k-max", 4, "--json")
    row = run.json["rows"][3]
    assert (row["lower"], row["upper"], row["stored"]) == (9, 9, True)
    assert "shipped certificate ejr-full-k4-upper-9" in run.err


def test_the_table_says_what_is_proved_and_writes_certificates_on_request(cli):
    run = cli("conjecture", "--k-max", 2, "--out", "proofs")
    for words in "No finite computation", "verified now", "rests on", "Wrote 4":
        assert words in run.out
    assert cli("verify", "proofs").status == 0


def test_offered_certificates_improve_a_row_only_if_they_verify(cli, monkeypatch):
    monkeypatch.setattr(table, "QUICK_K", 1)
    _, upper = save(solve(Problem("ejr+", "cand", 2)), Path("found"))
    save(solve(Problem("ejr+", "full", 2, n=3)), Path("found"))  # 2, but only for three voters.
    assert conjecture.rows(2)[1].upper == 6
    assert conjecture.rows(2, ["found"])[1].upper == 3
    upper.write_text(upper.read_text().replace('"value":3', '"value":2'))
    assert cli("conjecture", "--k-max", 2, "--certificates", "found").refused("invalid")


def test_an_offered_oracle_counts_only_if_the_pool_lifts_it(cli, monkeypatch):
    save(solve(Problem("ejr+", "full", 2)), Path("fresh"))
    repeating = solve(Problem("ejr+", "full", 2, 2, 5)).lower_bound
    base, proof = repeating.source
    lifted = Bound.verified(Problem("ejr+", "full", 2), "lower", 3, proof, base)
    Path("repeating.json").write_text(json.dumps(lifted.certificate))
    monkeypatch.setattr(table, "QUICK_K", 0)
    monkeypatch.setattr(
        interval, "lower_by_argument", lambda p: Bound.verified(p, "lower", 0, {"method": "zero"})
    )
    assert conjecture.rows(2, ["repeating.json"])[1].lower == 0
    assert conjecture.rows(2, ["fresh"])[1].lower == 3


@pytest.mark.parametrize(("slope", "k"), [(0, 1), (1, 2), ("3/2", 3), (2, 4), (3, 8), (5, 17)])
def test_the_first_excess(slope, k):
    assert conjecture.first_excess(Fraction(slope)) == k
    assert all(bounds.staircase(j) <= Fraction(slope) * j for j in range(1, k))


def test_a_deterministic_learner_is_refuted_by_a_play_that_replays(hunt):
    run = hunt("witness-pav", "1.5")
    found = run.json["counterexample"]
    assert (run.status, run.json["first_excess"], found["statistical"]) == (1, 3, False)
    election = parse(Path(run.json["written"][0]).read_text())
    [play] = election.transcripts
    assert replay(election.profile, play, "witness-pav").rejections > 1.5 * play.k


def test_a_pool_too_large_to_list_is_saved_as_far_as_it_was_played(hunt, monkeypatch):
    monkeypatch.setattr("checker.conjecture.counterexample.LISTED", 0)
    election = parse(Path(hunt("witness-pav", 1).json["written"][0]).read_text())
    assert len(election.profile.approved()) == 3
    assert replay(election.profile, election.transcripts[0], "witness-pav").rejections == 3


@pytest.mark.parametrize("learner", ["guessing", "claimants:Chatty", "claimants:Undeclared"])
def test_a_randomized_learner_is_refuted_statistically(hunt, learner):
    run = hunt(learner, "5/4", "--time-limit", 10)
    found = run.json["counterexample"]
    assert (found["k"], found["method"], found["statistical"]) == (2, "planted pool", True)
    assert 2.5 < found["sample"]["low"] < Fraction(found["rejections"])
    assert json.loads(Path(run.json["written"][1]).read_text()) == {"version": 1} | found


@pytest.mark.parametrize(
    "options", ["--k-max 1", "--pool --k 1 --plays 5", "--learner witness-pav --slope 1"]
)
def test_every_mode_leads_with_the_answer(cli, options):
    text = " ".join(cli("conjecture", *options.split()).out.split())
    assert text.startswith("Conjecture 6.1 holds") and "Coq has checked the proof" in text
    answer = cli("conjecture", *options.split(), "--json").json["answer"]
    assert "Coq has checked the proof" in answer and "written proof only" in answer


def test_a_counterexample_says_whose_bound_it_refutes(cli):
    text = " ".join(cli("conjecture", "--learner", "witness-pav", "--slope", 1).out.split())
    assert "The learner's bound is refuted" in text and "agrees with the conjecture" in text
    saved = json.loads(Path("checker-out/counterexample-witness-pav-k2.json").read_text())
    assert "bound 1·k for witness-pav, in agreement with Conjecture 6.1" in saved["description"]


def test_the_text_calls_a_sample_statistical(cli):
    text = " ".join(cli("conjecture", "--learner", "random-deletion", "--slope", 1).out.split())
    assert "statistical evidence, not a proof" in text and "is k = 2: 3 > 2" in text


@pytest.mark.parametrize(
    ("name", "statistical"), [("SmallOnly", False), ("SmallOnlyAtRandom", True)]
)
def test_the_solver_finds_what_the_pool_misses(hunt, name, statistical):
    found = hunt(f"claimants:{name}", 3).json["counterexample"]
    assert (found["k"], found["method"], found["statistical"]) == (1, "solver search", statistical)


def test_random_deletion_is_refuted_exactly_where_a_sample_is_too_small(hunt):
    found = hunt("random-deletion", "1.5", "--plays", 1).json["counterexample"]
    assert (found["k"], found["method"], found["statistical"]) == (2, "solver search", False)
    assert Fraction(found["rejections"]) > 3


def test_a_learner_with_nothing_left_to_propose_is_refuted(hunt):
    assert hunt("retention", 5).json["counterexample"]["overflow"]


def test_a_claim_that_holds_at_small_k_survives_there(hunt):
    run = hunt("witness-pav", 3, "--k-max", 2)
    assert (run.status, run.json["tried"], run.json["refuted"]) == (0, [1, 2], False)
    assert run.json["first_excess"] == 8 and not Path("checker-out").exists()


def test_no_time_still_names_the_first_excess(hunt):
    answer = hunt("witness-pav", 2, "--time-limit", 0).json
    assert (answer["tried"], answer["first_excess"]) == ([], 4)


def test_every_randomized_learner_meets_the_bound_of_the_pool(cli):
    run = cli("conjecture", "--pool", "--k", 2, "--plays", 40, "--json")
    trials = run.json["trials"]
    assert [trial["learner"] for trial in trials] == ["random-deletion", "guessing", "label-order"]
    for trial in trials:
        assert Fraction(trial["bound"]) == 3 * (1 - Fraction(2 * 4 * 9, 2 * 10**12))
        assert trial["early"]["low"] < trial["early"]["mean"] == 3 and trial["consistent"]


def test_a_pool_that_leaks_its_labels_is_reported(cli, monkeypatch):
    monkeypatch.setattr("checker.randomized.shuffle.Shuffle._walk", lambda self, x, rounds: x)
    run = cli("conjecture", "--pool", "--k", 2, "--plays", 100, "--learner", "label-order")
    assert run.status == 1 and "CONTRADICTED" in run.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--slope", 2], "together"),
        (["--learner", "branching"], "together"),
        (["--learner", "nobody", "--slope", 2], "no learner"),
        (["--learner", "claimants:Broken", "--slope", 2], "round 1"),
        (["--learner", "branching", "--slope", "nan"], "slope"),
        (["--learner", "branching", "--slope", "-1"], "negative"),
        (["--learner", "branching", "--slope", "1e9"], "slope"),
        (["--k-max", 10**9], "from 1 to"),
        (["--k", 3], "--k does not go"),
        (["--pool", "--m", 5], "needs m from 42"),
        (["--pool", "--k", 10**5], "from 1 to 64"),
        (["--certificates", "missing.json"], "cannot read"),
        (["--certificates", "."], "no certificate"),
    ],
)
def test_bad_input(cli, hunt, options, cause):
    assert cli("conjecture", *options).refused(cause)
