"""Forged certificates must fail, and true ones must hold when played by the referee's rules."""

from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import ceil
from random import Random

import pytest

from checker import randomized
from checker.elections.axioms import all_violations, satisfies
from checker.elections.profile import Profile
from checker.game import Bound, Problem
from checker.randomized.all_voters import learner_for_all_n
from checker.randomized.limit_tree import LimitGame
from checker.randomized.search import equilibrium
from checker.verify import Invalid, Unreadable, check_certificate

FIXED = Problem("ejr+", "full", 2, 2, 4, randomized=True)
LIMIT = Problem("ejr+", "cand", 3, 3, None, randomized=True)


@cache
def solved(problem):
    return randomized.solve(problem)


def proof_of(problem, side):
    proof = deepcopy(getattr(solved(problem), f"{side}_bound").certificate["proof"])
    del proof["for"]
    return proof


def replies_of(proof):
    return [reply for node in proof["nodes"] for move in node["moves"] for reply in move["replies"]]


def first_weight(proof, node, change):
    entry = proof["nodes"][node]["weights"][0]
    entry[1] = str(change(Fraction(entry[1])))


def last_move(proof):
    return proof["nodes"][-1]["moves"][0]


@pytest.mark.parametrize("problem", [FIXED, LIMIT])
@pytest.mark.parametrize(
    ("side", "forge", "complaint"),
    [
        ("lower", lambda p: first_weight(p, 0, lambda x: 2 * x), "sum to 1"),
        ("lower", lambda p: first_weight(p, -1, lambda x: x + 1), "more weight"),
        ("lower", lambda p: first_weight(p, -1, lambda x: -x), "positive"),
        ("lower", lambda p: p["nodes"][0]["moves"].pop(), "forces"),
        ("lower", lambda p: replies_of(p)[0].update(next=0), "whole number"),
        ("lower", lambda p: replies_of(p)[0].update(candidate=1), "not truthful"),
        ("lower", lambda p: p["profiles"][0].pop(), "n ballots"),
        ("upper", lambda p: p["nodes"][0]["moves"][0]["replies"].pop(), "no reply"),
        ("upper", lambda p: last_move(p).update(probability="1/2"), "distribution"),
        ("upper", lambda p: last_move(p).update(probability=1.0), "fraction"),
        ("upper", lambda p: last_move(p)["committee"].pop(), "not a committee"),
        ("upper", lambda p: replies_of(p)[0].update(next=0), "whole number"),
        ("upper", lambda p: p["nodes"].clear(), "malformed"),
    ],
)
def test_forgeries(problem, side, forge, complaint):
    proof = proof_of(problem, side)
    Bound.verified(problem, side, solved(problem).lower, proof)
    forge(proof)
    with pytest.raises(Invalid, match=complaint):
        Bound.verified(problem, side, solved(problem).lower, proof)


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_a_renaming_must_be_a_permutation(side):
    proof = proof_of(FIXED, side)
    replies_of(proof)[0]["rename"]["candidates"] = [0, 0, 1, 2]
    with pytest.raises(Invalid):
        Bound.verified(FIXED, side, Fraction(4, 3), proof)


@pytest.mark.parametrize("problem", [FIXED, LIMIT])
@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(
    "change",
    [{"randomized": False}, {"value": "1"}, {"value": "13/2"}, {"k": 1}, {"n": None}, {"m": 5}],
)
def test_a_proof_supports_no_other_claim(problem, side, change):
    certificate = deepcopy(getattr(solved(problem), f"{side}_bound").certificate)
    certificate["claim"].update(change)
    certificate["proof"]["for"].update(change)
    with pytest.raises(Invalid):
        check_certificate(certificate)


def test_secret_supporters_prove_nothing_about_full_witnesses():
    full = Problem("ejr+", "full", 3, 3, None, randomized=True)
    with pytest.raises(Invalid, match="cand feedback"):
        Bound.verified(full, "lower", Fraction(121, 19), proof_of(LIMIT, "lower"))


def mutate(part, rng):
    """Change or drop one random piece."""
    while True:
        key = rng.choice(list(part) if isinstance(part, dict) else range(len(part)))
        if isinstance(part[key], dict | list) and part[key] and rng.random() < 0.9:
            part = part[key]
        elif isinstance(part[key], int):
            part[key] += rng.choice([-1, 1])
            return
        elif isinstance(part[key], str) and key != "method":
            part[key] = str(Fraction(part[key]) * rng.choice([2, Fraction(1, 2)]))
            return
        else:
            del part[key]
            return


@pytest.mark.parametrize("problem", [FIXED, LIMIT])
@pytest.mark.parametrize("side", ["lower", "upper"])
def test_no_mutant_proves_a_false_bound(problem, side):
    """The verifier's complaint names the value that a well-formed mutant does prove."""
    rng, value, proved = Random(side), solved(problem).lower, []
    for _ in range(80):
        mutate(proof := proof_of(problem, side), rng)
        try:
            proved.append(Bound.verified(problem, side, value, proof).value)
        except Invalid as error:
            if str(error).startswith(("the oracle forces", "the learner's worst case")):
                proved.append(Fraction(str(error).split(",")[0].split()[-1]))
    assert all(each <= value if side == "lower" else each >= value for each in proved)
    assert proved.count(value) < 40


def test_the_learner_for_all_n_needs_its_refutations(three_seats):
    problem, proof = three_seats.problem, three_seats.upper_bound.certificate["proof"]
    refutations = proof["refutations"]
    empty = {"rounds": [0], "multipliers": [1]}
    for forged, complaint in [
        ([], "neither refuted nor replied"),
        (refutations[:-1], "worst case"),
        ([*refutations, empty], "do not refute"),
    ]:
        with pytest.raises(Invalid, match=complaint):
            Bound.verified(problem, "upper", three_seats.upper, proof | {"refutations": forged})


