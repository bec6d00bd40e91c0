"""What checked each result: Coq, the Python verifier, or only a written proof."""

from checker.coq import THEOREMS, theorem_for
from checker.report.evidence import Cell

COQ, VERIFIER, WRITTEN = "Coq", "Python verifier", "written proof only"
ARGUED = "Python verifier and a written proof"
STRATEGIES = {
    "oracle",
    "learner",
    "learner-by-shares",
    "learner-looking-ahead",
    "schedule",
    "potential",
}


def checked_by(cell: Cell) -> str:
    """The strongest check of a cell's bounds. The Python verifier has accepted them all."""
    game = cell.problem
    if cell.exact and game.in_paper and not game.randomized:
        value = int(cell.lower or 0)
        if theorem_for(game.axiom, game.feedback, game.k, value, game.fixed_n, game.m):
            return COQ
    # Of a bare argument, or of the step to randomized learners, it checks only the conditions.
    methods = {certificate.method for certificate in cell.certificates.values()}
    return ARGUED if game.randomized or methods - STRATEGIES else VERIFIER


def conjecture_checked_by() -> str:
    return COQ if any(theorem.name == "conjecture_6_1" for theorem in THEOREMS) else WRITTEN
