"""Shortcuts of docs/proofs/search.md, against the definitions."""

import random
from itertools import combinations

import pytest
from reference.axioms import groups, violations
from reference.histories import explaining, mask, numbers, space, truthful_play

from checker.game import Problem, solve
from checker.game.certificates.proofs import refutation_proof
from checker.game.search.base import Context
from checker.game.search.game import Game, Method
from checker.game.search.minimax import Minimax
from checker.game.search.samples import Exhaustive, extended, survivors
from checker.game.search.strategy import OracleNode
from checker.rules import OpenLevel, Rejection, Rules
from checker.verify import Claim, Invalid, facts
from checker.verify.farkas import check_refutation

AXIOMS = ["pjr+", "ejr+"]


@pytest.mark.parametrize("axiom", AXIOMS)
def test_every_sample_explains_its_history(axiom):
    rng, checked = random.Random(1), 0
    for _ in range(80):
        k, n = rng.randint(2, 3), rng.randint(2, 4)
        history, samples = (), ((0,) * n,)
        for committee, _, candidate, _ in truthful_play(rng, axiom, k, n, 5, 4)[1]:
            history += (Rejection(mask(committee), candidate),)
            samples = extended(Rules(axiom, k, n), samples, history)
            for sample in samples[:8]:
                ballots, checked = [set(numbers(b)) for b in sample], checked + 1
                for round in history:
                    found = violations(ballots, set(numbers(round.committee)), axiom)
                    assert round.candidate in {candidate for _, candidate, _ in found}
    assert checked > 100


@pytest.mark.parametrize("axiom", ["jr", *AXIOMS])
@pytest.mark.parametrize("shown", [False, True])
def test_exhaustive_samples_run_out_exactly_when_a_history_is_illegal(axiom, shown):
    rng, verdicts = random.Random(6), []
    for k, n, m in [(2, 2, 5), (2, 3, 4), (3, 3, 5), (2, 4, 4)] * 12:
        rules, history, samples = Rules(axiom, k, n), (), Exhaustive([(0,) * n])
        while samples and isinstance(samples, Exhaustive) and len(history) < 8:
            candidate, *committee = rng.sample(range(m), k + 1)
            level = rng.choice(list(rules.tight_sizes)) if shown else None
            history += (Rejection(mask(committee), candidate, level),)
            earlier, samples = samples, extended(rules, samples, history)
            assert set(samples) <= set(survivors(rules, earlier, history))
            verdicts.append(bool(explaining(space(axiom, k, n, m), [r[:4] for r in history])))
            assert bool(samples) == verdicts[-1]
    assert verdicts.count(False) > 20 and verdicts.count(True) > 50


@pytest.mark.parametrize("axiom", AXIOMS)
@pytest.mark.parametrize(("k", "n"), [(1, 2), (2, 2), (2, 3), (2, 4), (3, 2), (4, 2)])
def test_fresh_only_play_has_the_value_of_a_search_that_forgets_nothing(axiom, k, n):
    def truthful(ballots, committee, candidate, group):
        return any(
            found[1:] == (candidate, group) for found in violations(ballots, committee, axiom)
        )

    def forces(ballots, played, rejections):
        fresh, fillers = len(played), range(100, 100 + k - len(played))

        def answers(committee, group):
            grown = [ballot | {fresh} if i in group else ballot for i, ballot in enumerate(ballots)]
            rounds = [*played, (committee, fresh, group)]
            legal = all(truthful(grown, *round) for round in reversed(rounds))
            return legal and forces(grown, rounds, rejections - 1)

        return rejections == 0 or all(
            any(answers({*known, *fillers}, frozenset(group)) for group in groups(range(n)))
            for known in combinations(range(fresh), min(k, fresh))
        )

    search, value = Minimax(Game(Rules(axiom, k, n), "full", None, Method.FRESH_ONLY), Context()), 0
    while isinstance(search.decide(value + 1), OracleNode):
        value += 1
    blank = [set()] * n
    assert forces(blank, [], value) and not forces(blank, [], value + 1)


def test_a_refuted_history_stays_refuted_with_more_facts():
    rng, refuted = random.Random(2), 0
    legality = Game(Rules("ejr+", 2), "full", None, Method.SHARES).legality(lambda: None)
    for _ in range(60):
        history = tuple(
            Rejection(
                mask(rng.sample(range(time), min(2, time))), time, rng.randint(1, 2), None, time
            )
            for time in range(4)
        )
        if legality.judge(history).ballots is None:
            opened, refuted = OpenLevel(mask(rng.sample(range(3), 2)), 2, 3), refuted + 1
            assert legality.judge((*history, opened)).ballots is None
    assert refuted > 10


def test_every_refutation_that_is_used_again_passes_the_verifier():
    rng, rules, reused = random.Random(7), Rules("ejr+", 2), 0
    game = Game(rules, "full", None, Method.SHARES)
    legality, claim = game.legality(lambda: None), Claim.parse(game.problem.claim("upper", 0))
    for _ in range(150):
        history = tuple(
            Rejection(mask(rng.sample(range(t), min(2, t))), t, rng.randint(1, 2), None, t)
            for t in range(5)
        )
        calls, verdict = legality.calls, legality.judge(history)
        if verdict.refutation is not None and legality.calls == calls:
            reused += 1
            assert game.legality(lambda: None).judge(history).ballots is None
            stated = [facts.Rejection(*rejection) for rejection in history]
            check_refutation(claim, stated, refutation_proof(verdict.refutation, history))
    assert reused > 30


def test_the_verifier_remembers_a_refutation_only_with_its_facts_and_multipliers():
    claim, passed = Claim.parse(Problem("ejr+", "full", 1).claim("upper", 0)), set()
    first, proof = facts.Rejection(0, 0, 1, None, 0), {"rounds": [0, 1], "multipliers": [1, 1]}
    illegal, legal = ([first, facts.Rejection(w, 1, 1, None, 1)] for w in (1, 0))
    check_refutation(claim, illegal, proof, passed)
    for history, multipliers in (legal, [1, 1]), (illegal, [1, 0]), (illegal, [1, True]):
        with pytest.raises(Invalid):
            check_refutation(claim, history, proof | {"multipliers": multipliers}, passed)


@pytest.mark.parametrize("feedback", ["full", "cand"])
def test_sizes_too_large_to_search_are_settled_by_other_routes(feedback):
    result = solve(Problem("ejr+", feedback, 3, n=300, m=500), recompute=True)
    assert result.exact and result.lower == {"full": 6, "cand": 7}[feedback]
    assert result.lower_bound.needs == (3, 500)