def test_a_learner_that_is_good_at_one_n_only_is_not_extended():

    found = equilibrium(LimitGame("ejr+", 2, 3).start())
    all_n = Problem("ejr+", "cand", 2, randomized=True)
    assert found.value == 2
    assert learner_for_all_n(all_n, found.learner, found.value, lambda: None) is None


def test_a_certificate_with_too_many_profiles_gets_no_verdict():
    proof = {"method": "mixed-learner", "nodes": []}
    with pytest.raises(Unreadable, match="limit"):
        Bound.verified(Problem("ejr+", "full", 2, 5, 9, randomized=True), "upper", 1, proof)


def renamed(profile, reply):
    names, voters = reply["rename"]["candidates"], reply["rename"]["voters"]
    ballots = {voters[i]: [names[c] for c in ballot] for i, ballot in enumerate(profile.ballots)}
    return Profile.of([ballots[i] for i in range(len(voters))], profile.m)


@pytest.mark.parametrize(("axiom", "n", "m", "k"), [("ejr+", 2, 4, 2), ("pjr+", 2, 4, 3)])
def test_the_learner_meets_its_value_against_every_answer_tight_or_not(axiom, n, m, k):
    problem = Problem(axiom, "full", k, n, m, randomized=True)
    nodes = proof_of(problem, "upper")["nodes"]

    @cache
    def cost(node, profile):
        total = 0
        for move in nodes[node]["moves"]:
            later = []
            for violation in all_violations(profile, move["committee"], axiom):
                voters = sorted(violation.voters)[: ceil(violation.level * n / k)]
                heard = violation.candidate, voters
                [reply] = [r for r in move["replies"] if (r["candidate"], r["voters"]) == heard]
                later.append(1 + cost(reply["next"], renamed(profile, reply)))
            total += Fraction(move["probability"]) * max(later, default=0)
        return total

    ballots = [ballot for size in range(m + 1) for ballot in combinations(range(m), size)]
    worst = max(cost(0, Profile.of(each, m)) for each in product(ballots, repeat=n))
    assert worst == solved(problem).upper


@pytest.mark.parametrize("feedback", ["full", "cand"])
def test_the_oracle_holds_against_learners_that_repeat_and_play_on(feedback):
    """The best response over all plays of five rounds, with no proposal left out."""
    problem = Problem("ejr+", feedback, 2, 2, 4, randomized=True)
    proof = proof_of(problem, "lower")
    profiles = [Profile.of(ballots, 4) for ballots in proof["profiles"]]
    weights = [{profiles[p]: Fraction(x) for p, x in node["weights"]} for node in proof["nodes"]]

    def answers(profile, committee):
        return {
            (v.candidate, v.level, tuple(sorted(v.voters)))
            if feedback == "full"
            else (v.candidate,)
            for v in all_violations(profile, committee, "ejr+")
        }

    def cost(node, committee, rounds):
        held = weights[node]
        if set.intersection(*(answers(profile, committee) for profile in held)):
            return sum(held.values()) + best(node, rounds - 1)
        total = sum(x for profile, x in held.items() if not satisfies(profile, committee, "ejr+"))
        left = dict(held)
        for move in proof["nodes"][node]["moves"]:
            for reply in move["replies"] if move["committee"] == list(committee) else ():
                said = (reply["candidate"],)
                said += (reply["level"], tuple(reply["voters"])) if feedback == "full" else ()
                for profile in held:
                    if share := weights[reply["next"]].get(renamed(profile, reply)):
                        left[profile] -= share
                        assert said in answers(profile, committee) and left[profile] >= 0
                total += best(reply["next"], rounds - 1)
        return total

    @cache
    def best(node, rounds):
        return rounds and min(cost(node, w, rounds) for w in combinations(range(4), 2))

    assert best(0, 5) == Fraction(4, 3)


def test_real_elections_hold_the_learner_for_all_n_to_its_value(three_seats):
    """Seeded planted pools with weighted voters, an optimal oracle, and the referee's axioms."""
    nodes, rng = three_seats.upper_bound.certificate["proof"]["nodes"], Random(0)
    costs = []
    for weights in [(1, 1, 1), (2, 2, 1, 1), (3, 1, 1, 1), (4, 4, 3, 1)]:
        voters = range(len(weights))
        groups = [set(g) for size in voters for g in combinations(voters, size + 1)]
        groups = [g for g in groups if sum(weights[i] for i in g) * 3 % sum(weights) == 0]
        groups += [set(rng.sample(voters, 2))]

        @cache
        def cost(node, supports, groups=groups, voters=voters, weights=weights):
            total, known = 0, len(supports)
            every = [*supports, *groups]
            ballots = [[c for c, group in enumerate(every) if i in group] for i in voters]
            profile = Profile.of(ballots, len(every) + 3, weights)
            for move in nodes[node]["moves"]:
                committee = [*move["committee"], *range(len(every), len(every) + 3)][:3]
                following = {reply["candidate"]: reply["next"] for reply in move["replies"]}
                later = [
                    cost(following[c], supports)
                    if c < known
                    else cost(following[known], (*supports, frozenset(every[c])))
                    for c in {v.candidate for v in all_violations(profile, committee, "ejr+")}
                ]
                total += Fraction(move["probability"]) * (1 + max(later, default=-1))
            return total

        costs.append(cost(0, ()))
    assert max(costs) == costs[0] == Fraction(121, 19)
