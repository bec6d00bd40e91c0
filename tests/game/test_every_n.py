"""Any number of voters, one at a time and in whole classes."""

import pytest

from checker.game import Problem, solve_all
from checker.rules import Progression

FEEDBACKS = ["full", "level", "cand"]
LARGE = [50, 999, 1000, 1001, 10**9 - 2, 10**9 - 1, 10**9]


def values(k, n, axiom="ejr+", quota="hare"):
    results = solve_all([Problem(axiom, feedback, k, n, quota=quota) for feedback in FEEDBACKS])
    assert all(result.exact and result.reason is None for result in results)
    return [result.lower for result in results]


@pytest.mark.parametrize("n", [1, 2, 4, 5, 6, 13, *LARGE])
def test_up_to_three_seats_only_ties_make_ejr_hard(n):
    assert values(1, n) == [1] * 3
    assert values(2, n) == [2 if n % 2 else 3] * 3
    assert values(3, n) == ([3] * 3 if n == 1 else [4] * 3 if n % 3 else [6, 7, 7])


@pytest.mark.parametrize("n", [7, 10**9 - 1, 10**9])
def test_the_other_axioms(n):
    assert values(3, n, "pjr+") == [3] * 3
    assert values(3, n, "jr") == [2 if n % 3 else 3] * 3  # Three groups need a tie to be disjoint.


@pytest.mark.parametrize(
    ("n", "expected"), [(3, [2, 2, 2]), (12, [3, 4, 4]), (15, [4, 4, 4]), (10**9, [4, 4, 4])]
)
def test_droop(n, expected):
    assert values(2, n, quota="droop") == expected


def test_one_pair_of_certificates_settles_a_whole_class(cli):
    run = cli("game", "--k", 3, "--n", "4,7,...", "--axiom", "ejr+", "--json")
    for row in run.json["results"]:
        assert (row["n"], row["lower"], row["upper"]) == ({"first": 4, "step": 3}, 4, 4)
    assert "n = 4, 7, 10, …" in cli("verify", "checker-out").out


def test_a_class_with_two_values_stays_an_interval():
    [result] = solve_all([Problem("ejr+", "cand", 2, Progression(2, 1))])
    assert (result.lower, result.upper) == (2, 3) and "will not help" in result.reason


@pytest.mark.parametrize(
    "n", ["7,4,...", "0,3,...", "1,2", "1,5000,...", "2000000000,2000000001,..."]
)
def test_a_bad_class_gets_one_line(cli, n):
    run = cli("game", "--k", 2, "--n", n)
    assert run.refused("--n") or run.refused("limit")


def test_a_lift_past_the_verifiers_limit_is_simply_not_made():
    huge, odd = Problem("ejr+", "cand", 3, 10**9), Problem("ejr+", "cand", 3, Progression(1, 2))
    assert not odd.inherits("lower", huge)
