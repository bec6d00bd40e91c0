"""PJR and EJR, against their definitions and against abcvoting."""

import json
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from reference import axioms as reference

from checker import check
from checker.elections.axioms import Audit
from checker.elections.cohesive_search import Approvals
from checker.elections.profile import Profile
from checker.elections.quota import Quota
from checker.encodings.committees import cohesive_ilp

# Everyone approves 2 and one member. They would be cohesive only if they shared a second candidate.
SPLIT = [{0, 2, 3}, {1, 2, 4}]


def violations(ballots, committee, axiom, weights, quota):
    """Every (level, group), from the definitions of Aziz et al. and Sánchez-Fernández et al."""
    for group in reference.groups(range(len(ballots))):
        approvals, weight = [ballots[i] for i in group], sum(weights[i] for i in group)
        if axiom == "pjr":
            represented = len(committee & set.union(*approvals))
        else:
            represented = max(len(committee & ballot) for ballot in approvals)
        for level in range(
            represented + 1, min(len(committee), len(set.intersection(*approvals))) + 1
        ):
            if weight > level * quota.value or (weight == level * quota.value and not quota.strict):
                yield level, group


def elections(count, seed):
    """Most voters approve one member and many others, so that the implications often fall short."""
    rng = Random(seed)
    for _ in range(count):
        n, k, others = rng.randint(2, 8), rng.randint(2, 4), rng.randint(2, 4)
        seats = rng.randint(1, k)
        ballots = [
            {rng.randrange(seats) for _ in range(rng.choice([1, 1, 1, 1, 2, 0]))}
            | {c for c in range(k, k + others) if rng.random() < (0.9 if c == k else 0.4)}
            for _ in range(n)
        ]
        draw = rng.choice([[1], [1, 2, Fraction(1, 3)], [2**60 - 1, 2**60, 2**60 + 1]])
        yield ballots, k + others, [rng.choice(draw) for _ in ballots], set(range(k))


@pytest.mark.parametrize("method", ["fast", "ilp"])
@pytest.mark.parametrize("axiom", ["pjr", "ejr"])
def test_the_verdict_matches_the_definition(axiom, method):
    seen = Counter()
    for number, (ballots, m, weights, committee) in enumerate(elections(200, 0)):
        options = {"weights": weights, "m": m, "quota": ["hare", "droop", weights[0]][number % 3]}
        verdict = check(ballots, committee, axiom, method=method, **options)[axiom]
        expected = set(violations(ballots, committee, axiom, weights, verdict.quota))
        assert verdict.satisfied == (not expected)
        if found := verdict.violation:
            assert (found.level, found.voters) in expected and len(found.shared) == found.level
            assert found.candidate in set(found.shared) - committee
            assert all(set(found.shared) <= ballots[voter] for voter in found.voters)
        jr, plus = (bool(check(ballots, committee, a, **options)) for a in ("jr", f"{axiom}+"))
        seen[jr, verdict.satisfied, plus] += 1
    assert seen[True, True, False] >= 5 and seen[True, False, False] >= 5 and len(seen) == 4


def test_the_verdict_matches_abcvoting():
    properties = pytest.importorskip("abcvoting.properties")
    preferences = pytest.importorskip("abcvoting.preferences")

    seen = set()
    for ballots, m, _, committee in elections(300, 1):
        profile = preferences.Profile(m)
        profile.add_voters(ballots)
        theirs = [properties.check_JR(profile, committee)]
        for test in properties.check_PJR, properties.check_EJR:
            theirs.append(test(profile, committee, algorithm="brute-force"))
        assert [check(profile, committee, a).satisfied for a in ("jr", "pjr", "ejr")] == theirs
        seen.add(tuple(theirs))
    assert len(seen) == 4


@pytest.mark.parametrize("axiom", ["pjr", "ejr"])
@pytest.mark.parametrize("excess", [-1, 0, 1])
def test_one_part_in_a_quintillion_decides(axiom, excess):
    ballots, weights = [{0, 3, 4}, {1, 2}], [2**61 + excess, 2**60]
    assert check(ballots, {0, 1, 2}, axiom, weights=weights, method="ilp").satisfied == (excess < 0)


def test_the_search_finds_a_heavy_set_exactly_if_there_is_one():
    rng, seen = Random(2), set()
    for _ in range(150):
        profile = Profile.of([rng.sample(range(9), rng.randint(3, 6)) for _ in range(12)], 9)
        audit = Audit(profile, range(4), "ejr+", Quota(rng.choice([Fraction(1, 2), 1])))
        for level in range(1, 5):
            short = [b for b in profile.ballots if len(b & audit.committee) < level]
            heavy = [
                set(shared)
                for shared in combinations(range(9), level)
                if sum(set(shared) <= b for b in short) >= level * audit.quota.value
            ]
            found = Approvals(profile, audit).heavy_set(level, lambda: None)
            assert found in heavy if found else not heavy
            seen.add((level, bool(found)))
    assert {(4, True), (4, False)} <= seen


def test_the_implications_need_no_solver(monkeypatch):
    monkeypatch.delattr(cohesive_ilp, "find_violation")
    assert check(SPLIT, {0, 2}, "ejr", time_limit=0)
    assert check(SPLIT, {0, 3}, "pjr", time_limit=0)["pjr"].violation.level == 1


def test_a_hard_level_does_not_hide_a_violation(monkeypatch):
    def violation(program, tick, solve=cohesive_ilp._Program.violation):
        while program.level == 1:
            tick()
        return solve(program, tick)

    monkeypatch.setattr(cohesive_ilp, "FIRST_SLICE", 0.05)
    monkeypatch.setattr(cohesive_ilp._Program, "violation", violation)
    assert check([{0, 2, 3}], {0, 1}, "ejr", method="ilp")["ejr"].violation.level == 2
    assert check(SPLIT, {0, 1}, "ejr", method="ilp", time_limit=0.3)["ejr"].open_levels[0] == 1


def test_the_command_tells_holds_fails_and_undecided_apart(cli):
    def run(ballots, *options):
        Path("e.json").write_text(
            json.dumps({"version": 1, "m": 5, "profile": list(map(list, ballots))})
        )
        return cli("check", "e.json", "--committee", "0,1", "--axiom", "EJR", *options)

    holds, undecided = run(SPLIT), run(SPLIT, "--time-limit", 0)
    assert holds.status == 0 and "EJR holds." in holds.out and "Margin" not in holds.out
    assert undecided.status == 3 and "undecided" in undecided.out and "holds" not in undecided.out
    [row] = run(SPLIT, "--time-limit", 0, "--json").json["results"]
    assert (row["satisfied"], row["violation"], row["open_levels"]) == (None, None, [2])
    result = check(SPLIT, {0, 1}, "ejr", time_limit=0)
    assert result.satisfied is None and not result and not result["ejr"]
    fails = run([{0, 2, 3}, {1, 2, 3}], "--json")
    expected = {"level": 2, "candidate": "2", "weight": 2, "shared": ["2", "3"]}
    assert fails.status == 1 and fails.json["results"][0]["violation"] == expected
    assert cli("game", "--k", 2, "--axiom", "ejr").refused("invalid choice")
