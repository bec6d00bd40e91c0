"""ILP: satisfactions that leave no witness group, against Lemma 4.4 and the staircase lemma.

See encodings/low-satisfaction.md.
"""

from collections.abc import Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from checker.encodings.solvers.decide import integer_solution


def low_satisfaction_model(k: int, levels: Sequence[int], total: int) -> cp_model.CpModel:
    """k satisfactions of sum at most `total`, with fewer than j below j for each j in `levels`."""
    model = cp_model.CpModel()
    satisfactions = [model.new_int_var(0, k, f"satisfaction_{i}") for i in range(k)]
    model.add(sum(satisfactions) <= total)
    for smaller, larger in pairwise(satisfactions):
        model.add(smaller <= larger)
    for j in levels:
        below = [model.new_bool_var(f"below_{i}_{j}") for i in range(k)]
        for satisfaction, is_below in zip(satisfactions, below, strict=True):
            model.add(satisfaction + j * is_below >= j)
        model.add(sum(below) <= j - 1)
    return model


def find_satisfactions(k: int, levels: Sequence[int], total: int) -> list[int] | None:
    solution = integer_solution(low_satisfaction_model(k, levels, total))
    return None if solution is None else [solution[f"satisfaction_{i}"] for i in range(k)]
