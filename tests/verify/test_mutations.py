"""Edits of real certificates. An edit that passes must leave a true claim."""

import random
from copy import deepcopy
from functools import cache
from itertools import product

import pytest
from reference.minimax import minimax

from checker.verify import Invalid, Unreadable, check_certificate

GAMES = list(product(["pjr+", "ejr+"], ["full", "cand"]))
true_value = cache(minimax)


def accepted(certificate):
    try:
        check_certificate(certificate)
    except Invalid:
        return False
    return True


def places(part):
    """Every (container, key) inside a JSON value."""
    if isinstance(part, dict | list):
        for key in list(part) if isinstance(part, dict) else range(len(part)):
            yield part, key
            yield from places(part[key])


def having(certificate, name):
    found = [holder for holder, key in places(certificate["proof"]) if key == name]
    assert found
    return found


def accepted_with(certificate, holder, key, value):
    kept, holder[key] = holder[key], value
    try:
        return accepted(certificate)
    finally:
        holder[key] = kept


def reclaimed(certificate, **fields):
    """The edit made in every copy of the claim, so that only the proof itself can object."""
    certificate = deepcopy(certificate)
    for holder, key in list(places(certificate)):
        if key in ("claim", "for"):
            holder[key] |= fields
    return certificate


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
@pytest.mark.parametrize("size", [(3,), (2, 2, 5)])
@pytest.mark.parametrize("side", ["lower", "upper"])
def test_any_edit_of_the_claim_alone(real, axiom, feedback, size, side):
    certificate = real(side, axiom, feedback, *size)
    claim = certificate["claim"]
    assert accepted(certificate)
    edits = [
        (key, (claim[key] or 6) + step) for key in ("value", "k", "n", "m") for step in (-1, 1)
    ]
    edits += [("axiom", "pjr+"), ("axiom", "ejr+"), ("feedback", "full"), ("feedback", "cand")]
    edits += [
        ("n", None),
        ("m", None),
        ("randomized", True),
        ("bound", "lower"),
        ("bound", "upper"),
    ]
    for key, value in edits:
        assert accepted_with(certificate, claim, key, value) == (claim[key] == value), (key, value)


@pytest.mark.parametrize(
    ("side", "game", "edit"),
    [
        *(("lower", (*game, 3), {"value": v}) for game, v in zip(GAMES, [4, 4, 7, 8], strict=True)),
        *(("upper", (*game, 3), {"value": v}) for game, v in zip(GAMES, [2, 2, 5, 6], strict=True)),
        ("lower", ("ejr+", "cand", 3), {"k": 2}),
        ("lower", ("ejr+", "cand", 3), {"n": 2}),
        ("lower", ("ejr+", "cand", 3), {"m": 5}),
        ("lower", ("ejr+", "cand", 3), {"axiom": "pjr+"}),
        ("lower", ("ejr+", "cand", 3), {"feedback": "full"}),
        ("lower", ("ejr+", "cand", 3), {"n": 3, "randomized": True}),
        ("lower", ("ejr+", "full", 3), {"axiom": "pjr+"}),
        ("lower", ("ejr+", "full", 3), {"bound": "upper", "value": 5}),
        ("lower", ("pjr+", "full", 1), {"m": 2, "randomized": True}),
        ("upper", ("ejr+", "cand", 3), {"k": 4}),
        ("upper", ("ejr+", "full", 3), {"feedback": "cand"}),
        ("upper", ("pjr+", "cand", 3), {"axiom": "ejr+"}),
        ("upper", ("ejr+", "cand", 2, 3, 5), {"n": 2}),
        ("upper", ("ejr+", "cand", 2, 3, 5), {"n": None}),
        ("upper", ("ejr+", "full", 2, 2, 3), {"m": 5}),
        ("upper", ("ejr+", "full", 2, 2, 3), {"m": None}),
    ],
    ids=str,
)
def test_every_copy_edited_to_a_false_claim(real, side, game, edit):
    assert not accepted(reclaimed(real(side, *game), **edit))


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
@pytest.mark.parametrize("side", ["lower", "upper"])
def test_a_proof_moved_to_any_other_small_game_proves_nothing_false(real, axiom, feedback, side):
    passed = 0
    for size in (2,), (2, 2, 4), (2, 2, 5), (2, 3, 5), (3, 2, 5):
        certificate = real(side, axiom, feedback, *size)
        value, proof = certificate["claim"]["value"], certificate["proof"]
        for game, k, n, m in product(GAMES, [1, 2, 3], [1, 2, 3], [3, 4, 5]):
            fields = dict(zip(["axiom", "feedback", "k", "n", "m"], [*game, k, n, m], strict=True))
            claim = certificate["claim"] | fields
            lifted = {"method": "lift", "claim": certificate["claim"], "proof": proof}
            for moved in proof, lifted:
                if accepted({"version": 1, "claim": claim, "proof": moved | {"for": claim}}):
                    truth, passed = true_value(*game, k, n, m), passed + 1
                    assert value <= truth if side == "lower" else value >= truth, claim
    assert passed


