"""`certify` against brute force and against the search of the learner as it is."""

import json
from pathlib import Path
from random import Random

import pytest
from reference import own_learners as own
from reference.axioms import violations
from reference.worst_case import worst_rejections

from checker import InputError, certify_learner, replay, verify_certificate
from checker.attack import attack
from checker.attack.table import read_table
from checker.certify import certifier
from checker.certify.best_learner import best_learner
from checker.certify.table import with_certificates
from checker.game import Problem
from checker.game.certificates import stored
from checker.verify import read_certificate

ROOT = Path(__file__).parents[2]
OLDEST = "reference.own_learners:OldestOut"


def test_oldest_out_is_optimal_at_three_seats(cli):
    run = cli("certify", "--k", 3, "--learner", OLDEST, "--out", "proofs", "--json")
    found = run.json
    assert (found["lower"], found["upper"], found["exact"], found["depends_on"]) == (7, 7, True, [])
    assert "7, which is optimal" in run.err and "the recorded strategy" in run.err
    lower, upper = map(verify_certificate, found["certificates"])
    assert (lower.bound, lower.n, upper.n, upper.m) == ("worst-case-lower", 3, None, None)
    verified = cli("verify", "proofs")
    assert verified.status == 0 and verified.out.count("not a bound on Q") == 2
    assert replay(found["elections"][0], OLDEST)[0].rejections == 7
    proof = read_certificate(found["certificates"][0])["proof"]
    for each in proof["rounds"]:
        answer = each["level"], each["candidate"], frozenset(each["voters"])
        assert answer in violations(proof["profile"], each["committee"], "ejr+")


def test_a_shipped_value_of_q_is_verified_before_it_is_quoted(tmp_path, monkeypatch):
    problem, told = Problem("ejr+", "full", 4, n=2), []
    assert best_learner(problem, 6, 0, told.append) == (6, 6, True) and len(told) == 2
    assert str(best_learner(problem, 7, 0, told.append)) == "Q ≤ 6" and len(told) == 3
    for path in stored.FOLDER.glob("ejr-full-k4-n2-*"):
        (tmp_path / path.name).write_text(path.read_text().replace('"value":6', '"value":5'))
    monkeypatch.setattr(stored, "FOLDER", tmp_path)
    with pytest.raises(InputError, match="damaged"):
        best_learner(problem, 6, 0, told.append)


