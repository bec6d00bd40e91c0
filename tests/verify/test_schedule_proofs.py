"""The method `schedule`, against lists of all paths, walks and plays."""

import random
from copy import deepcopy
from itertools import product

import pytest
from reference.fresh_plays import rejections_of_schedule

from checker.game.long_plays.schedule_search import prove_schedule
from checker.verify import Invalid, Unreadable, check_certificate
from checker.verify.schedule import CaseGraph, best_earnings

TAKING_TURNS = {
    "method": "schedule",
    "evict": [0, 1, 0, 1],
    "splits": [],
    "multipliers": [1, 1, 2, 1, 2, 1, 2, 1],
}


@pytest.fixture
def check(made):
    def run(proof, **fields):
        claim = {"bound": "upper", "value": len(proof["evict"]) - 1} | fields
        return check_certificate(made(proof, **claim) | {"version": 2})

    return run


def random_graph(rng, k, rounds):
    graph = CaseGraph(k, rounds)
    for _ in range(12):
        number, side = rng.randrange(len(graph.nodes)), rng.choice(["in", "out"])
        edges = sorted(graph.nodes[number].edges[side])
        if number not in (0, rounds) and len(edges) > 1:
            graph.split(number, side, rng.sample(edges, rng.randrange(1, len(edges))))
    return graph


def paths(graph, node, last):
    if node == last:
        yield []
    for edge, source in enumerate(graph.ends["out"]):
        if source == node:
            yield from ([edge, *rest] for rest in paths(graph, graph.ends["in"][edge], last))


def earnings(k, evict, levels, multipliers):
    for joins in product([False, True], repeat=len(evict)):
        held, total = set(), 0
        for seat, level, y, joined in zip(evict, levels, multipliers, joins, strict=True):
            if joined and len(held) >= level:
                break
            held = held | {seat} if joined else held - {seat}
            total += (k * joined - level) * y
        else:
            yield total


@pytest.mark.parametrize("seed", range(20))
def test_paths_are_the_sequences_of_levels_and_the_best_walk_is_found(seed):
    rng, k, rounds = random.Random(seed), 2 + seed % 2, 5
    graph = random_graph(rng, k, rounds)
    evict, y = rng.choices(range(k), k=rounds), rng.choices(range(9), k=len(graph.levels))
    found = [
        (tuple(graph.levels[e] for e in path), [y[e] for e in path])
        for path in paths(graph, 0, rounds)
    ]
    assert len(graph.nodes) > rounds + 1
    assert sorted(levels for levels, _ in found) == list(product(range(1, k + 1), repeat=rounds))
    best = max(max(earnings(k, evict, *path)) for path in found)
    assert best_earnings(k, evict, graph, y) == best


@pytest.mark.parametrize(
    "fields", [{}, {"feedback": "level"}, {"axiom": "pjr+"}, {"n": 3, "m": 9}, {"randomized": True}]
)
def test_the_bound_holds_in_every_game_with_the_hare_quota(check, fields):
    assert check(TAKING_TURNS, **fields).value == 3


@pytest.mark.parametrize(
    "fields", [{"value": 2}, {"value": 4}, {"bound": "lower"}, {"quota": "droop"}, {"k": 3}]
)
def test_another_claim_is_refused(check, fields):
    with pytest.raises(Invalid):
        check(TAKING_TURNS, **fields)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"multipliers": [0] * 8}, "avoid a loss"),
        ({"multipliers": [1] * 8}, "avoid a loss"),
        ({"multipliers": [1, 1, 2, 1, 2, 1, 2, -1]}, "whole number"),
        ({"multipliers": [1, 1, 2, 1, 2, 1, 2, 1.0]}, "whole number"),
        ({"multipliers": [1, 1, 2, 1, 2, 1, 2]}, "one multiplier"),
        ({"evict": [0, 0, 0, 1]}, "avoid a loss"),
        ({"evict": [0, 1, 0, 2]}, "whole number"),
        ({"evict": []}, "needs a round"),
        ({"splits": [[0, "out", [0]]]}, "whole number"),
        ({"splits": [[4, "in", [6]]]}, "last node"),
        ({"splits": [[1, "up", [0]]]}, "in or out"),
        ({"splits": [[1, "in", [2]]]}, "wrong edge"),
        ({"splits": [[1, "in", [0, 0]]]}, "wrong edge"),
        ({"splits": [[1, "in", [True]]]}, "wrong edge"),
        ({"splits": [[1, "in", [0, 1]]]}, "each twin"),
        ({"splits": [[1, "in", []]]}, "each twin"),
    ],
)
def test_a_broken_proof_is_refused(check, edit, message):
    with pytest.raises(Invalid, match=message):
        check(TAKING_TURNS | edit)


def test_limits(check, monkeypatch):
    with pytest.raises(Unreadable, match="seats"):
        check(TAKING_TURNS, k=9)
    with pytest.raises(Unreadable, match="rounds"):
        check(TAKING_TURNS | {"evict": [0] * 201})
    monkeypatch.setattr("checker.verify.schedule.MAX_STEPS", 9 * 4)
    with pytest.raises(Unreadable, match="edges"):
        check(TAKING_TURNS | {"splits": [[1, "in", [0]]]})


def test_an_edit_that_is_accepted_leaves_a_true_bound(check):
    rng, real = random.Random(0), prove_schedule(3, [0, 1, 2] * 3, lambda: None)
    accepted, refused = set(), 0
    for _ in range(400):
        proof = deepcopy(real)
        proof["evict"][rng.randrange(9)] = rng.randrange(3)
        for edge in rng.sample(range(len(proof["multipliers"])), rng.randrange(3)):
            proof["multipliers"][edge] = rng.randrange(1000)
        try:
            check(proof, k=3)
            accepted.add(tuple(proof["evict"]))
        except Invalid:
            refused += 1
    assert len(accepted) > 1 and refused > 100
    assert all(rejections_of_schedule(3, n, evict) < 9 for evict in accepted for n in (3, 4))
