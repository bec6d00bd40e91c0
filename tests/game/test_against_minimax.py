from functools import cache
from itertools import product

import pytest
from reference.minimax import minimax

from checker import bounds
from checker.game import Problem, solve, solve_all
from checker.game.search import samples

GAMES = list(product(["pjr+", "ejr+"], ["full", "cand"]))


@cache
def over_all_sizes(k):
    results = solve_all([Problem(axiom, feedback, k) for axiom, feedback in GAMES])
    return dict(zip(GAMES, results, strict=True))


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
@pytest.mark.parametrize("m", range(1, 7))
def test_every_small_size_has_the_minimax_value(axiom, feedback, m):
    for n, k in product(range(1, 15 // m + 1), range(1, m + 1)):
        result, value = solve(Problem(axiom, feedback, k, n, m)), minimax(axiom, feedback, k, n, m)
        assert (result.lower, result.upper) == (value, value), (k, n, m)


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize("size", [(2, 2, 5), (2, 3, 5), (2, 4, 4), (3, 2, 5), (3, 3, 4), (3, 3, 5)])
def test_sat_and_cpsat_agree(axiom, size, monkeypatch):
    monkeypatch.setattr(samples, "KEPT", 1)  # Or the samples would leave the solvers no work.
    results = [solve(Problem(axiom, "cand", *size), engine=name) for name in ("sat", "cpsat")]
    assert size != (3, 3, 5) or all(result.effort.solver_calls for result in results)
    assert {(r.lower, r.upper) for r in results} == {(minimax(axiom, "cand", *size),) * 2}


@pytest.mark.parametrize(("k", "values"), [(1, [1, 1, 1, 1]), (2, [2, 2, 3, 3]), (3, [3, 3, 6, 7])])
def test_the_values_over_all_n_and_m(k, values):
    assert [(r.lower, r.upper) for r in over_all_sizes(k).values()] == [(v, v) for v in values]


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_values_lie_within_the_papers_bounds(k):
    value = {game: result.lower for game, result in over_all_sizes(k).items()}
    assert value["pjr+", "full"] == value["pjr+", "cand"] == k
    assert max(k, bounds.greedy(k)) <= value["ejr+", "full"] <= bounds.pav_upper(k)
    assert value["ejr+", "full"] <= value["ejr+", "cand"] <= bounds.branching(k).value


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_values_come_from_strategies_and_not_from_theorems(k):
    for result in over_all_sizes(k).values():
        assert result.lower_bound.source[1]["method"] == "oracle"
        assert result.upper_bound.source[1]["method"] == "learner"


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
def test_one_fixed_size_gives_the_greatest_value_over_the_other(axiom, feedback):
    for n in 1, 2, 3:
        result = solve(Problem(axiom, feedback, 2, n=n))
        assert result.exact
        assert result.lower == max(minimax(axiom, feedback, 2, n, m) for m in range(2, 6))
    for m in 2, 3, 4, 5:
        result = solve(Problem(axiom, feedback, 2, m=m))
        assert result.exact
        assert result.lower == max(minimax(axiom, feedback, 2, n, m) for n in range(1, 4))
