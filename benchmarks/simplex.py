"""The covering LP's own simplex against warm-started GLOP, on the LPs of the searches at k = 4.

    python benchmarks/simplex.py [--lps N]

Both generate columns: they start from the same hints, price all kinds of voter with the same
compiled loop, add the same batches and stop by the same rule. GLOP keeps its basis from one batch
to the next. Its time is given twice: in all, and without the Python that feeds it, which no other
binding could beat.
"""

import argparse
import sys
import time
from contextlib import suppress

import numpy as np
from measure import ROOT, print_markdown
from ortools.linear_solver import pywraplp

sys.path.insert(0, str(ROOT))

from checker.encodings.legality.covering import simplex
from checker.game.search.base import Context
from checker.game.search.game import Game, Method
from checker.game.search.guards.guard_search import GuardSearch
from checker.game.search.minimax import Minimax
from checker.rules import Rules

SEARCHES = {"full": (GuardSearch, 10), "cand": (Minimax, 15)}  # With the questions that they win.
EVERY = 5


class Enough(Exception):
    pass


def recorded(feedback, count):
    """Every fifth LP of the search for a learner."""
    (kind, rejections), lps = SEARCHES[feedback], []
    search = kind(Game(Rules("ejr+", 4), feedback, None, Method.SHARES), Context())

    def record(*lp):
        if search.legality.calls % EVERY == 0:
            lps.append(lp)
        if len(lps) == count:
            raise Enough
        return simplex.solve_covering(*lp)

    search.legality.solver = record
    with suppress(Enough):
        search.decide(rejections)
    return lps


def glop(pay, codes, hints):
    """The sum of the multipliers, and the seconds spent in solving and pricing alone."""
    solver, inside = pywraplp.Solver.CreateSolver("GLOP"), 0.0
    solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_scaling: false")
    rows, objective = [solver.Constraint(1, solver.infinity()) for _ in pay], solver.Objective()

    def add(cost, column):
        mass = solver.NumVar(0, solver.infinity(), "")
        objective.SetCoefficient(mass, cost)
        for row, paid in zip(rows, column, strict=True):
            if paid:
                row.SetCoefficient(mass, paid)

    for column in np.eye(len(pay)).tolist():
        add(simplex.DEAR, column)
    fresh, earned = hints, np.zeros(codes.shape[1])
    while True:
        for column in np.take_along_axis(pay, codes[:, fresh], axis=1).T.tolist():
            add(1, column)
        start = time.process_time()
        if solver.Solve() != pywraplp.Solver.OPTIMAL:
            sys.exit("GLOP found no optimum")
        inside += time.process_time() - start
        multipliers = np.array([row.dual_value() for row in rows])
        start = time.process_time()
        most = simplex.price(pay, codes, multipliers, earned)
        if simplex.settled(multipliers, most):
            return multipliers.sum() / most, inside + time.process_time() - start
        fresh = simplex.batch(earned)
        inside += time.process_time() - start
        fresh = fresh[earned[fresh] > 1]


def compared(feedback, count):
    lps, own, library, inside = recorded(feedback, count), 0.0, 0.0, 0.0
    glop(*lps[0])  # Loads the compiled loops.
    for lp in lps:  # In turns, so that drift cancels.
        start = time.process_time()
        ours = simplex.solve_covering(*lp)[2].sum()
        middle = time.process_time()
        theirs, seconds = glop(*lp)
        own, library = own + middle - start, library + time.process_time() - middle
        inside += seconds
        # Past 1 the history is refuted, and either may stop early.
        if min(ours, theirs) < 1.01 and abs(ours - theirs) > 1e-4:
            sys.exit(f"the simplex gives {ours}, and GLOP gives {theirs}")
    rows, kinds = np.median([codes.shape for _, codes, _ in lps], axis=0)
    times = (f"{seconds / len(lps) * 1000:.2f}" for seconds in (own, library, inside))
    ratios = (f"{seconds / own:.1f}" for seconds in (library, inside))
    return [feedback, len(lps), f"{rows:.0f} × {kinds:.0f}", *times, *ratios]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lps", type=int, default=600, help="from each search")
    count = parser.parse_args().lps
    header = ["feedback", "LPs", "median size", "own (ms)", "GLOP (ms)", "without Python (ms)"]
    header += ["ratio", "without Python"]
    print_markdown(header, [compared(feedback, count) for feedback in SEARCHES])


if __name__ == "__main__":
    main()
