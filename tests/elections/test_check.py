import json
import subprocess
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import checker
from checker import InputError, check, read_election

ROOT = Path(__file__).resolve().parents[2]
CLUB = ROOT / "docs" / "examples" / "club.csv"
SHARED = ROOT.parent / "shared" / "elections"
CASES = json.loads((SHARED / "cases.json").read_text()) if SHARED.is_dir() else []
needs_shared = pytest.mark.skipif(not CASES, reason="the public election files are absent")


@needs_shared
def test_every_public_case():
    read = cache(read_election)
    for case in CASES:
        result = check(read(SHARED / case["file"]), case["committee"])
        found = {verdict.axiom: verdict.satisfied for verdict in result.results}
        assert (result.n, result.m) == (Fraction(case["n"]), case["m"]), case
        assert found == {axiom: case[axiom] for axiom in ("pjr+", "ejr+")}, case


@needs_shared
def test_public_cases_by_the_programs_alone():
    from checker.elections.axioms import Audit
    from checker.encodings.committees.violation_ilp import contenders, find_violation
    from checker.rules import PAPER_AXIOMS

    read, solved = cache(read_election), 0
    for case in CASES:
        if (SHARED / case["file"]).stat().st_size > 50_000:
            continue
        election = read(SHARED / case["file"])
        for axiom in PAPER_AXIOMS:
            audit = Audit(election.profile.merged, election.committee(case["committee"]), axiom)
            if len(contenders(audit)) <= 8:  # Each starts a solver process.
                assert (find_violation(audit) is None) == case[axiom], case
                solved += 1
    assert solved > 50


@needs_shared
@pytest.mark.parametrize(
    "name, kind, n",
    [
        ("00002-00000002.soi", "ranked", 488),
        ("00005-00000002.toi", "ranked", 8980),
        ("Poland_Czestochowa_2020_Grabowka.pb", "cumulative", 201),
        ("US_Stanford_Dataset_Merced_Peoples_Budget_Ballot_2019_vote_rankings.pb", "ranked", 100),
    ],
)
def test_public_rankings_need_top(name, kind, n):
    with pytest.raises(InputError, match=f"these are {kind}"):
        read_election(SHARED / name)
    assert read_election(SHARED / name, top=2).profile.n == n


@pytest.mark.parametrize("method", ["fast", "ilp"])
def test_json_report(cli, method):
    run = cli("check", CLUB, "--committee", "Ada,Ben,Cy", "--method", method, "--group", "--json")
    assert (run.status, run.json["n"], run.json["m"], run.json["k"]) == (1, 9, 6, 3)
    voters = ["v1", "v2", "v3", "v4", "v5", "v6"]
    violation = {"level": 2, "candidate": "Dee", "weight": 6, "voters": voters}
    assert run.json["results"] == [
        {"axiom": "pjr+", "satisfied": True, "violation": None, "margin": 2},
        {"axiom": "ejr+", "satisfied": False, "violation": violation, "margin": 3},
    ]


def test_the_sentence_gives_level_candidate_weight_and_quota(cli):
    run = cli("check", CLUB, "--committee", "ada, BEN", "--committee", "Cy", "--axiom", "EJR+")
    for part in "level 2", "weight 6", "candidate Dee", "at least 6", "quotas up to 3":
        assert part in run.out
    assert "PJR+" not in run.out and "v1" not in run.out


@pytest.mark.parametrize("quota, status", [("hare", 0), ("droop", 0), ("2.001", 0), ("4/2", 1)])
def test_the_verdict_turns_at_the_margin(cli, quota, status):
    arguments = "--committee", "Ada,Ben,Cy", "--axiom", "pjr+", "--quota", quota
    assert cli("check", CLUB, *arguments).status == status


def test_droop_needs_more_than_its_quota():
    assert check([{0}, {1}], {0}, quota="droop")
    assert not check([{0}, {1}], {0}, quota=1)
    assert not check([{0}, {1}, {1}], {0}, quota="droop")


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (("--committee", "Adda"), "did you mean 'Ada'?"),
        (("--committee", "Ada,ada"), "'Ada' twice"),
        (("--committee", ","), "empty"),
        (("--committee", "Ada", "--quota", "0"), "positive"),
        (("--committee", "Ada", "--quota", "-1"), "negative"),
        (("--committee", "Ada", "--quota", "dropp"), "hare, droop"),
        (("--committee", "Ada", "--quota", "1e999999999"), "limit"),
    ],
)
def test_unusable_arguments(cli, arguments, cause):
    assert cli("check", CLUB, *arguments).refused(cause)


