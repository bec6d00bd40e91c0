import random
from collections import Counter
from itertools import product

import pytest
from reference.axioms import shortfalls
from reference.histories import explaining, mask, numbers, random_history, space

from checker.encodings.legality.covering import branch_and_bound, glop, simplex
from checker.encodings.legality.covering.branch_and_bound import CoveringLp
from checker.encodings.legality.cpsat import HistoryCpSat
from checker.encodings.legality.revealed import RevealedProfile
from checker.encodings.legality.sat import HistorySat
from checker.game import Problem
from checker.game.certificates.proofs import refutation_proof
from checker.rules import Progression, Rejection, Rules
from checker.verify import Claim, facts
from checker.verify.farkas import check_refutation

pytestmark = pytest.mark.parametrize("axiom", ["jr", "pjr+", "ejr+"])
FEEDBACKS = ["full", "level", "cand"]
ENGINES = [(RevealedProfile, "full"), *product([HistorySat, HistoryCpSat], FEEDBACKS)]


@pytest.mark.parametrize(("engine", "feedback"), ENGINES)
def test_legality_at_a_fixed_n(axiom, engine, feedback):
    rng, outcomes = random.Random(1), Counter()
    sizes = (2, 2, 5), (2, 3, 5), (3, 2, 5), (3, 3, 5), (3, 4, 4)
    for (k, n, m), quota in product(sizes, ["hare", "droop"]):
        profiles, legality = space(axiom, k, n, m, quota), engine(Rules(axiom, k, n, quota))
        options = [
            (None if feedback == "cand" else level, mask(group) if feedback == "full" else None)
            for level, _, group in profiles.violations(tuple(range(k)))
        ]
        longest = {"full": 4, "level": 6, "cand": 8}[feedback]
        for _ in range(13):
            history = random_history(rng, k, m, options, rng.randint(1, longest))
            verdict = legality.judge(tuple(Rejection(*round) for round in history))
            expected = explaining(profiles, history)
            assert (verdict.ballots is not None) == bool(expected), history
            assert not expected or profiles.holds(expected, verdict.ballots)
            outcomes[bool(expected)] += 1
    assert min(outcomes[True], outcomes[False]) >= 20


def explains(rules, verdict, history):
    """Whether the electorate does, with thresholds eased by a hair: its shares are floats."""

    def truthful(rejection):
        ballots, committee = list(map(numbers, verdict.ballots)), numbers(rejection.committee)
        for level, c, group in shortfalls(ballots, committee, rules.axiom):
            if c == rejection.candidate and rejection.level in (None, level):
                share, strict = rules.thresholds[level]
                if sum(verdict.shares[i] for i in group) > share + (1e-5 if strict else -1e-4):
                    return True
        return False

    return all(map(truthful, history))


@pytest.mark.parametrize("solver", [glop, simplex], ids=["glop", "simplex"])
@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_legality_by_shares(axiom, solver, feedback):
    rng, outcomes = random.Random(2), Counter()
    scopes = [(None, "hare", [1, 2, 3]), (None, "droop", [1, 2, 3]), (3, "droop", [3])]
    scopes += [(Progression(1, 6), "hare", [1]), (Progression(2, 3), "hare", [2]), (2, "hare", [2])]
    for k, (n, quota, members) in product([2, 3], scopes):
        rules = Rules(axiom, k, n, quota)
        legality = CoveringLp(rules, solver.solve_covering)
        claim = Claim.parse(Problem(axiom, feedback, k, n, 5, quota=quota).claim("upper", 0))
        levels = [(None if feedback == "cand" else level, None) for level in rules.levels]
        for _ in range(14):
            drawn = enumerate(random_history(rng, k, 5, levels, rng.randint(2, 7)))
            history = tuple(
                Rejection(*r, time if feedback == "full" else None) for time, r in drawn
            )
            verdict = legality.judge(history)
            if verdict.ballots is None:
                assert not any(explaining(space(axiom, k, n, 5, quota), history) for n in members)
                numbered = sorted({facts.Rejection(*r) for r in history}, key=facts.format_order)
                check_refutation(claim, numbered, refutation_proof(verdict.refutation, history))
            else:
                assert explains(rules, verdict, history), history
            outcomes[verdict.ballots is None] += 1
    assert min(outcomes[True], outcomes[False]) >= 15


def test_letting_everyone_approve_an_unproposed_candidate_changes_no_verdict(axiom, monkeypatch):
    rng, outcomes, rules = random.Random(3), Counter(), Rules(axiom, 2)
    claim = Claim.parse(Problem(axiom, "cand", 2).claim("upper", 0))
    for _ in range(60):
        drawn = random_history(rng, 2, 4, [(None, None)], rng.randint(1, 4))
        history = (*(Rejection(*r) for r in drawn), Rejection(mask(rng.sample(range(4), 2)), 4))
        plain = CoveringLp(rules, glop.solve_covering).judge(history)
        with monkeypatch.context() as patch:
            patch.setattr(branch_and_bound, "LONG_PLAY", 1)
            halved = CoveringLp(rules, glop.solve_covering).judge(history)
        assert (plain.ballots is None) == (halved.ballots is None)
        if halved.ballots is None:
            numbered = sorted({facts.Rejection(*r) for r in history}, key=facts.format_order)
            check_refutation(claim, numbered, refutation_proof(halved.refutation, history))
        else:
            assert explains(rules, halved, history)
        outcomes[halved.ballots is None] += 1
    assert min(outcomes[True], outcomes[False]) >= 5
