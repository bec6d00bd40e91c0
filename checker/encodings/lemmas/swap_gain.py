"""ILP: an EJR+ violation whose swaps gain too little, against Lemma 4.2 (encodings/swap-gain.md).

The committee is 0 … k−1 and the returned candidate is k.
"""

import math
from fractions import Fraction
from itertools import combinations

from ortools.sat.python import cp_model

from checker.elections.pav import harmonic
from checker.encodings.solvers.decide import integer_solution

Ballot = frozenset[int]


def swap_gain_model(
    k: int, level: int, max_voters: int, factor: Fraction = Fraction(1), or_equal: bool = False
) -> cp_model.CpModel:
    """The fewest voters with a violation at `level` and an average gain below factor·n/k²."""
    model = cp_model.CpModel()
    count = {ballot: model.new_int_var(0, max_voters, _name(ballot)) for ballot in _ballots(k)}
    n = model.new_int_var(1, max_voters, "n")
    model.add(sum(count.values()) == n)
    witnesses = [x for ballot, x in count.items() if k in ballot and len(ballot) - 1 < level]
    model.add(k * sum(witnesses) >= level * n)
    scale = math.lcm(*range(1, k + 1)) * k * factor.denominator
    total_gain = sum(int(scale * _total_gain(ballot, k)) * x for ballot, x in count.items())
    model.add(total_gain <= int(scale * factor / k) * n - (0 if or_equal else 1))
    model.minimize(n)
    return model


def find_small_gain(
    k: int, level: int, max_voters: int, factor: Fraction = Fraction(1), or_equal: bool = False
) -> list[Ballot] | None:
    """Those voters' ballots, if there are any."""
    solution = integer_solution(swap_gain_model(k, level, max_voters, factor, or_equal))
    if solution is None:
        return None
    return [ballot for ballot in _ballots(k) for _ in range(solution[_name(ballot)])]


def _ballots(k: int) -> list[Ballot]:
    return [frozenset(b) for size in range(k + 2) for b in combinations(range(k + 1), size)]


def _name(ballot: Ballot) -> str:
    return "_".join(["voters_approving", *map(str, sorted(ballot))])


def _total_gain(ballot: Ballot, k: int) -> Fraction:
    """One voter's change in PAV score, summed over the k swaps that bring in candidate k."""
    before = harmonic(len(ballot - {k}))
    return sum((harmonic(len(ballot - {d})) - before for d in range(k)), Fraction(0))
