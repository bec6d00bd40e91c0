import shutil
import subprocess
from itertools import pairwise, product

import pytest
from reference.minimax import minimax

from checker.encodings.games.qbf import game_qbf
from checker.errors import InputError

GAMES = list(product(["pjr+", "ejr+"], ["full", "cand"]))
SIZES = [(1, 1, 1), (1, 2, 3), (2, 1, 4), (2, 2, 2), (2, 2, 4), (2, 2, 5), (2, 3, 5), (2, 4, 3)]
SIZES += [(3, 2, 5), (3, 3, 4), (3, 2, 6), (4, 2, 6), (3, 3, 5)]


def depqbf(formula):
    run = subprocess.run(["depqbf"], input=formula.qdimacs().encode(), capture_output=True)
    return {10: True, 20: False}[run.returncode]


@pytest.mark.skipif(not shutil.which("depqbf"), reason="DepQBF is not installed")
@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
def test_depqbf_finds_the_minimax_value(axiom, feedback):
    for size in SIZES:
        value = minimax(axiom, feedback, *size)
        for rejections in range(max(value, 1), value + 2):
            formula = game_qbf(axiom, feedback, *size, rejections)
            assert depqbf(formula) == (rejections <= value), (size, rejections)


@pytest.mark.parametrize(("axiom", "feedback"), GAMES)
@pytest.mark.parametrize("size", [(1, 1, 1), (2, 3, 5)])
def test_the_text_is_strict_qdimacs(axiom, feedback, size):
    header, *lines = map(str.split, game_qbf(axiom, feedback, *size, 3).qdimacs().splitlines())
    prefix = [line for line in lines if line[0] in "ae"]
    clauses = lines[len(prefix) :]
    bound = sorted(int(variable) for line in prefix for variable in line[1:-1])
    assert header == ["p", "cnf", str(len(bound)), str(len(clauses))]
    assert bound == list(range(1, len(bound) + 1))
    assert all(line[-1] == "0" and len(line) > 1 for line in lines)
    assert all(first[0] != second[0] for first, second in pairwise(prefix))
    assert prefix[-1][0] == "e"
    assert {abs(int(literal)) for line in clauses for literal in line[:-1]} <= set(bound)


@pytest.mark.parametrize(("feedback", "last"), [("full", False), ("cand", True)])
def test_only_a_hidden_group_is_chosen_last(feedback, last):
    formula = game_qbf("ejr+", feedback, 2, 2, 4, 3)
    assert (formula.cnf.names["witness_1_0"] in formula.prefix[-1][1]) == last


@pytest.mark.parametrize(
    "size",
    [(0, 1, 1, 1), (3, 1, 2, 1), (1, 0, 2, 1), (1, 1, 2, 0), (20, 2, 60, 2), (2, 10**9, 4, 2)],
)
def test_bad_and_huge_sizes_are_refused(size):
    with pytest.raises(InputError, match="game formula"):
        game_qbf("ejr+", "full", *size)
