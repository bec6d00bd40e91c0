"""One model for two engines: written as clauses and counters for SAT, or natively for CP-SAT."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.interruptible import solve_cpsat, solve_sat


class CpFormula:
    """The interface of `Cnf`, on a CP-SAT model in which a counter is one linear constraint."""

    def __init__(self) -> None:
        from ortools.sat.python import cp_model

        self.model = cp_model.CpModel()
        self.names: dict[str, int] = {}
        self.variables: list[Any] = []

    def variable(self, name: str) -> int:
        if name not in self.names:
            self.variables.append(self.model.new_bool_var(name))
            self.names[name] = len(self.variables)
        return self.names[name]

    def add(self, clause: Iterable[int]) -> None:
        self.model.add_bool_or(self._literals(clause))

    def at_most(self, literals: Sequence[int], bound: int, when: Sequence[int] = ()) -> None:
        if bound < len(literals):
            total = sum(self._literals(literals))
            self.model.add(total <= bound).only_enforce_if(self._literals(when))

    def at_least(self, literals: Sequence[int], bound: int, when: Sequence[int] = ()) -> None:
        self.model.add(sum(self._literals(literals)) >= bound).only_enforce_if(self._literals(when))

    def _literals(self, numbers: Iterable[int]) -> list[Any]:
        return [self.variables[x - 1] if x > 0 else ~self.variables[-x - 1] for x in numbers]


Formula = Cnf | CpFormula


def satisfy(formula: Formula, tick: Callable[[], None]) -> set[str] | None:
    """The names that hold in one solution, or None. `tick` may raise to abandon the solve."""
    true = _by_sat(formula, tick) if isinstance(formula, Cnf) else _by_cpsat(formula, tick)
    return None if true is None else {name for name, x in formula.names.items() if x in true}


def _by_sat(cnf: Cnf, tick: Callable[[], None]) -> set[int] | None:
    from pysat.solvers import Solver

    with Solver(name="glucose4", bootstrap_with=cnf.clauses) as solver:
        return set(solver.get_model()) if solve_sat(solver, tick) else None


def _by_cpsat(formula: CpFormula, tick: Callable[[], None]) -> set[int] | None:
    if (values := solve_cpsat(formula.model, tick)) is None:
        return None
    return {x for x, variable in enumerate(formula.variables, 1) if values[variable.index]}
