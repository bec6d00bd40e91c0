"""Damage oracles on boxes, and check by brute force whatever the verifier still accepts."""

import json
from functools import cache
from itertools import permutations, product
from random import Random

import pytest
from reference.minimax import Profiles, minimax

from checker.game.certificates.proofs import oracle_proof
from checker.game.search.base import Context
from checker.game.search.few_candidates.box_search import BoxSearch
from checker.game.search.game import Game, Method
from checker.rules import Rules
from checker.verify import Invalid, Unreadable, check_certificate

FEEDBACKS = ("full", "level", "cand")
K, N, M, VALUE = 2, 2, 5, 3


@cache
def _text(feedback):
    game = Game(Rules("ejr+", K, N), feedback, M, Method.BOXES)
    return json.dumps(oracle_proof(game, BoxSearch(game, Context()).decide(VALUE)))


@pytest.fixture
def certificate(made):
    def make(proof, feedback, **fields):
        fields = {"k": K, "n": N, "m": M, "value": VALUE} | fields
        return made(proof, feedback=feedback, **fields) | {"version": 2}

    return make


def accepted(document):
    try:
        check_certificate(document)
    except Invalid:
        return False
    return True


def keeps_its_promise(space, feedback, node, rejections):
    """Whether the oracle forces so many when only the profiles in the node's boxes are possible."""
    possible = 0
    for box in node["boxes"]:
        for voters in [box] if feedback == "full" else permutations(box):
            profiles = space.all
            for (i, (least, most)), c in product(enumerate(voters), range(M)):
                if c in least:
                    profiles &= space.approves(i, c)
                if c not in most:
                    profiles &= ~space.approves(i, c)
            possible |= profiles
    replies = [list(space.replies(w, feedback).values()) for w in space.committees]

    @cache
    def forces(possible, left):
        return possible and (
            not left or all(any(forces(possible & r, left - 1) for r in each) for each in replies)
        )

    return forces(possible, rejections)


def damage(nodes, rng):
    node = rng.choice(nodes)
    move = rng.choice(node.get("moves") or [{}])
    match rng.randrange(7):
        case 0 | 1:
            voter, side = rng.choice(rng.choice(node["boxes"])), rng.randrange(2)
            voter[side] = sorted(set(voter[side]) ^ {rng.randrange(M)})
        case 2:
            each = rng.choice([node["boxes"], node.get("moves", node["boxes"])])
            each.remove(rng.choice(each))
        case 3:
            move["candidate"] = rng.randrange(M)
        case 4:
            move["rename"] = {
                "candidates": rng.sample(range(M), M),
                "voters": rng.sample([0, 1], 2),
            }
        case 5:
            move["next"] = rng.randrange(len(nodes))
        case 6:
            move |= {"level": rng.randint(1, K), "voters": rng.choice([[0], [1], [0, 1]])}


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_every_node_that_is_still_accepted_keeps_its_promise(certificate, feedback):
    rng, space, outcomes = Random(0), Profiles("ejr+", K, N, M), []
    for _ in range(150):
        proof = json.loads(_text(feedback))
        damage(proof["nodes"], rng)
        for last, value in product(range(len(proof["nodes"])), range(VALUE + 1)):
            part = proof | {"nodes": proof["nodes"][: last + 1]}
            if fine := accepted(certificate(part, feedback, value=value)):
                assert keeps_its_promise(space, feedback, proof["nodes"][last], value)
        outcomes.append(fine)
    assert 50 < outcomes.count(False) < 150


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_a_proof_moved_to_another_game_is_accepted_only_if_true(certificate, feedback):
    proof, taken = json.loads(_text(feedback)), []
    games = product(("jr", "pjr+", "ejr+"), FEEDBACKS, (1, 2, 3), ("hare", "droop"))
    for axiom, other, k, quota in games:
        if accepted(certificate(proof, other, axiom=axiom, k=k, quota=quota)):
            assert minimax(axiom, other, k, N, M, quota) >= VALUE
            taken.append((axiom, other, k, quota))
    assert ("ejr+", feedback, K, "hare") in taken


@pytest.mark.parametrize(
    "change",
    [{"n": 3}, {"n": None}, {"m": 4}, {"m": None}, {"randomized": True}, {"bound": "upper"}],
)
def test_the_scope_is_checked(certificate, change):
    assert not accepted(certificate(json.loads(_text("full")), "full", **change))


def test_a_twin_is_not_excused_if_a_box_tells_it_apart(certificate):
    """One seat and two candidates: returning 1 answers the proposal {0} alone."""
    leaf = {"boxes": [[[[1], [1]]]]}
    for most, valid in ([0, 1], True), ([1], False):
        root = {"boxes": [[[[], most]]], "moves": [{"candidate": 1, "next": 0}]}
        proof = {"method": "box-oracle", "nodes": [leaf, root]}
        assert accepted(certificate(proof, "cand", k=1, n=1, m=2, value=1)) == valid


@pytest.mark.parametrize("sizes", [{"n": 7}, {"m": 33}, {"k": 8, "m": 30}])
def test_a_size_past_a_limit_gets_no_verdict(certificate, sizes):
    with pytest.raises(Unreadable, match="limit"):
        check_certificate(certificate(json.loads(_text("cand")), "cand", **sizes))
