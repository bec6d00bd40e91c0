"""The method `potential`, against its inequality as the docs state it."""

import random
from copy import deepcopy
from fractions import Fraction
from itertools import product

import pytest

from checker.game.long_plays.potential_search import find_potential
from checker.verify import Invalid, Unreadable, check_certificate


@pytest.fixture(scope="module")
def two_seats():
    return find_potential(2, 3, lambda: None)


@pytest.fixture
def check(made):
    def run(proof, **fields):
        claim = {"bound": "upper", "feedback": "full", "value": 3} | fields
        return check_certificate(made(proof, **claim) | {"version": 2})

    return run


def at(node, held):
    return node["potential"][sum(bit << seat for seat, bit in enumerate(held))]


def reply_holds(proof, node, level, reply):
    k, labels, swaps = len(node["labels"]), [*node["labels"], level], reply["swaps"]
    weights = [Fraction(swap["weight"], proof["scale"]) for swap in swaps]
    if any(w < 0 for w in weights) or Fraction(proof["growth"]) * sum(weights) > 1:
        return False
    for swap in swaps:
        seats, successor = swap["seats"], swap["next"]
        if len(set(seats) & set(range(k + 1))) < k or successor not in range(len(proof["nodes"])):
            return False
        if proof["nodes"][successor]["labels"] != [labels[old] for old in seats]:
            return False
    for x in product([0, 1], repeat=k + 1):
        right = sum(z * (k * x[i] - labels[i]) for i, z in enumerate(reply["multipliers"]))
        for w, swap in zip(weights, swaps, strict=True):
            right += w * at(proof["nodes"][swap["next"]], [x[old] for old in swap["seats"]])
        if (not x[k] or sum(x[:k]) < level) and at(node, x[:k]) > right:
            return False
    return True


def proves(proof, value):
    root, growth = proof["nodes"][-1], Fraction(proof["growth"])
    start, top = root["potential"][0], max(max(node["potential"]) for node in proof["nodes"])
    return (
        not any(root["labels"])
        and 0 < start * growth**value <= top < start * growth ** (value + 1)
        and all(
            reply_holds(proof, node, level, reply)
            for node in proof["nodes"]
            for level, reply in enumerate(node["replies"], 1)
        )
    )


def places(part):
    """The container and the key of each integer."""
    for key, value in part.items() if isinstance(part, dict) else enumerate(part):
        if isinstance(value, int):
            yield part, key
        elif not isinstance(value, str):
            yield from places(value)


def test_an_edit_is_accepted_exactly_if_the_inequalities_still_hold(check, two_seats):
    rng, verdicts = random.Random(0), []
    for _ in range(1500):
        proof = deepcopy(two_seats)
        part, key = rng.choice(list(places(proof)))
        part[key] += rng.choice([-1, 1]) * rng.choice([1, 1, abs(part[key])])
        try:
            verdicts.append(bool(check(proof)))
        except Invalid:
            verdicts.append(False)
        assert verdicts[-1] == (proof["scale"] > 0 and proves(proof, 3))
    assert 100 < sum(verdicts) < 1400


@pytest.mark.parametrize(
    "fields",
    [
        {"value": 2},
        {"value": 4},
        {"bound": "lower"},
        {"quota": "droop"},
        {"feedback": "level"},
        {"feedback": "cand"},
        {"k": 3},
    ],
)
def test_another_claim_is_refused(check, two_seats, fields):
    assert check(two_seats).value == 3
    with pytest.raises(Invalid):
        check(two_seats, **fields)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda proof: proof.update(growth=1), "more than 1"),
        (lambda proof: proof.update(growth=10.0), "a fraction"),
        (lambda proof: proof.update(growth=11), "too great"),
        (lambda proof: proof["nodes"][-1]["replies"].pop(), "each level"),
        (lambda proof: proof["nodes"][-1]["potential"].pop(), "4 numbers"),
        (lambda proof: proof["nodes"][-1]["replies"][0]["swaps"].clear(), "higher than"),
        (lambda proof: proof["nodes"][-1]["replies"][0]["swaps"][0].update(seats=[2, 2]), "twice"),
        (lambda proof: proof["nodes"][-1].update(potential=[0] * 4), "higher than|positive"),
        (lambda proof: proof["nodes"].pop(), "the labels 0"),
        (lambda proof: proof["nodes"].clear(), "malformed"),
    ],
)
def test_a_broken_proof_is_refused(check, two_seats, edit, message):
    edit(proof := deepcopy(two_seats))
    with pytest.raises(Invalid, match=message):
        check(proof)


def test_limits(check, two_seats, monkeypatch):
    with pytest.raises(Unreadable, match="seats"):
        check(two_seats, k=9)
    with pytest.raises(Unreadable, match="rejections"):
        check(two_seats | {"growth": "1001/1000"})
    monkeypatch.setattr("checker.verify.potential.MAX_STEPS", 80)
    with pytest.raises(Unreadable, match="swaps"):
        check(two_seats)
