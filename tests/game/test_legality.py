import random
from collections import Counter
from fractions import Fraction

import pytest
from reference.axioms import violations
from reference.histories import explaining, mask, numbers, random_history, space

from checker.encodings import covering_glop, covering_simplex
from checker.encodings.covering import CoveringLp
from checker.encodings.history import MinimalProfile, Round, Rules
from checker.encodings.history_cpsat import HistoryCpSat
from checker.encodings.history_sat import HistorySat
from checker.game.proofs import refutation_proof
from checker.verify import Claim
from checker.verify.farkas import check_refutation

pytestmark = pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
ENGINES = [(MinimalProfile, "full")]
ENGINES += [(engine, seen) for engine in (HistorySat, HistoryCpSat) for seen in ("full", "cand")]


@pytest.mark.parametrize(("engine", "feedback"), ENGINES)
def test_legality_at_a_fixed_n(axiom, engine, feedback):
    rng, outcomes = random.Random(1), Counter()
    for k, n, m in (2, 2, 5), (2, 3, 5), (3, 2, 5), (3, 3, 5), (3, 4, 4):
        profiles, legality = space(axiom, k, n, m), engine(Rules(axiom, k, n))
        witnesses = [
            (level, mask(group)) for level, _, group in profiles.violations(tuple(range(k)))
        ]
        for _ in range(25):
            options, longest = (witnesses, 4) if feedback == "full" else ([(0, 0)], 8)
            history = random_history(rng, k, m, options, rng.randint(1, longest))
            verdict = legality.judge(tuple(Round(*round) for round in history))
            expected = explaining(profiles, history)
            assert (verdict.ballots is not None) == bool(expected), history
            assert not expected or profiles.holds(expected, verdict.ballots)
            outcomes[bool(expected)] += 1
    assert min(outcomes[True], outcomes[False]) >= 20


def explains(axiom, k, verdict, history):
    """Whether the electorate does, with quotas eased by a hair because its shares are floats."""
    ballots, quota = list(map(numbers, verdict.ballots)), Fraction(1, k) - Fraction(1, 10**4)
    return all(
        any(
            c == r.candidate and r.level in (0, level)
            for level, c, _ in violations(
                ballots, numbers(r.committee), axiom, verdict.shares, quota
            )
        )
        for r in history
    )


@pytest.mark.parametrize("solver", [covering_glop, covering_simplex], ids=["glop", "simplex"])
@pytest.mark.parametrize("feedback", ["full", "cand"])
def test_legality_for_all_n_at_once(axiom, solver, feedback):
    rng, outcomes = random.Random(2), Counter()
    for k in 2, 3:
        legality = CoveringLp(axiom, k, solver.solve_covering)
        claim = Claim(axiom, feedback, k, None, 5, False, "upper", Fraction(0))
        levels = [(level, 0) for level in range(1, k + 1)] if feedback == "full" else [(0, 0)]
        for _ in range(50):
            drawn = random_history(rng, k, 5, levels, rng.randint(2, 7))
            history = tuple(
                Round(time * (feedback == "full"), *round[1:]) for time, round in enumerate(drawn)
            )
            verdict = legality.judge(history)
            if verdict.ballots is None:
                assert not any(explaining(space(axiom, k, n, 5), history) for n in (1, 2, 3))
                proof = refutation_proof(verdict.refutation, history)
                check_refutation(claim, sorted(set(history)), proof)
            else:
                assert explains(axiom, k, verdict, history), history
            outcomes[verdict.ballots is None] += 1
    assert min(outcomes[True], outcomes[False]) >= 15
