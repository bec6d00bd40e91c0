"""Thresholds, strict leaves and lifts by blocks (docs/proofs/verifier.md), against brute force."""

import random
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import pytest
from reference.axioms import named_violations, pav_score
from reference.minimax import minimax

from checker import rules as search_rules
from checker.game import Problem, solve
from checker.verify import Claim, Invalid, check_certificate
from checker.verify.facts import Rejection
from checker.verify.farkas import check_refutation
from checker.verify.kinds import Kinds
from checker.verify.lifts import follows
from checker.verify.rules import Progression, Rules
from checker.verify.theorems import swaps

GAMES = list(product(["jr", "pjr+", "ejr+"], ["full", "level", "cand"], ["hare", "droop"]))
true_value = cache(minimax)


def claim(n, bound="lower", k=3, quota="hare", axiom="ejr+", feedback="cand", m=None):
    return Claim(axiom, feedback, k, n, m, False, bound, Fraction(1), quota)


def entitled(size, level, k, n, quota):
    return size * (k + 1) > level * n if quota == "droop" else size * k >= level * n


def accepted(certificate):
    try:
        check_certificate(certificate)
    except Invalid:
        return False
    return True


@pytest.mark.parametrize("quota", ["hare", "droop"])
def test_both_statements_of_the_thresholds_are_the_best_that_hold_in_a_class(quota):
    for k, first, step in product(range(1, 7), range(1, 7), range(1, 7)):
        searched = search_rules.Rules("ejr+", k, search_rules.Progression(first, step), quota)
        for level in range(1, k + 1):
            share, strict = Rules("ejr+", quota, k).threshold(level, Progression(first, step))
            assert searched.thresholds[level] == (share, strict)
            least = min(
                Fraction(next(s for s in range(n + 1) if entitled(s, level, k, n, quota)), n)
                for n in range(first, first + 7 * step, step)
            )
            assert least > share if strict else least == share


@pytest.mark.parametrize("quota", ["hare", "droop"])
def test_a_lift_by_blocks_holds_exactly_if_every_group_keeps_its_level(quota):
    outcomes = set()
    for k, blocks, n in product([2, 3, 4], range(1, 7), range(1, 30)):
        sizes = [len(range(block, n, blocks)) for block in range(blocks)]
        expected = all(
            entitled(sum(group), level, k, n, quota)
            for count, level in product(range(1, blocks + 1), range(1, k + 1))
            if entitled(count, level, k, blocks, quota)
            for group in combinations(sizes, count)
        )
        assert follows(claim(n, k=k, quota=quota), claim(blocks, k=k, quota=quota)) == expected
        outcomes.add(expected)
    assert outcomes == {True, False}


@pytest.mark.parametrize("quota", ["hare", "droop"])
def test_a_lift_to_a_class_holds_exactly_if_it_holds_for_each_member(quota):
    for blocks, first, step in product(range(1, 8), [1, 2, 5, 9, 16], [1, 2, 3]):
        base = claim(blocks, quota=quota)
        each = all(follows(claim(first + t * step, quota=quota), base) for t in range(100))
        assert follows(claim(Progression(first, step), quota=quota), base) == each


@pytest.mark.parametrize("bound", ["lower", "upper"])
def test_a_class_lends_its_bound_only_to_its_members(bound):
    base = claim(Progression(4, 3), bound)
    assert [n for n in range(1, 12) if follows(claim(n, bound), base)] == [4, 7, 10]
    assert follows(claim(Progression(7, 6), bound), base)
    assert not follows(claim(Progression(4, 1), bound), base)
    assert follows(claim(None, bound), base) == (bound == "lower")
    assert not follows(claim(Progression(4, 3), "upper"), claim(4, "upper"))


def test_no_lift_goes_against_the_true_values():
    games = [(a, f, 2, n, m, q) for a, f, q in GAMES for n, m in [(1, 4), (2, 5), (3, 4), (4, 3)]]

    def as_claim(axiom, feedback, k, n, m, quota):
        return claim(n, "lower", k, quota, axiom, feedback, m)

    pairs = [(a, b) for a in games for b in games if follows(as_claim(*b), as_claim(*a))]
    assert len(pairs) > 5 * len(games)
    assert all(true_value(*easier) <= true_value(*harder) for easier, harder in pairs)


