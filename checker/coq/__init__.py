"""The way from certificates to the checker proved in formal/. It needs only the standard library.

formal/README.md says what is proved, and what must be trusted.
"""

from checker.coq.claims import NoVerdict
from checker.coq.compiler import check_with_coq
from checker.coq.results import THEOREMS, Theorem, theorem_for

__all__ = ["THEOREMS", "NoVerdict", "Theorem", "check_with_coq", "theorem_for"]
