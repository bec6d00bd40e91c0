"""The trusted checker: standard library only, exact arithmetic, nothing from the search.

docs/certificates.md gives the format, and docs/proofs/verifier.md the reductions used here.
"""

from checker.verify.certificate import check_certificate
from checker.verify.claim import Claim, Invalid, Unreadable
from checker.verify.reader import read_certificate
from checker.verify.worst_case import WorstCaseClaim, check_worst_case

__all__ = [
    "Claim",
    "Invalid",
    "Unreadable",
    "WorstCaseClaim",
    "check_certificate",
    "check_worst_case",
    "read_certificate",
]
