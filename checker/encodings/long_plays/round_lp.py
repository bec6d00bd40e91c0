"""One round of the relaxed game in docs/proofs/potential.md, by OR-Tools' GLOP.

The oracle divides the voters among the levels, or lets them stop. Those who stop cost 1 each.
Those at a level cost the discount times the greatest of its *cuts*, which are linear functions
that the caller adds one at a time. The program finds the least cost.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

Floats = NDArray[np.float64]

# Without presolve GLOP starts from its last basis. The cap ends a rare stall.
PARAMETERS = "use_preprocessing:false use_dual_simplex:true max_number_of_iterations:2000"


@dataclass(frozen=True)
class Columns:
    """The variables of one level, each a mass of voters of one kind."""

    kinds: list[int]
    equations: Floats  # Each row times the masses is 0.


class RoundProgram:
    def __init__(self, kinds: int, levels: list[Columns], discount: float) -> None:
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(PARAMETERS)
        self._supply = [solver.Constraint(0, 0) for _ in range(kinds)]
        for row in self._supply:
            row.SetCoefficient(self._variable(cost=1), 1)
        self._costs = [self._variable(cost=discount) for _ in levels]
        self._masses = [[self._variable(cost=0) for _ in level.kinds] for level in levels]
        self._equations = []
        for level, masses in zip(levels, self._masses, strict=True):
            for kind, mass in zip(level.kinds, masses, strict=True):
                self._supply[kind].SetCoefficient(mass, 1)
            self._equations.append([self._row(masses, row, high=0) for row in level.equations])
        self._cuts: list[list[Any]] = [[] for _ in levels]

    def add_cut(self, level: int, coefficients: Floats) -> None:
        """`level` is a position in the list of levels, here and below."""
        row = self._row(self._masses[level], -coefficients, high=self._solver.infinity())
        row.SetCoefficient(self._costs[level], 1)
        self._cuts[level].append(row)

    def solve(self, supply: Floats) -> bool:
        """Whether GLOP found an optimum. Only then may the methods below be called."""
        for row, mass in zip(self._supply, supply.tolist(), strict=True):
            row.SetBounds(mass, mass)
        return bool(self._solver.Solve() == pywraplp.Solver.OPTIMAL)

    def masses(self, level: int) -> Floats:
        return np.array([mass.solution_value() for mass in self._masses[level]])

    def greatest_cut(self, level: int) -> float:
        return float(self._costs[level].solution_value())

    def prices(self) -> Floats:
        """By kind. No supply costs less than it does at these prices."""
        return _duals(self._supply)

    def multipliers(self, level: int) -> Floats:
        return -_duals(self._equations[level])

    def cut_weights(self, level: int) -> Floats:
        return _duals(self._cuts[level])

    def _variable(self, cost: float) -> Any:
        variable = self._solver.NumVar(0, self._solver.infinity(), "")
        self._solver.Objective().SetCoefficient(variable, cost)
        return variable

    def _row(self, variables: list[Any], coefficients: Floats, high: float) -> Any:
        row = self._solver.Constraint(0, high)
        # Rounding turns noise into true zeros, which would otherwise upset GLOP's scaling.
        for variable, coefficient in zip(variables, coefficients.round(11).tolist(), strict=True):
            row.SetCoefficient(variable, coefficient)
        return row


def _duals(rows: list[Any]) -> Floats:
    return np.array([row.dual_value() for row in rows])
