"""One covering LP, by a compiled simplex with column generation, for EJR+ from k = 4 on.

benchmarks/simplex.py compares it with a warm-started library solver.
"""

import numpy as np

from checker.compiled import compiled
from checker.encodings.legality.covering.model import Codes, Floats, Kinds
from checker.encodings.legality.verdict import SolverFailed

EPSILON = 1e-9
HELD, BATCH = 600, 24  # Columns held, and columns taken from one pass over all the kinds.
DEAR = 4.0  # The cost of an artificial column; a real one covers any single fact for about 1.
PIVOTS = 20_000


@compiled
def _richest(earned: Floats) -> int:
    best, most = 0, earned[0]
    for kind in range(len(earned)):
        if earned[kind] > most:
            best, most = kind, earned[kind]
    return best


@compiled
def price(pay: Floats, codes: Codes, multipliers: Floats, earned: Floats) -> float:
    """Fill in what each kind earns, and return the most."""
    earned[:] = 0.0
    for row in range(len(multipliers)):
        if multipliers[row] > EPSILON:
            table, line = pay[row] * multipliers[row], codes[row]
            for kind in range(len(earned)):
                earned[kind] += table[line[kind]]
    return float(earned[_richest(earned)])


@compiled
def settled(multipliers: Floats, most: float) -> bool:
    """Whether the multipliers are optimal, or already refute the history."""
    return bool(most <= 1.0 + 10 * EPSILON or multipliers.sum() > 1.02 * most)


@compiled
def batch(earned: Floats) -> Kinds:
    """The kind that earns most in each of a few stretches."""
    kinds, width = np.zeros(BATCH, np.int64), -(-len(earned) // BATCH)
    for part in range(-(-len(earned) // width)):
        kinds[part] = part * width + _richest(earned[part * width : (part + 1) * width])
    return kinds


@compiled
def _pivot(inverse: Floats, level: Floats, column: Floats) -> int:
    """Bring a column into the basis, and return the row that it takes."""
    rows = len(level)
    direction = np.zeros(rows)
    leaving, step = -1, np.inf
    for i in range(rows):
        for j in range(rows):
            direction[i] += inverse[i, j] * column[j]
        if direction[i] > 1e-7 and level[i] / direction[i] < step:
            leaving, step = i, level[i] / direction[i]
    for j in range(rows):
        inverse[leaving, j] /= direction[leaving]
    for i in range(rows):
        if i != leaving and direction[i] != 0.0:
            level[i] -= step * direction[i]
            for j in range(rows):
                inverse[i, j] -= direction[i] * inverse[leaving, j]
    level[leaving] = step
    return leaving


@compiled
def _simplex(pay: Floats, codes: Codes, hints: Kinds) -> tuple[Kinds, Floats, Floats]:
    rows, count = codes.shape
    inverse, cost, basis = np.eye(rows), np.full(rows, DEAR), np.full(rows, -1)
    level = 1.0 - 1e-8 * np.sqrt(np.arange(rows) + 2.0)  # Unequal, so that pivots do not cycle.
    held, columns = np.zeros(HELD, np.int64), np.zeros((HELD, rows))
    earned, multipliers, fresh, added = np.zeros(count), np.zeros(rows), hints, 0
    for _ in range(PIVOTS):
        for kind in fresh:
            held[added % HELD] = kind
            for row in range(rows):
                columns[added % HELD, row] = pay[row, codes[row, kind]]
            added += 1
        fresh = hints[:0]
        multipliers[:] = 0.0
        for i in range(rows):
            for j in range(rows):
                multipliers[j] += cost[i] * inverse[i, j]
        row = int(np.argmin(multipliers))
        if multipliers[row] < -EPSILON:
            surplus = np.zeros(rows)
            surplus[row] = -1.0
            row = _pivot(inverse, level, surplus)
            cost[row], basis[row] = 0.0, -1
            continue
        entering, most = -1, 1.0 + EPSILON
        for place in range(min(added, HELD)):
            total = 0.0
            for j in range(rows):
                total += columns[place, j] * multipliers[j]
            if total > most:
                entering, most = place, total
        if entering >= 0:
            row = _pivot(inverse, level, columns[entering])
            cost[row], basis[row] = 1.0, held[entering]
            continue
        most = price(pay, codes, multipliers, earned)
        if settled(multipliers, most):
            chosen = (basis >= 0) & (level > 1e-6)
            return basis[chosen], level[chosen], np.maximum(multipliers, 0.0) / most
        fresh = batch(earned)
    raise ArithmeticError("the simplex did not converge")


def solve_covering(pay: Floats, codes: Codes, hints: Kinds) -> tuple[Kinds, Floats, Floats]:
    try:
        return _simplex(pay, codes, hints)
    except ArithmeticError as error:
        raise SolverFailed(f"the simplex failed on a covering LP: {error}") from error
