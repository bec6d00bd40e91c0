"""Run a solver so that Ctrl-C is an ordinary KeyboardInterrupt, and a clock can stop it.

Left alone, PySAT jumps out of a signal handler of its own and raises an error of its own, and
CP-SAT swallows the signal. `tick` is called now and then, and may raise to abandon the solve.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

CONFLICTS = 10_000  # Between two looks at the clock.


def solve_sat(solver: Any, tick: Callable[[], None] = lambda: None) -> bool:
    """Whether the formula in a PySAT solver has a solution."""
    while True:
        tick()
        solver.conf_budget(CONFLICTS)
        # With expect_interrupt the solver leaves Ctrl-C to Python.
        if (answer := solver.solve_limited(expect_interrupt=True)) is not None:
            return bool(answer)


def solve_cpsat(
    model: Any, tick: Callable[[], None] = lambda: None, **parameters: object
) -> list[int] | None:
    """The variables' values in an optimal solution, or None if there is none.

    The solver cannot pause, so it runs in a thread while this one watches the clock.
    """
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    for name, value in ({"num_workers": 1, "catch_sigint_signal": False} | parameters).items():
        setattr(solver.parameters, name, value)
    tick()
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model)
        try:
            while not wait([solving], 0.05).done:
                tick()
        finally:
            while not wait([solving], 0.01).done:
                solver.stop_search()
    if (status := solving.result()) == cp_model.INFEASIBLE:
        return None
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended with status {solver.status_name(status)}")
    return list(solver.response_proto.solution)
