"""JR, level feedback and the Droop quota, against the minimax from the definition."""

from itertools import product

import pytest
from reference.minimax import minimax

from checker.game import Problem, solve, solve_all
from checker.verify import check_certificate, read_certificate

GAMES = product(["jr", "pjr+", "ejr+"], ["full", "level", "cand"], ["hare", "droop"])
NEIGHBOURS = [(a, f, q) for a, f, q in GAMES if a == "jr" or f == "level" or q == "droop"]
SIZES = [(1, 2, 3), (1, 3, 3), (2, 1, 4), (2, 2, 4), (2, 2, 5), (2, 3, 4), (2, 4, 3), (3, 2, 5)]
SIZES += [(3, 3, 4), (4, 2, 5)]


@pytest.mark.parametrize(("axiom", "feedback", "quota"), NEIGHBOURS)
def test_every_combination_has_the_minimax_value_at_small_sizes(axiom, feedback, quota):
    for size in SIZES:
        result = solve(Problem(axiom, feedback, *size, quota=quota))
        assert result.lower == result.upper == minimax(axiom, feedback, *size, quota), size


@pytest.mark.parametrize(("axiom", "feedback", "quota"), NEIGHBOURS)
def test_the_values_over_all_sizes(axiom, feedback, quota):
    expected = [1, 2, 3] if axiom != "ejr+" else [1, 3, 7] if quota == "hare" else [1, 4]
    problems = [Problem(axiom, feedback, k, quota=quota) for k in range(1, len(expected) + 1)]
    assert [(r.lower, r.upper) for r in solve_all(problems)] == [(v, v) for v in expected]


@pytest.mark.parametrize("engine", ["sat", "cpsat"])
def test_both_engines_see_that_hiding_the_group_matters_under_droop(engine):
    problems = [Problem("ejr+", f, 2, 4, quota="droop") for f in ("full", "level", "cand")]
    results = [solve(problem, engine=engine) for problem in problems]
    assert [(r.lower, r.upper) for r in results] == [(3, 3), (4, 4), (4, 4)]


def test_the_defaults_stay_the_papers_games_in_version_1(cli):
    rows = cli("game", "--k", 2, "--json").json["results"]
    games = [(row["axiom"], row["feedback"], row["quota"]) for row in rows]
    assert games == list(product(["pjr+", "ejr+"], ["full", "cand"], ["hare"]))
    assert {read_certificate(p)["version"] for row in rows for p in row["certificates"]} == {1}


@pytest.mark.parametrize("option", ["--quota droop", "--axiom jr", "--feedback level"])
def test_a_new_claim_has_version_2_and_no_bound_of_the_paper_beside_it(cli, option):
    for row in cli("game", "--k", 2, *option.split(), "--json").json["results"]:
        for path in row["certificates"]:
            claim = check_certificate(document := read_certificate(path))
            assert document["version"] == 2
            assert (claim.axiom, claim.feedback) == (row["axiom"], row["feedback"])
            assert claim.quota == row["quota"] == ("droop" if "droop" in option else "hare")
    rows = [
        line for line in cli("game", "--k", 2, *option.split()).out.splitlines() if "all" in line
    ]
    assert rows and all(line.split()[6] == "-" for line in rows)


def test_the_papers_upper_bounds_do_not_carry_over_to_droop(cli):
    command = "game", "--k", 3, "--axiom", "ejr+", "--quota", "droop", "--time-limit", 0
    for row in cli(*command, "--recompute", "--json").json["results"]:
        assert (row["lower"], row["upper"], row["exact"]) == (6, None, False)
        assert "no upper bound is known" in row["reason"] and len(row["certificates"]) == 1
    assert "[6, ?]" in cli(*command, "--recompute").out
