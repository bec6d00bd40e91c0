"""The record of one play. The referee in `checker.play` makes and checks these."""

from dataclasses import dataclass

from checker.elections.axioms import Violation
from checker.elections.profile import Committee
from checker.rules import HARE

ACCEPTED = "accepted"
OVERFLOW = "overflow"  # The learner had no committee left to propose.
UNFINISHED = "unfinished"  # The play was cut off after its last rejection.
OUTCOMES = (ACCEPTED, OVERFLOW, UNFINISHED)


@dataclass(frozen=True)
class Round:
    """A rejected proposal, with the whole violation even if the learner saw only a part."""

    committee: Committee
    violation: Violation


@dataclass(frozen=True)
class Transcript:
    axiom: str
    feedback: str
    k: int
    rounds: tuple[Round, ...]
    outcome: str = UNFINISHED
    accepted: Committee | None = None
    learner: str | None = None
    oracle: str | None = None
    seed: int = 0
    quota: str = HARE

    @property
    def rejections(self) -> int:
        return len(self.rounds)
