import json
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest
from reference import axioms as reference

from checker import bounds
from checker.elections.read import read_election
from checker.paper import claims, values
from checker.paper.adversaries.online import greedy_adversary, staircase_adversary
from checker.paper.checks import asymptotic
from checker.paper.checks.counting import check_staircase_lemma
from checker.paper.checks.example import violations_both_ways
from checker.paper.checks.upper import branching_bound, expected_bound
from checker.paper.example import EXAMPLE
from checker.paper.findings import Refuted
from checker.paper.small import subsets
from checker.play.referee import replay

ROOT = Path(__file__).parents[2]
IDS = (
    "2.5 3.1 3.2 3.3 3.4 4.2 4.3 4.4 4.6 4.7 4.8 5.1 5.2 5.3 5.4 5.5 A.2 A.3 A.4 A.5 A.6 staircase"
)


def one_more_level(adversary_of):
    return lambda k: replace(adversary_of(k), levels=(*adversary_of(k).levels, k))


FALSE_VARIANTS = [
    ("2.5", {"inequalities": [(("cand", False), ("full", False))]}, "ejr-cand-k3 = 7 > "),
    ("2.5", {"inequalities": [(("full", False), ("full", True))]}, "randomized = 1/2"),
    ("3.1", {"lowered_by": 1}, "groups pack"),
    ("3.2", {"lowered_by": 1}, "gets 1 rejections, above 0"),
    ("3.2", {"axiom": "ejr+"}, "k = 2 retention is rejected 3 times"),
    ("3.3", {"raised_by": 1}, "1 of 2"),
    ("3.4", {"axiom": "pjr+"}, "no PJR+ violation"),
    ("4.2", {"factor": Fraction(1001, 1000)}, "the average gain is 1,"),
    ("4.3", {"bound": lambda k: bounds.pav_upper(k) - 1}, "above 0"),
    ("4.3", {"bound": lambda k: 2 * k - 1}, "k = 3 an oracle gets 6"),
    ("4.4", {"raised_by": 1}, "leave no group"),
    ("4.6", {"adversary_of": one_more_level(greedy_adversary)}, "1 of 2"),
    ("4.7", {"extra_copies": 1}, "not admissible"),
    ("4.8", {"constant": Fraction(7, 10)}, "more than k below"),
    ("5.1", {"bound": lambda k: expected_bound(k) - 1}, "above 0"),
    ("5.1", {"bound": lambda k: k}, "random deletion expects"),
    ("5.2", {"raised_by": Fraction(1, 1000)}, "a learner expects 1/2"),
    ("5.3", {"raised_by": 1}, "1 of 2"),
    ("5.4", {"lowered_by": 2}, "can be rejected"),
    ("5.5", {"bound": lambda k: branching_bound(k) - 1}, "above 0"),
    ("5.5", {"constant": Fraction(1, 2)}, "too large"),
    ("A.2", {"runs_of": bounds.explicit_runs}, "k = 5 the longest admissible sequence has 9"),
    ("A.2", {"runs_of": bounds.staircase_runs}, "not admissible"),
    ("A.3", {"lowered_by": 1}, "misjudges"),
    ("A.4", {"printed": Fraction("1.1497")}, "does not begin"),
    ("A.4", {"length": bounds.explicit}, "that the proof builds"),
    ("A.5", {"raised_by": Fraction(1, 10_000)}, "too far short"),
    ("A.6", {"length": lambda k: bounds.greedy(k) + 1}, "which is not ≥"),
    ("staircase", {"adversary_of": one_more_level(staircase_adversary)}, "1 of 2"),
]


def varied(name, **variant):
    claim = claims.find_claim(name)
    return replace(claim, check=partial(claim.check, **variant))


def test_the_whole_paper_holds(cli, monkeypatch, check_claim_once):
    monkeypatch.setattr(claims, "check_claim", check_claim_once)
    run = cli("paper", "--json")
    results = {result["id"]: result for result in run.json["claims"]}
    assert run.status == 0
    assert list(results) == IDS.split()
    assert all(result["holds"] and result["scope"] for result in results.values())
    assert not list(Path().iterdir())
    assert [name for name in results if results[name]["ours"]] == ["staircase"]
    assert [name for name in results if results[name]["asymptotic"]] == ["4.8", "A.4", "A.5", "A.6"]
    for name in ("4.7", "4.8", "5.5", "A.4", "A.5", "staircase"):
        assert "the proof" in results[name]["scope"]
    for name in ("A.4", "A.6", "staircase"):
        assert "with no verdict" in results[name]["scope"]
    for name in ("3.1", "4.2", "4.4", "5.4", "staircase"):
        assert " in all " in results[name]["tightness"]
    assert "(n, m, k) = (2, 4, 2) and 4 approvals" in results["3.4"]["tightness"]
    assert "all 6 committees and their 7 violations" in results["3.4"]["scope"]


@pytest.mark.parametrize(("name", "variant", "reason"), FALSE_VARIANTS)
def test_a_false_variant_is_refuted(name, variant, reason, tmp_path):
    result = claims.check_claim(varied(name, **variant))
    assert (result.holds, result.verdict) == (False, "FAILS")
    assert reason in result.scope
    path = claims.save_counterexample(name, result.counterexample, tmp_path)
    assert json.loads(path.read_text())["version"] == 1


def test_every_claim_has_a_false_variant():
    assert {name for name, _, _ in FALSE_VARIANTS} == {claim.id for claim in claims.CLAIMS}


