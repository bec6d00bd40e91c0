"""Ctrl-C inside a solver is an ordinary KeyboardInterrupt."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import os, signal, subprocess
from checker.encodings.solvers import decide, drup
from checker.encodings.solvers.cnf import Cnf
from ortools.sat.python import cp_model
from pysat.examples.genhard import PHP

def counters():
    while True:
        Cnf().at_most(range(1, 600), 300)

def ruler(marks=20):
    model = cp_model.CpModel()
    at = [model.new_int_var(0, marks**2, "") for _ in range(marks)]
    gaps = {(a, b): model.new_int_var(1, marks**2, "") for b in range(marks) for a in range(b)}
    for (a, b), gap in gaps.items():
        model.add(gap == at[b] - at[a])
    model.add_all_different(gaps.values())
    model.minimize(at[-1])
    decide.integer_solution(model)

pigeons = PHP(14).clauses
signal.signal(signal.SIGINT, signal.default_int_handler)
for endless in (
    lambda: decide.true_names(Cnf(pigeons)),
    lambda: drup.proved_unsatisfiable(pigeons),
    counters,
    ruler,
):
    try:
        subprocess.Popen(f"sleep 0.2; kill -INT {os.getpid()}", shell=True)
        endless()
    except KeyboardInterrupt:
        print("interrupted")
"""


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
def test_every_kind_of_solver_call_can_be_interrupted():
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, timeout=120)
    assert run.stdout.split() == [b"interrupted"] * 4, run.stderr