@pytest.mark.parametrize("feedback", ["full", "cand"])
@pytest.mark.parametrize("size", [(2,), (2, 2, 5)])
@pytest.mark.parametrize(("side", "name"), [("lower", "moves"), ("upper", "replies")])
def test_each_dropped_branch(real, feedback, size, side, name):
    certificate = real(side, "ejr+", feedback, *size)
    for node in having(certificate, name):
        for dropped in node[name]:
            others = [branch for branch in node[name] if branch is not dropped]
            assert not accepted_with(certificate, node, name, others)


@pytest.mark.parametrize("game", GAMES, ids=str)
def test_altered_multipliers(real, game):
    certificate, rng = real("upper", *game, 3), random.Random(5)
    for leaf in rng.choices(having(certificate, "multipliers"), k=4):
        first, *rest = leaf["multipliers"]
        zeros = [0] * len(rest)
        for edit in [1, *zeros], [0, *zeros], [-1, *rest], [first + 0.0, *rest], rest:
            assert not accepted_with(certificate, leaf, "multipliers", edit)


def test_a_dropped_or_emptied_case(real):
    certificate = real("upper", "ejr+", "cand", 3)
    for split in having(certificate, "split")[:10]:
        assert not accepted_with(certificate, split, "cases", split["cases"][:1])
        assert not accepted_with(certificate, split, "at", 0)


@pytest.mark.parametrize("game", GAMES, ids=str)
def test_altered_ballots(real, game):
    certificate = real("lower", *game, 3)
    for leaf in having(certificate, "profile")[:8]:
        profile, everything = leaf["profile"], list(range(leaf["known"]))
        last = [[c for c in ballot if c != leaf["known"] - 1] for ballot in profile]
        for edit in last, profile[1:], [*profile, []], [[*everything, leaf["known"]]] * 3:
            assert not accepted_with(certificate, leaf, "profile", edit)


def test_each_single_approval_of_a_fresh_only_oracle_is_needed(real):
    certificate = real("lower", "ejr+", "full", 3)
    for leaf in having(certificate, "profile"):
        for voter, ballot in enumerate(leaf["profile"]):
            for c in ballot:
                fewer = [other for other in ballot if other != c]
                assert not accepted_with(certificate, leaf["profile"], voter, fewer)


def test_a_removed_or_altered_guard(real):
    certificate = real("upper", "ejr+", "full", 3)
    for node in random.Random(6).choices(having(certificate, "unless"), k=6):
        for guard in 0, node["unless"] - 1, node["unless"] + 1:
            assert not accepted_with(certificate, node, "unless", guard)
        assert not accepted_with(certificate, node, "otherwise", None)


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_a_strategy_that_loops(real, side):
    certificate = real(side, "ejr+", "cand", 2, 2, 5)
    [proof] = having(certificate, "nodes")
    for edge in having(certificate, "next"):
        assert not accepted_with(certificate, edge, "next", len(proof["nodes"]) - 1)
        assert not accepted_with(certificate, edge, "next", -1)


@pytest.mark.parametrize("game", [("ejr+", "full", 2), ("ejr+", "cand", 2, 2, 5)], ids=str)
@pytest.mark.parametrize("side", ["lower", "upper"])
def test_junk_anywhere_gets_a_one_line_verdict(real, game, side):
    certificate, rng = real(side, *game), random.Random(7)
    junk = [None, True, -1, 10**400, 1.5, float("nan"), "", "a\nb", [], [[]], [0, 0], {}, {"a": 1}]
    true_claim, refusals = check_certificate(certificate), 0
    for holder, key in rng.choices(list(places(certificate)), k=250):
        kept, holder[key] = holder[key], rng.choice(junk)
        try:
            assert check_certificate(certificate) == true_claim
        except (Invalid, Unreadable) as error:
            assert len(str(error).splitlines()) == 1 and len(str(error)) < 200
            refusals += 1
        holder[key] = kept
    assert refusals > 200


@pytest.mark.parametrize(("side", "other"), [("lower", "upper"), ("upper", "lower")])
def test_a_strategy_proves_only_its_own_side(real, side, other):
    with pytest.raises(Invalid, match="proves only"):
        check_certificate(reclaimed(real(side, "ejr+", "cand", 2, 2, 5), bound=other))


@pytest.mark.parametrize(
    ("side", "name", "edit", "cause"),
    [
        ("lower", "profile", lambda leaf: {"known": leaf["known"] + 1}, "miscounts"),
        ("upper", "replies", lambda node: {"replies": node["replies"] * 2}, "listed twice"),
        ("upper", "rounds", lambda proof: {"rounds": proof["rounds"] * 2}, "round twice"),
        ("upper", "next", lambda reply: {"rename": {}}, "may not rename"),
        (
            "upper",
            "multipliers",  # Sums this large would carry from one kind of voter into the next.
            lambda leaf: {"multipliers": [2**30 for _ in leaf["multipliers"]]},
            "too large",
        ),
    ],
)
def test_a_broken_rule_of_the_format(real, side, name, edit, cause):
    certificate = real(side, "ejr+", "full", 3)
    holder = having(certificate, name)[0]
    holder |= edit(holder)
    with pytest.raises(Invalid, match=cause):
        check_certificate(certificate)