def test_the_staircase_lemma_can_fail():
    with pytest.raises(Refuted, match="leave no group"):
        check_staircase_lemma(raised_by=1)


def test_the_exact_values_can_refute_a_bound():
    with pytest.raises(Refuted, match=r"Q_full\(3\) is 6, which is not ≥ 7"):
        values.require_lower_bound("a bound", lambda k: 2**k - 1)
    with pytest.raises(Refuted, match=r"Q_cand\(3\) is 7, which is not ≤ 6"):
        values.require_upper_bound("S_k", bounds.staircase, "ejr+", ["full", "cand"])


def test_a_value_that_rests_on_a_theorem_is_no_evidence_for_it():
    with pytest.raises(Refuted, match="the search alone"):
        values.exact_value(values.Problem("ejr+", "full", 2, randomized=True))


def test_the_examples_violations_match_the_reference():
    for committee in (members for members in subsets(4) if len(members) == 2):
        found = {(v.level, v.candidate, v.voters) for v in violations_both_ways(committee, "ejr+")}
        assert found == reference.violations(EXAMPLE.profile.ballots, committee, "ejr+")


def test_a_failed_claim_exits_1_and_saves_an_election_that_replays(cli, monkeypatch):
    monkeypatch.setitem(claims._BY_ID, "3.2", varied("3.2", axiom="ejr+"))
    run = cli("paper", "3.2", "A.3", "--json", "--out", "saved")
    failed, passed = run.json["claims"]
    assert (run.status, failed["holds"], passed["holds"]) == (1, False, True)
    assert failed["counterexample"] in run.err
    election = read_election(failed["counterexample"])
    assert replay(election.profile, election.transcripts[0]).rejections == election.k + 1


def test_a_counterexample_to_the_gain_is_a_real_one(cli, monkeypatch):
    monkeypatch.setitem(claims._BY_ID, "4.2", varied("4.2", factor=Fraction(11, 10)))
    run = cli("paper", "4.2")
    assert (run.status, run.out.split()[:2]) == (1, ["4.2", "FAILS"])
    assert run.out.endswith("1 claim checked: 1 FAILED (4.2).\n")
    election = read_election("checker-out/counterexample-4.2.json")
    [rejected] = replay(election.profile, election.transcripts[0]).rounds
    score = partial(reference.pav_score, election.profile.ballots)
    committee, added = rejected.committee, rejected.violation.candidate
    total = sum(score(committee - {d} | {added}) - score(committee) for d in committee)
    assert total < Fraction(11, 10) * election.profile.n / election.k


def test_one_wrapped_entry_for_each_claim_asked_for_and_then_a_summary(cli):
    entries, summary = cli("paper", "a.4", "Lemma 3.1", "3.1").out.split("\n\n")
    heads = [line for line in entries.splitlines() if not line.startswith(" ")]
    assert [line.split()[:2] for line in heads] == [["A.4", "evidence"], ["3.1", "holds"]]
    assert max(map(len, f"{entries}\n{summary}".splitlines())) <= 100
    assert claims.check_claims("A.4")[0].scope in " ".join(entries.split())
    assert summary.startswith("2 claims checked: no counterexample; 1 holds") and "A.4" in summary


def test_the_derived_inequalities_hold_between_the_sampled_sizes_too(monkeypatch):
    monkeypatch.setattr(asymptotic, "sample_sizes", lambda deep: range(100, 1500, 7))
    assert all(result.holds for result in claims.check_claims(["4.8", "A.5"]))


def test_the_example_answers_to_both_of_its_names(cli):
    by_alias, by_number = cli("paper", "example-4.1", "3.4", "--json").json["claims"]
    assert by_alias == by_number | {"id": "example-4.1"}
    assert claims.find_claim("Example 4.1").id == "example-4.1"


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("4.1", "example-4.1"),
        ("4.5", "4.6"),
        ("6.1", "conjecture command"),
        ("A.1", "A.2"),
        ("2.3", "game"),
        ("9.9", "the ids are 2.5, 3.1"),
        ("", "there is no claim"),
    ],
)
def test_other_ids_get_a_hint_before_anything_runs(cli, name, hint):
    run = cli("paper", "3.1", name)
    assert run.refused(hint)
    assert not run.out


def test_list(cli):
    assert [line.split()[0] for line in cli("paper", "--list").out.splitlines()] == IDS.split()


def test_the_manual_lists_every_claim():
    page = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
    assert all(f"| {name} |" in page for name in IDS.split())


def test_ids_follow_the_papers_counter():
    source = ROOT.parent / "shared/paper.tex"
    if not source.exists():
        pytest.skip("the paper's source is absent")
    claimed = ("theorem", "lemma", "corollary", "proposition", "example", "equation")
    sections, section, number, found = iter("123456A"), "", 0, {}
    for line in source.read_text(encoding="utf-8").splitlines():
        if line.startswith("\\section{"):
            section, number = next(sections), 0
        for kind in (*claimed, "definition", "conjecture"):
            if line.startswith(f"\\begin{{{kind}}}"):
                number += 1
                found[f"{section}.{number}"] = kind
    assert [name for name in found if found[name] in claimed] == IDS.split()[:-1]
    assert {name.lower() for name in found if found[name] not in claimed} == set(claims._NOT_CLAIMS)
    assert found["3.4"] == "example"
