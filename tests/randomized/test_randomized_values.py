from dataclasses import replace
from fractions import Fraction
from itertools import product

import pulp
import pytest

from checker import game, randomized
from checker.encodings.games.sequence_form import sequence_form
from checker.encodings.solvers.exact_lp import solve_equations
from checker.errors import InputError
from checker.game import Bound, Problem
from checker.randomized import routes
from checker.randomized.limit_tree import LimitGame
from checker.randomized.search import equilibrium
from checker.verify import check_certificate

GAMES = list(product(["pjr+", "ejr+"], ["full", "cand"]))


def exact(axiom, feedback, n, m, k):
    result = randomized.solve(Problem(axiom, feedback, k, n, m, randomized=True))
    assert result.exact
    return result.lower


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
def test_every_size_up_to_three_voters_and_four_candidates(axiom, feedback):
    """Here the worst case is one unanimous hidden committee: k(m − k)/(m − k + 1)."""
    for n, m in product(range(1, 4), range(1, 5)):
        for k in range(1, m + 1):
            assert exact(axiom, feedback, n, m, k) == Fraction(k * (m - k), m - k + 1)


@pytest.mark.parametrize(
    ("axiom", "feedback", "n", "m", "k", "value"),
    [
        ("ejr+", "full", 3, 5, 1, "4/5"),
        ("pjr+", "full", 2, 5, 4, "2"),
        ("ejr+", "cand", 2, 5, 4, "2"),
        ("pjr+", "full", 2, 5, 2, "3/2"),
        ("ejr+", "full", 2, 5, 2, "3/2"),
        ("pjr+", "cand", 2, 6, 2, "8/5"),
        ("ejr+", "cand", 2, 6, 2, "73/45"),
    ],
)
def test_larger_sizes(axiom, feedback, n, m, k, value):
    assert exact(axiom, feedback, n, m, k) == Fraction(value)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("axiom", "feedback", "n", "m", "k"),
    [(*each, *size) for each in GAMES for size in [(2, 4, 1), (3, 3, 2), (2, 4, 3)]]
    + [("ejr+", "cand", 2, 4, 2)],
)
def test_the_unreduced_lp_agrees(axiom, feedback, n, m, k):
    problem = sequence_form(axiom, feedback, k, n, m)
    assert problem.solve(pulp.PULP_CBC_CMD(msg=False)) == pulp.LpStatusOptimal
    assert pulp.value(problem.objective) == pytest.approx(exact(axiom, feedback, n, m, k))


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
@pytest.mark.parametrize("k", [1, 2])
def test_with_m_unbounded_chance_does_not_help_up_to_two_seats(axiom, feedback, k):
    assert exact(axiom, feedback, None, None, k) == game.solve(Problem(axiom, feedback, k)).upper


@pytest.mark.parametrize(
    ("axiom", "n", "k"), [*product(["pjr+", "ejr+"], [1, 2, 3], [1, 2]), ("ejr+", 2, 3)]
)
def test_the_limit_game_agrees_with_the_planted_pool_and_the_deterministic_search(axiom, n, k):
    problem = Problem(axiom, "cand", k, n, randomized=True)
    found, searched = equilibrium(LimitGame(axiom, k, n).start()), game.solve(problem)
    assert found.value == searched.lower == searched.upper
    Bound.verified(problem, "lower", found.value, found.oracle)
    Bound.verified(problem, "upper", found.value, found.learner)


def test_the_feedback_models_differ_at_three_seats(three_seats):
    assert exact("ejr+", "full", 3, None, 3) == 6
    assert exact("ejr+", "cand", 3, None, 3) == Fraction(121, 19)
    assert three_seats.lower == three_seats.upper == Fraction(121, 19)
    claim = check_certificate(three_seats.upper_bound.certificate)
    assert (claim.n, claim.m, claim.randomized) == (None, None, True)


def test_all_n_at_a_fixed_m_is_an_interval():
    result = randomized.solve(Problem("pjr+", "cand", 1, None, 4, randomized=True))
    assert (result.lower, result.upper) == (Fraction(3, 4), 1)


@pytest.mark.parametrize(
    ("n", "m", "value"), [(3, 5, 2), (None, 5, 2), (3, None, Fraction(121, 19)), (None, None, 7)]
)
def test_no_time_leaves_a_verified_interval(n, m, value):
    result = randomized.solve(Problem("ejr+", "cand", 3, n, m, randomized=True), time_limit=0)
    assert result.lower < value < result.upper
    assert check_certificate(result.lower_bound.certificate).value == result.lower
    assert check_certificate(result.upper_bound.certificate).value == result.upper


def test_an_interrupt_keeps_the_values_found_before_it(monkeypatch):
    calls = iter([equilibrium])

    def once(*arguments):
        for real in calls:
            return real(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(routes, "equilibrium", once)
    first = Problem("ejr+", "full", 2, 2, 4, randomized=True)
    done, cut = randomized.solve_all([first, replace(first, feedback="cand")])
    assert done.lower == done.upper == Fraction(4, 3)
    assert cut.lower < Fraction(4, 3) < cut.upper


@pytest.mark.parametrize(("n", "m"), [(2, 7), (3, 6), (6, 3), (None, 7)])
def test_sizes_past_the_limit_are_refused(n, m):
    with pytest.raises(InputError, match="limited to"):
        randomized.solve(Problem("ejr+", "full", 2, n, m, randomized=True))


def test_equations_are_solved_exactly():
    hilbert = [{j: Fraction(1, i + j + 1) for j in range(12)} for i in range(12)]
    wanted = {j: Fraction(j, 7) for j in range(1, 12)}
    equations = [(row, sum(row[j] * x for j, x in wanted.items())) for row in hilbert]
    assert solve_equations(equations) == wanted
