"""The feedback models: what a reply shows besides the candidate."""

from dataclasses import dataclass

from checker.errors import require_choice

FULL, LEVEL, CAND = "full", "level", "cand"


@dataclass(frozen=True)
class Feedback:
    title: str
    adjective: str
    shows_level: bool
    shows_group: bool

    def shows_all_of(self, other: "Feedback") -> bool:
        return self.shows_level >= other.shows_level and self.shows_group >= other.shows_group


FEEDBACKS = {
    FULL: Feedback("full witness", "full-witness", shows_level=True, shows_group=True),
    LEVEL: Feedback("level and candidate", "level", shows_level=True, shows_group=False),
    CAND: Feedback("candidate only", "candidate-only", shows_level=False, shows_group=False),
}
PAPER_FEEDBACKS = (FULL, CAND)


def require_feedback(feedback: object) -> str:
    return require_choice("feedback", feedback, FEEDBACKS)
