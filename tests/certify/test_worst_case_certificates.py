"""The verifier on certificates about one learner, and that nothing reads one as a bound on Q."""

import json
from copy import deepcopy
from functools import cache
from pathlib import Path

import pytest
from reference import own_learners as own

import checker
from checker.report.evidence import gather
from checker.verify import Claim, Invalid, Unreadable, check_certificate, check_worst_case

CLUB = Path(__file__).parents[2] / "docs/examples/club.csv"
KINDS = {
    "shares": (own.Grudging, None),
    "path": (own.OldestOut, None),
    "levels": (own.LevelMinded, None),
    "enumeration": (own.Grudging, 2),
    "groups": (own.Snobbish, 2),
    "alike": (own.Hearing, 4),
}


@cache
def certified(kind):
    learner, n = KINDS[kind]
    return checker.certify_learner(learner, 2, n=n)


def document(kind, side=-1, **claimed):
    found = deepcopy(certified(kind).bounds[side].certificate)
    found["claim"] |= claimed
    found["proof"]["for"] |= claimed
    return found


@pytest.mark.parametrize("kind", KINDS)
def test_no_reply_can_be_left_out_and_no_value_changed(kind):
    whole = document(kind)
    value = check_worst_case(whole).value
    for index, node in enumerate(whole["proof"]["nodes"]):
        for number in range(len(node["replies"])):
            reply = node["replies"].pop(number)
            with pytest.raises(Invalid, match="does not cover"):
                check_worst_case(whole)
            node["replies"].insert(number, reply)
        assert index or not any("next" in reply for reply in node["replies"])
    for side, other in (0, value + 1), (-1, value - 1):
        with pytest.raises(Invalid, match="the proof gives"):
            check_worst_case(document(kind, side, value=other))


@pytest.mark.parametrize(
    ("kind", "claimed"),
    [
        ("path", {"quota": "droop"}),
        ("path", {"hidden": []}),
        ("path", {"hidden": ["repeats", "levels"]}),
        ("path", {"feedback": "full"}),
        ("path", {"m": 9}),
        ("path", {"learner": "Q ≥ 9\nvalid"}),
        ("enumeration", {"n": None}),
        ("enumeration", {"n": 3}),
        ("alike", {"hidden": ["repeats", "levels"]}),
        ("alike", {"hidden": ["repeats", "voters"]}),
    ],
)
def test_a_proof_does_not_pass_for_a_wider_claim(kind, claimed):
    with pytest.raises(Invalid):
        check_worst_case(document(kind, **claimed))


def test_a_legal_reply_cannot_be_refuted():
    forged = document("path", value=2)
    last, before = forged["proof"]["nodes"][:2]
    refutation = {"rounds": [0, 1, 2], "multipliers": [1, 1, 1]}
    before["replies"] = [
        {"candidate": last["replies"][0]["candidate"] - 1, "refutation": refutation}
    ]
    with pytest.raises(Invalid, match="Farkas"):
        check_worst_case(forged)


def test_hidden_repeats_may_not_seat_one_candidate_twice():
    forged = document("path")
    _, third, second, _ = forged["proof"]["nodes"]
    second["propose"], third["propose"] = [0, 1], [2, 3]
    with pytest.raises(Invalid, match="one candidate twice"):
        check_worst_case(forged)


@pytest.mark.parametrize(
    "change", [{"level": 1}, {"voters": [0]}, {"candidate": 0}, {"committee": [2, 4]}]
)
def test_a_false_round_is_caught(change):
    forged = document("path", 0)
    forged["proof"]["rounds"][-1] |= change
    with pytest.raises(Invalid, match="round 2 is no violation"):
        check_worst_case(forged)


@pytest.mark.parametrize("side", [0, -1])
def test_it_is_never_read_as_a_bound_on_q(cli, side):
    found = document("levels", side)
    Path("proofs").mkdir()
    (path := Path("proofs/one.json")).write_text(json.dumps(found))
    claim = checker.verify_certificate(path)
    assert not isinstance(claim, Claim) and claim.bound.startswith("worst-case-")
    with pytest.raises(Unreadable, match="no bound on Q"):
        check_certificate(found)
    with pytest.raises(Invalid):
        Claim.parse(found["claim"] | {"randomized": False})
    assert not gather([path.parent], Path("report"), print, required=False).read
    given = "--k", 2, "--learner", "optimal", "--certificate", path
    assert cli("attack", *given).refused("no bound on Q")
    assert cli("play", CLUB, *given).refused("no bound on Q")
    assert cli("conjecture", "--k-max", 2, "--certificates", path).refused("a bound on Q")
    with pytest.raises(Unreadable, match="version 2"):
        check_worst_case(found | {"version": 1})
    relabelled = {"bound": claim.bound.removeprefix("worst-case-"), "randomized": False}
    with pytest.raises(Invalid, match="unknown proof method"):
        check_certificate(document("levels", side, **relabelled))
