"""Decide a small model to the end, and give its solution by variable name."""

from ortools.sat.python import cp_model
from pysat.solvers import Solver

from checker.encodings.solvers.cnf import Cnf


def true_names(cnf: Cnf) -> set[str] | None:
    """The named variables that hold in one solution, or None if there is none."""
    with Solver(name="glucose4", bootstrap_with=cnf.clauses) as solver:
        if not solver.solve():
            return None
        true = set(solver.get_model())
    return {name for name, variable in cnf.names.items() if variable in true}


def integer_solution(model: cp_model.CpModel) -> dict[str, int] | None:
    """An optimal solution, or None if there is none. CP-SAT works in integers throughout."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended with status {solver.status_name(status)}")
    names = (variable.name for variable in model.proto.variables)
    return dict(zip(names, solver.response_proto.solution, strict=True))
