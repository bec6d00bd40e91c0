"""The methods that rest on a written argument, against brute force."""

import random
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import pytest
from reference.axioms import groups, pav_score, violations
from reference.histories import numbers, truthful_play

from checker.verify import Invalid, check_certificate
from checker.verify.theorems import staircase_length

PAV = {"bound": "upper", "feedback": "full"}


@pytest.mark.parametrize(
    ("method", "fields", "value"),
    [
        ("zero", {}, 0),
        *(
            ("staircase", {"feedback": "full", "k": k}, v)
            for k, v in enumerate([1, 3, 6, 9, 13], 1)
        ),
        *(("pav", PAV | {"k": k}, v) for k, v in enumerate([1, 6, 16, 33], 1)),
        ("pav", {"bound": "upper", "k": 3, "randomized": True}, 16),
        ("branching", {"bound": "upper", "k": 1}, 1),
        ("branching", {"bound": "upper", "k": 2}, 254),
        ("committees", {"bound": "upper", "m": 5}, 9),
    ],
)
def test_an_argument_gives_one_value_on_one_side(made, method, fields, value):
    claim = check_certificate(made({"method": method}, **fields, value=value))
    other_side = "upper" if claim.bound == "lower" else "lower"
    for edit in {"value": value - 1}, {"value": value + 1}, {"value": value, "bound": other_side}:
        with pytest.raises(Invalid):
            check_certificate(made({"method": method}, **fields | edit))


@pytest.mark.parametrize(
    ("method", "fields"),
    [
        ("staircase", {"feedback": "full", "value": 3, "axiom": "pjr+"}),
        ("staircase", {"feedback": "full", "value": 3, "n": 3}),
        ("staircase", {"feedback": "full", "value": 3, "m": 3}),
        ("pav", {"bound": "upper", "value": 6}),
        ("committees", {"bound": "upper", "value": -1}),
        ("trust me", {}),
    ],
)
def test_an_argument_outside_its_scope(made, method, fields):
    with pytest.raises(Invalid):
        check_certificate(made({"method": method}, **fields))


def test_a_staircase_leaf_needs_fresh_candidates_and_enough_of_them(made):
    leaf = {"known": 0, "profile": [[], []], "staircase": True}
    proof = {"method": "oracle", "fresh": True, "nodes": [leaf]}
    assert check_certificate(made(proof, n=2, m=9, value=3)).value == 3
    with pytest.raises(Invalid, match="too small"):
        check_certificate(made(proof, n=2, m=8, value=3))
    with pytest.raises(Invalid, match="fresh"):
        fixed = {"fresh": False, "nodes": [leaf | {"known": 2}]}
        check_certificate(made(proof | fixed, n=2, m=2, value=3))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_staircase_is_forced_from_any_known_supporters(k):
    @cache
    def forces(known, rejections):
        """With n = k, by fresh candidates. A candidate is the tuple of its supporters."""
        return rejections == 0 or all(
            any(
                all(sum(voter in seat for seat in committee) < len(group) for voter in group)
                and forces(tuple(sorted([*known, group])), rejections - 1)
                for group in groups(range(k))
            )
            for committee in combinations(known, min(k, len(known)))
        )

    for count in range(4):
        for known in combinations_with_replacement(groups(range(k)), count):
            assert forces(known, staircase_length(k, list(map(len, known))))


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
def test_the_mean_swap_gains_n_over_k_squared_and_no_more_in_the_worst_case(axiom):
    rng, gains = random.Random(13), []
    for k, n in list(product([1, 2, 3], [1, 2, 3, 4])) * 10:
        ballots, play = truthful_play(rng, axiom, k, n, 5, 4)
        for committee, _, c, _ in play:
            after = sum(pav_score(ballots, {c, *committee} - {d}) for d in committee) / k
            gains.append((after - pav_score(ballots, committee)) * k * k / n)
    assert min(gains) == 1


@pytest.mark.parametrize(("k", "n", "m", "swaps"), [(1, 2, 3, 1), (2, 2, 4, 6)])
def test_swaps_reach_an_accepted_committee_within_the_bound(k, n, m, swaps):
    """Branching finds one within that depth, and random deletion within it on average."""
    committees = list(map(frozenset, combinations(range(m), k)))
    for ballots in combinations_with_replacement(map(numbers, range(1 << m)), n):
        replies = {w: {c for _, c, _ in violations(ballots, w, "ejr+")} for w in committees}
        children = {w: [[w - {d} | {c} for d in w] for c in replies[w]] for w in committees}
        depth, mean = dict.fromkeys(committees, 0), dict.fromkeys(committees, 0.0)
        for _, w in product(range(40), committees):  # Both rise to their fixed points.
            depth[w] = max((1 + min(map(depth.get, row)) for row in children[w]), default=0)
            mean[w] = max((1 + sum(map(mean.get, row)) / k for row in children[w]), default=0)
        assert max(depth.values()) <= swaps and max(mean.values()) <= swaps
        assert not replies[max(committees, key=lambda w: pav_score(ballots, w))]
