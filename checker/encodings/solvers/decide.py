"""Decide a small model to the end, and give its solution by variable name."""

from ortools.sat.python import cp_model

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.formula import satisfy
from checker.encodings.solvers.interruptible import solve_cpsat


def true_names(cnf: Cnf) -> set[str] | None:
    """The named variables that hold in one solution, or None if there is none."""
    return satisfy(cnf, lambda: None)


def integer_solution(model: cp_model.CpModel) -> dict[str, int] | None:
    """An optimal solution, or None if there is none. CP-SAT works in integers throughout."""
    if (values := solve_cpsat(model)) is None:
        return None
    names = (variable.name for variable in model.proto.variables)
    return dict(zip(names, values, strict=True))
