from itertools import product
from random import Random

import pytest

from checker.elections.axioms import Violation, all_violations
from checker.elections.profile import Profile
from checker.elections.transcript import OVERFLOW, Round, Transcript
from checker.encodings.learners.retention_failure import find_retention_failure
from checker.encodings.legality.one_profile import explains
from checker.encodings.lemmas.packing import packing_model
from checker.encodings.solvers.decide import true_names
from checker.encodings.solvers.drup import is_refutation, proved_unsatisfiable
from checker.errors import InputError
from checker.paper.example import retention_plays
from checker.paper.small import profiles, subsets
from checker.rules import AXIOMS


@pytest.mark.parametrize("axiom", AXIOMS)
def test_history_ilp_agrees_with_enumeration(axiom):
    rng, verdicts = Random(1), set()
    for _ in range(40):
        n, k = rng.randint(1, 4), rng.randint(1, 3)
        profile = Profile.of([rng.choice(subsets(5)) for _ in range(n)], 5)
        committee = frozenset(rng.sample(range(5), k))
        true = list(all_violations(profile, committee, axiom))
        guesses = [
            Violation(rng.randint(0, k + 1), rng.randrange(5), rng.choice(subsets(n + 1)))
            for _ in range(5)
        ]
        for answer in true[:3] + guesses:
            full, cand = (
                explains(profile, Transcript(axiom, feedback, k, (Round(committee, answer),)))
                for feedback in ("full", "cand")
            )
            assert full == (answer in true)
            assert cand == any(found.candidate == answer.candidate for found in true)
            verdicts.add((full, cand))
    assert len(verdicts) == 3


def test_history_ilp_finds_one_false_answer_among_true_ones():
    profile = Profile.of([[2], [3]])
    true = Round(frozenset({0, 1}), Violation(1, 2, frozenset({0})))
    false = Round(frozenset({0, 1}), Violation(1, 2, frozenset({1})))
    assert explains(profile, Transcript("ejr+", "full", 2, (true, true)))
    assert not explains(profile, Transcript("ejr+", "full", 2, (true, false, true)))


def test_history_ilp_refuses_weights():
    with pytest.raises(InputError, match="weight 1"):
        explains(Profile.of([[0]], weights=[2]), Transcript("ejr+", "full", 1, ()))


@pytest.mark.parametrize("axiom", AXIOMS)
@pytest.mark.parametrize("size", [(1, 4, 2), (2, 3, 2), (2, 4, 2), (3, 4, 2), (2, 4, 3), (3, 3, 1)])
def test_retention_model_agrees_with_every_play_on_every_profile(axiom, size):
    n, m, k = size
    fails = any(
        play.outcome == OVERFLOW
        for profile in profiles(n, m)
        for play in retention_plays(profile, k, axiom)
    )
    assert fails == (find_retention_failure(n, m, k, axiom) is not None)
    assert fails == (axiom == "ejr+" and size == (2, 4, 2))


def test_a_proof_is_needed_and_checked():
    square = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    assert is_refutation(square, [[1]])
    assert not is_refutation(square, [])
    assert not is_refutation(square[1:], [[1], [-1]])
    assert is_refutation([[1], [-1, 2], [-2]], [])
    assert is_refutation([[]], [])


def test_no_lemmas_refute_a_satisfiable_formula():
    rng, literals = Random(2), [1, -1, 2, -2, 3, -3]
    satisfiable_ones = 0
    for _ in range(500):
        clauses, lemmas = (
            [rng.choices(literals, k=rng.randint(1, 3)) for _ in range(count)] for count in (6, 2)
        )
        satisfiable = any(
            all(set(clause) & set(true) for clause in clauses)
            for true in product((1, -1), (2, -2), (3, -3))
        )
        satisfiable_ones += satisfiable
        assert not (satisfiable and is_refutation(clauses, lemmas))
        assert proved_unsatisfiable(clauses) != satisfiable
    assert 0 < satisfiable_ones < 500


def test_the_solvers_proof_of_a_pigeonhole_formula_checks():
    assert proved_unsatisfiable(packing_model(4, 4, 5).clauses)
    assert true_names(packing_model(4, 4, 4))