def test_ctrl_c_while_q_is_verified_keeps_the_learners_bounds(monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(certifier, "best_learner", interrupted)
    result = certify_learner(own.OldestOut, 2)
    assert (result.lower, result.upper) == (3, 3) and "optimal" not in str(result)


def test_sentences_fit_a_terminal(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = cli("certify", "--k", 2, "--learner", "retention").out.splitlines()
    assert 50 < max(len(line) for line in lines if not line.startswith("Wrote")) <= 60


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize("learner", [own.OldestOut, own.Grudging, own.Hearing, own.Snobbish])
def test_the_worst_case_is_that_of_brute_force(learner, axiom):
    for k, n, m in (1, 2, 4), (2, 1, 6), (2, 2, 5 + (learner is own.Grudging)):
        result = certify_learner(learner, k, axiom, n)
        assert result.exact and not result.depends_on
        assert result.upper == worst_rejections(learner, learner.feedback, axiom, k, n, m)


@pytest.mark.parametrize(("axiom", "quota"), [("jr", "hare"), ("ejr+", "hare"), ("ejr+", "droop")])
@pytest.mark.parametrize("learner", [own.OldestOut, own.LevelMinded, own.Nosy])
def test_other_games_agree_with_the_search_of_the_learner_itself(learner, axiom, quota):
    result = certify_learner(learner, 2, axiom, range(2, 4), quota=quota)
    for n, case in enumerate(result.cases, 2):
        searched = attack(learner, 2, axiom, n, min(2 + case.lower, 5), quota=quota)
        assert searched.optimal and case.lower == case.upper == searched.rejections
    if learner.feedback != "full":
        everywhere = certify_learner(learner, 2, axiom, quota=quota)
        assert everywhere.exact and everywhere.upper >= result.upper


def test_a_play_may_have_more_candidates_than_a_machine_word_has_bits():
    class Slow(own.Counting):
        def observe(self, reply):
            self.heard += 1
            if self.heard > 70:
                self.members.append(reply.candidate)

    result = certify_learner(Slow, 2, n=4)
    assert (result.lower, result.upper) == (73, 73)


def test_a_large_n_is_certified_by_shares():
    result = certify_learner(own.OldestOut, 3, n=1000)
    assert (result.lower, result.upper) == (4, 4)
    assert {bound.claim.n for bound in result.bounds} == {1000}


@pytest.mark.parametrize(
    ("learner", "hidden"),
    [
        (own.OldestOut, ("repeats",)),
        (own.Grudging, ()),
        (own.Hearing, ("repeats", "voters", "levels")),
        (own.Snobbish, ("repeats", "levels")),
        (own.Nosy, ("repeats", "voters")),
    ],
)
def test_only_what_the_learner_ignores_stays_hidden(learner, hidden):
    assert certify_learner(learner, 2).bounds[-1].claim.hidden == hidden


@pytest.mark.parametrize(
    ("what", "looks"),
    [
        ("names", lambda setting, reply: reply.candidate > 100),
        ("n", lambda setting, reply: setting.n % 5 == 0),
        ("m", lambda setting, reply: setting.m < 10),
    ],
)
def test_a_dependence_is_found_and_said(what, looks, monkeypatch):
    monkeypatch.setattr(certifier, "SECOND_LOOK", 0)

    class Peeking(own.OldestOut):
        def observe(self, reply):
            if not looks(self.setting, reply):
                super().observe(reply)

    result = certify_learner(Peeking, 2)
    assert result.depends_on == (what,) and result.to_dict()["depends_on"] == [what]
    assert "of the recorded strategy only" in str(result) and "Warning" in str(result)


def test_a_bound_that_the_learner_itself_breaks_is_withdrawn():
    class Superstitious(own.OldestOut):
        def observe(self, reply):
            if reply.candidate != self.setting.m - 1:
                super().observe(reply)

    result = certify_learner(Superstitious, 2)
    assert (result.outcome, result.upper) == ("endless", None) and "names" in result.depends_on


def test_a_learner_that_is_never_accepted_gets_no_upper_bound(tmp_path):
    endless = certify_learner(own.OldestOut, 6)
    assert (endless.outcome, endless.upper, endless.exact) == ("endless", None, False)
    endless.save(tmp_path)
    assert replay(endless.elections[0], own.OldestOut)[0].outcome == "endless"
    by_repeats = certify_learner(own.Spiteful, 2)
    assert (by_repeats.outcome, by_repeats.upper) == ("endless", None)
    overflow = certify_learner("retention", 2, "ejr+")
    assert (overflow.outcome, overflow.lower, overflow.upper) == ("overflow", 3, None)
    droop = certify_learner("witness-pav", 3, quota="droop", n=7)
    assert (droop.outcome, droop.upper) == ("endless", None)


def test_a_play_that_was_cut_off_does_not_read_as_a_finite_worst_case(monkeypatch):
    class Counted(own.Counting):
        def observe(self, reply):
            self.heard += 1

    for module in "certifier", "result":
        monkeypatch.setattr(f"checker.certify.{module}.MAX_ROUNDS", 30)
    assert "may never be accepted" in str(certify_learner(Counted, 2))
    assert "`certify`" not in str(attack(Counted, 2, max_rounds=30))


def test_without_time_there_is_a_reason_and_no_upper_bound():
    result = certify_learner(own.OldestOut, 3, time_limit=0)
    assert result.upper is None and "No upper bound is proved" in str(result)
    assert "time limit" in result.to_dict()["results"][0]["reason"]


def test_a_range_prints_a_line_for_each_n(cli):
    arguments = "certify", "--k", 2, "--learner", "reference.own_learners:Hearing", "--n", "2..4"
    found = cli(*arguments, "--json").json
    assert [(row["n"], row["upper"]) for row in found["results"]] == [(2, 3), (3, 2), (4, 3)]
    assert (found["upper"], len(found["certificates"])) == (3, 6)
    result = certify_learner(arguments[4], 2, n=range(2, 5))
    result.save("checker-out")
    assert json.loads(json.dumps(result.to_dict())) == found and len(str(result).splitlines()) == 7


def test_a_learner_that_draws_without_saying_so_is_found_out(monkeypatch):
    monkeypatch.setattr(certifier, "SECOND_LOOK", 0)

    class Undeclared(own.OldestOut):
        def __init__(self, setting, rng):
            super().__init__(setting, rng)
            self.deaf = self.coin(rng) < 0.5

        def observe(self, reply):
            if not self.deaf:
                super().observe(reply)
            self.deaf = False

    Undeclared.coin = staticmethod(lambda rng: rng.random())
    assert certify_learner(Undeclared, 2).depends_on == ("coins",)
    other = Random(0)
    Undeclared.coin = staticmethod(lambda rng: other.random())
    with pytest.raises(InputError, match="not deterministic"):
        certify_learner(Undeclared, 2)


def test_fixed_coins_are_named():
    with pytest.raises(InputError, match="give a seed"):
        certify_learner("random-deletion", 2)
    assert "Theorem 5.1 does not apply" in str(certify_learner(own.Coin, 1, seed=3))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--k", 21, "--learner", "retention"), "limit of k"),
        (("--k", 2, "--learner", "witness-pav", "--n", 31), "limit of n"),
        (("--k", 2, "--learner", "retention", "--n", "5..2"), "values of n"),
        (("--k", 2, "--learner", "retention", "--n", f"1..{10**12}"), "values of n"),
        (("--k", 2, "--learner", "nobody"), "no learner"),
        (("--k", 3, "--learner", "reference.own_learners:Crashing"), "own_learners.py:"),
    ],
)
def test_bad_requests_get_one_line(cli, arguments, cause):
    assert cli("certify", *arguments).refused(cause)
    assert not Path("checker-out").exists()


def test_the_kept_certificates_are_those_of_the_papers_learners(tmp_path):
    kept = [
        row for row in read_table(ROOT) if row.get("certificates") and row["k"] == row["n"] <= 2
    ]
    bare = [row | {"certificates": None, "depends_on": None} for row in kept]
    assert with_certificates(tmp_path, bare) == kept
    for path in (row["certificates"][1] for row in kept):
        found, saved = (
            read_certificate(root / path)["proof"]["nodes"] for root in (tmp_path, ROOT)
        )
        assert [node["propose"] for node in found] == [node["propose"] for node in saved]