@pytest.mark.parametrize(
    ("n", "refuted"),
    [(None, False), (Progression(2, 2), False), (Progression(1, 2), True), (5, True)],
)
def test_a_leaf_may_hold_with_equality_only_where_no_group_can_tie(n, refuted):
    """Two disjoint groups at level 1 need exactly half of the voters each."""
    history = [Rejection(0b0, 0, 1), Rejection(0b1, 1, 1)]
    leaf = {"rounds": [0, 1], "multipliers": [1, 1]}
    try:
        check_refutation(claim(n, "upper", 2, feedback="level"), history, leaf)
    except Invalid:
        assert not refuted
    else:
        assert refuted


def test_a_strict_fact_with_no_multiplier_refutes_nothing():
    leaf = {"rounds": [0], "multipliers": [0]}
    with pytest.raises(Invalid):
        check_refutation(claim(None, "upper", 2, "droop"), [Rejection(0, 0, 1)], leaf)


def test_packed_vectors_act_like_lists():
    rng, kinds = random.Random(1), Kinds(4, 16)
    for _ in range(30):
        weights, bound = [rng.randrange(8000) for _ in range(4)], rng.randrange(kinds.capacity)
        below = kinds.below(sum(w * h for w, h in zip(weights, kinds.holding, strict=True)), bound)
        for kind in range(16):
            total = sum(w for token, w in enumerate(weights) if kind >> token & 1)
            assert below >> 16 * kind & 0xFFFF == (total < bound)


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(
    "problem",
    [
        Problem("ejr+", "level", 2, 2, 5),
        Problem("ejr+", "cand", 2, 3, 4, quota="droop"),
        Problem("ejr+", "full", 2, 101),
        Problem("ejr+", "full", 2, 3, quota="droop"),
        Problem("jr", "cand", 2, 3),
    ],
    ids=lambda problem: problem.name,
)
def test_a_proof_moved_to_any_neighbouring_game_proves_nothing_false(problem, side):
    bound, passed = getattr(solve(problem), f"{side}_bound").unlifted(), 0
    for (axiom, feedback, quota), (n, m) in product(GAMES, [(1, 4), (2, 5), (3, 4), (3, 5)]):
        moved = Problem(axiom, feedback, 2, n, m, quota=quota).claim(side, bound.value)
        proof = bound.certificate["proof"]
        lifted = {"method": "lift", "claim": bound.certificate["claim"], "proof": proof}
        for each in proof, lifted:
            if accepted({"version": 2, "claim": moved, "proof": each | {"for": moved}}):
                truth, passed = true_value(axiom, feedback, 2, n, m, quota), passed + 1
                assert bound.value <= truth if side == "lower" else bound.value >= truth, moved
    assert passed or (side == "lower" and problem.m is None)  # Fresh replies need a larger m.


def test_a_class_certificate_does_not_prove_the_ties():
    certificate = solve(Problem("ejr+", "cand", 3, 50)).upper_bound.unlifted().certificate
    for n, holds in (
        ({"first": 1, "step": 3}, True),
        ({"first": 3, "step": 3}, False),
        (None, False),
    ):
        edited = deepcopy(certificate)
        edited["claim"]["n"] = edited["proof"]["for"]["n"] = n
        assert accepted(edited) == holds


def test_version_1_cannot_state_a_droop_claim():
    certificate = solve(Problem("ejr+", "cand", 2, quota="droop")).lower_bound.certificate
    with pytest.raises(Invalid, match="version 2"):
        check_certificate(certificate | {"version": 1})


@pytest.mark.parametrize(
    ("method", "fields"),
    [
        ("pav", {"bound": "upper", "feedback": "full", "value": 6, "quota": "droop"}),
        ("pav", {"bound": "upper", "feedback": "level", "value": 6}),
        ("branching", {"bound": "upper", "value": 254, "quota": "droop"}),
        ("staircase", {"feedback": "full", "value": 3, "axiom": "jr"}),
        ("zero", {"value": 0, "quota": "droop", "randomized": True}),
    ],
)
def test_an_argument_does_not_reach_games_that_its_proof_leaves_out(made, method, fields):
    assert not accepted(made({"method": method}, **fields) | {"version": 2})


@pytest.mark.parametrize(("k", "n"), [(1, 3), (2, 2), (2, 4), (2, 5)])
def test_under_droop_the_mean_swap_gains_what_the_bound_at_that_n_needs(k, n):
    rng, committee = random.Random(2), set(range(k))
    gains = []
    for _ in range(400):
        ballots = [{c for c in range(k + 1) if rng.random() < 0.5} for _ in range(n)]
        if named_violations(ballots, committee, "ejr+", "droop"):
            after = sum(pav_score(ballots, {k, *committee} - {d}) for d in committee) / k
            gains.append(after - pav_score(ballots, committee))
    top = pav_score([committee] * n, committee)
    assert top // min(gains) == swaps(claim(n, "upper", k, "droop"))