def test_unusable_paths(cli):
    assert cli("check", "absent.pb", "--committee", "a").refused("absent.pb: cannot read")
    assert cli("check", ".", "--committee", "a").refused("cannot read")


def test_ids_come_before_names_and_names_may_hold_commas(cli):
    Path("e.pb").write_text(
        "META\nkey;value\nvote_type;approval\nPROJECTS\nproject_id;name\n"
        "01;Park, north\n02;01\n03;Pool\n04;Pool\nVOTES\nvoter_id;vote\n1;01\n"
    )

    def run(committee):
        return cli("check", "e.pb", "--committee", committee, "--json")

    assert run("01").json["committee"] == run("Park, north").json["committee"] == ["01"]
    assert run('"Park, north",03').json["committee"] == ["01", "03"]
    assert "costs" in run("01").err
    assert "another candidate's name" in run("01").err
    assert "another candidate's name" not in run("Park, north").err
    assert run("Pool").refused("use an id: 03, 04")
    assert run("3").refused("(id 03)")


def test_plain_ballots_keep_their_own_labels():
    numbered = check([{1, 3}, {2, 3}], {1, 2})
    assert numbered["pjr+"].satisfied and not numbered.satisfied
    assert (numbered["ejr+"].violation.candidate, numbered["ejr+"].violation.voters) == (3, (0, 1))
    named = check([{"a", "c"}, {"b", "c"}], ["a", "b"], "ejr+")
    assert named["ejr+"].violation.candidate == "c"
    assert check([{0}], [0, 7]).m == 8
    assert check([{"a"}], ["z"], candidates=["a", "z"])["pjr+"].violation.candidate == "a"


@pytest.mark.parametrize("method", ["fast", "ilp"])
def test_floats_are_read_as_the_decimals_they_print_as(method):
    result = check([{0}, {1}, {2}], {0, 1}, weights=[0.1, 0.2, 0.3], method=method)
    assert [verdict.violation.weight for verdict in result.results] == [Fraction(3, 10)] * 2


def test_an_abcvoting_profile_brings_weights_and_names():
    class Profile(list):
        num_cand, cand_names = 4, "abcd"

    voters = [SimpleNamespace(approved={c}, weight=w) for c, w in enumerate([1, 1, 2])]
    result = check(Profile(voters), [0, "b"])
    found = result["pjr+"].violation
    assert (result.n, result.m, found.candidate, found.name) == (4, 4, 2, "c")


@pytest.mark.parametrize(
    "arguments, options, cause",
    [
        (([[1, 0, 1]], [0]), {}, "0s and 1s"),
        ((["ab"], ["a"]), {}, "a ballot must be"),
        (([{0.5}], [0]), {}, "whole numbers"),
        (([{0}], "0"), {}, "committee must be"),
        (([{0}], [0, 0]), {}, "twice"),
        (([{0}], [3]), {"m": 2}, "no candidate '3'"),
        (([{0}], [0], "core"), {}, "axiom"),
        (([{0}], [0]), {"method": "sat"}, "method"),
        (([{0}], [0]), {"weights": {0: 5}}, "weights must be"),
        (([{0}], range(1001)), {}, "limit of 1,000"),
        (([], [0]), {}, "no voters"),
        ((CLUB, ["Ada"]), {"weights": [1]}, "plain ballots"),
    ],
)
def test_unusable_library_input(arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        check(*arguments, **options)


def test_every_public_name_resolves():
    assert all(callable(getattr(checker, name)) for name in checker.__all__)
    assert not hasattr(checker, "absent")


def test_imports_happen_only_on_use():
    script = (
        "import sys, checker\n"
        "assert [name for name in sys.modules if name.startswith('checker')] == ['checker']\n"
        f"checker.check({str(CLUB)!r}, ['Ada'])\n"
        "assert not {'pulp', 'pysat', 'ortools', 'numpy', 'yaml'} & set(sys.modules)\n"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
