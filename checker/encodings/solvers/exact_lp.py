"""A growing linear program, solved in floats by GLOP and then exactly on the final basis."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ortools.linear_solver import pywraplp

from checker.errors import InputError

Equation = tuple[dict[int, Fraction], Fraction]


class Solution(NamedTuple):
    """The values of the columns and the multipliers of the rows. What is absent is zero."""

    columns: Mapping[int, Fraction]
    rows: Mapping[int, Fraction]


class LinearProgram:
    """Maximize column 0 over nonnegative columns, subject to rows `terms <= bound`."""

    def __init__(self) -> None:
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # Presolve would discard the previous basis each time the program grows.
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing:false")
        self._columns: list[pywraplp.Variable] = []
        self._rows: list[pywraplp.Constraint] = []
        self._terms: list[dict[int, int]] = []
        self._bounds: list[int] = []
        self.column()
        self._solver.Maximize(self._columns[0])

    def column(self) -> int:
        self._columns.append(self._solver.NumVar(0, self._solver.infinity(), ""))
        return len(self._columns) - 1

    def row(self, bound: int = 0) -> int:
        self._rows.append(self._solver.Constraint(-self._solver.infinity(), bound))
        self._terms.append({})
        self._bounds.append(bound)
        return len(self._rows) - 1

    def add(self, row: int, column: int, coefficient: int) -> None:
        terms = self._terms[row]
        terms[column] = terms.get(column, 0) + coefficient
        self._rows[row].SetCoefficient(self._columns[column], terms[column])

    def solve(self) -> None:
        if (status := self._solver.Solve()) != pywraplp.Solver.OPTIMAL:
            raise InputError(f"GLOP found no optimal basis (status {status})")

    def multiplier(self, row: int) -> float:
        return float(self._rows[row].dual_value())

    def exact_solution(self) -> Solution:
        """The last basis in fractions. Floats chose it, so it may not be optimal."""
        basic = pywraplp.Solver.BASIC
        columns = {j for j, column in enumerate(self._columns) if column.basis_status() == basic}
        tight = [i for i, row in enumerate(self._rows) if row.basis_status() != basic]
        primal: list[Equation] = []
        dual: dict[int, Equation] = {j: ({}, Fraction(j == 0)) for j in columns}
        for i in tight:
            terms = {j: Fraction(a) for j, a in self._terms[i].items() if a and j in columns}
            primal.append((terms, Fraction(self._bounds[i])))
            for j, coefficient in terms.items():
                dual[j][0][i] = coefficient
        return Solution(solve_equations(primal), solve_equations(list(dual.values())))


def solve_equations(equations: list[Equation]) -> dict[int, Fraction]:
    """The nonzero unknowns of a regular sparse system, by elimination from the shortest row."""
    rows = {i: dict(terms) for i, (terms, _) in enumerate(equations)}
    sides = [side for _, side in equations]
    occurs: dict[int, set[int]] = defaultdict(set)
    for i, terms in rows.items():
        for unknown in terms:
            occurs[unknown].add(i)
    queue = sorted((len(terms), i) for i, terms in rows.items())
    pivots = []
    while queue:
        length, i = heapq.heappop(queue)
        if not length or len(rows.get(i, ())) != length:
            continue
        terms = rows.pop(i)
        for unknown in terms:
            occurs[unknown].remove(i)
        pivot = min(terms, key=lambda unknown: len(occurs[unknown]))
        pivots.append((pivot, terms, sides[i]))
        for other in list(occurs[pivot]):
            row, factor = rows[other], rows[other][pivot] / terms[pivot]
            sides[other] -= factor * sides[i]
            for unknown, coefficient in terms.items():
                row[unknown] = row.get(unknown, 0) - factor * coefficient
                occurs[unknown].add(other)
                if not row[unknown]:
                    del row[unknown]
                    occurs[unknown].remove(other)
            heapq.heappush(queue, (len(row), other))
    values: dict[int, Fraction] = {}
    for pivot, terms, side in reversed(pivots):
        if rest := side - sum(a * values[j] for j, a in terms.items() if j in values):
            values[pivot] = rest / terms[pivot]
    return values
