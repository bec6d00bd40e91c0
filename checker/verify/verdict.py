"""The verdict on one certificate, as the `verify` command reports it."""

from checker.verify.claim import Claim, Invalid
from checker.verify.worst_case import WorstCaseClaim


def statement(claim: Claim | WorstCaseClaim) -> str:
    if isinstance(claim, WorstCaseClaim):
        return WorstCaseClaim.__str__(claim)
    sizes = f"k = {claim.k}, n = {claim.n or 'any'}, m = {claim.m or 'any'}"
    quota = "" if claim.quota == "hare" else f" {claim.quota}"
    name = "randomized Q" if claim.randomized else "Q"
    relation = "≥" if claim.bound == "lower" else "≤"
    return f"{claim.axiom} {claim.feedback}{quota}, {sizes}: {name} {relation} {claim.value}"


def verdict(path: str | None, outcome: Claim | WorstCaseClaim | Invalid) -> dict[str, object]:
    if isinstance(outcome, Invalid):
        return {"path": path, "valid": False, "message": str(outcome)}
    return {"path": path, "valid": True, "message": statement(outcome)}
