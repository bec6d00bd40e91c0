"""Check a SAT solver's proof that a formula has no solution, by unit propagation alone."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from pysat.solvers import Solver

from checker.encodings.solvers.interruptible import solve_sat

Clause = Sequence[int]


def proved_unsatisfiable(clauses: Sequence[Clause]) -> bool:
    """Whether Glucose refutes the clauses with a proof that passes `is_refutation`."""
    with Solver(name="glucose4", bootstrap_with=clauses, with_proof=True) as solver:
        if solve_sat(solver):
            return False
        lines = solver.get_proof()
    # Deletions only save time, and the last number of a line is its terminating 0.
    lemmas = (list(map(int, line.split()[:-1])) for line in lines if not line.startswith("d"))
    return is_refutation(clauses, lemmas)


def is_refutation(clauses: Iterable[Clause], lemmas: Iterable[Clause]) -> bool:
    """Each lemma, and then the empty clause, follows by unit propagation from all before it."""
    containing: dict[int, list[Clause]] = defaultdict(list)
    short: list[Clause] = []

    def learn(clause: Clause) -> None:
        if len(set(clause)) <= 1:
            short.append(clause)
        for literal in clause:
            containing[literal].append(clause)

    for clause in clauses:
        learn(clause)
    for lemma in [*lemmas, []]:
        if not _conflicts(set(lemma), short, containing):
            return False
        learn(lemma)
    return True


def _conflicts(false: set[int], short: list[Clause], containing: dict[int, list[Clause]]) -> bool:
    """Whether unit propagation from these false literals falsifies a clause."""
    pending = [short, *(containing[literal] for literal in false)]
    for clauses in pending:
        for clause in clauses:
            left = set(clause) - false
            if not left:
                return True
            if len(left) == 1 and (opposite := -left.pop()) not in false:
                false.add(opposite)
                pending.append(containing[opposite])
    return False
