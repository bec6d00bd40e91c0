"""The record of one play. The referee in `checker.play` makes and checks these."""

from dataclasses import dataclass

from checker.display import Displayed, View, counted, positions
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


@dataclass(frozen=True, repr=False)
class Transcript(Displayed):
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

    def view(self) -> View:
        title = f"Transcript: {counted(self.rejections, 'rejection')}, {self.outcome}"
        rows = (
            (t, positions(r.committee), v.candidate, v.level, positions(v.voters))
            for t, r in enumerate(self.rounds, 1)
            for v in [r.violation]
        )
        header = ("round", "committee", "candidate", "level", "voters")
        return View(title, header, rows, self.rejections)

    def _document(self) -> dict[str, object]:
        """As in an instance file."""
        from checker.elections.formats.instance import transcript_document  # It imports this.

        return transcript_document(self)
