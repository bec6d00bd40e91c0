"""PJR and EJR, which ask more of a violation than PJR+ and EJR+ do.

At level ℓ the group must be cohesive: its voters all approve the same ℓ candidates. One of those
is outside the committee, so the group also violates the axiom with the plus.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from checker.elections.axioms import Audit, Violation
from checker.elections.profile import Profile
from checker.rules import EJR_PLUS, PJR_PLUS

PJR, EJR = "pjr", "ejr"
WITH_PLUS = {PJR: PJR_PLUS, EJR: EJR_PLUS}


@dataclass(frozen=True)
class CohesiveViolation(Violation):
    """`shared` is ℓ candidates that every voter approves, `candidate` among them."""

    shared: frozenset[int]


class Unsettled(Exception):
    """Time ran out, with these levels neither violated nor ruled out."""

    def __init__(self, levels: Iterable[int]) -> None:
        self.levels = sorted(levels)


def cohesive(profile: Profile, audit: Audit, found: Violation) -> CohesiveViolation | None:
    """The same violation, if the definition confirms it and its group is cohesive.

    `audit` is of the axiom with the plus. The level is lowered to the least that fits the group.
    """
    level = audit.representation(found.voters) + 1
    if audit.fault(Violation(level, found.candidate, found.voters)):
        return None
    common = frozenset.intersection(*(profile.ballots[voter] for voter in found.voters))
    if len(common) < level:
        return None
    shared = [found.candidate, *sorted(common - {found.candidate})][:level]
    return CohesiveViolation(level, found.candidate, found.voters, frozenset(shared))
