"""A finished play, in the election's own ids."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from checker.display import Displayed, Json, View, braced, counted, plain
from checker.elections.formats.instance import write_instance
from checker.elections.transcript import ACCEPTED, Round, Transcript
from checker.elections.verdict import Label, Labels, Witness, shown
from checker.play.guarantees import Guarantee, guarantee
from checker.play.loops import loop_start_of, outcome_of
from checker.rules import FEEDBACKS
from checker.rules.game import title_of

COLUMNS = ("committee", "candidate", "level", "group weight")


@dataclass(frozen=True, repr=False)
class Rejection(Displayed):
    committee: tuple[Label, ...]
    violation: Witness

    @classmethod
    def of(cls, rejected: Round, labels: Labels) -> "Rejection":
        return cls(labels.committee(rejected.committee), labels.witness(rejected.violation))

    @property
    def cells(self) -> tuple[object, ...]:
        """As under COLUMNS."""
        found = self.violation
        return braced(self.committee), found.candidate, found.level, shown(found.weight)

    def view(self) -> View:
        return View("A rejection", COLUMNS, [self.cells], 1)

    def _document(self) -> Json:
        return {"committee": self.committee} | self.violation.to_dict()


class Rejections(Displayed, tuple[Rejection, ...]):
    def view(self) -> View:
        rows = ((number, *each.cells) for number, each in enumerate(self, 1))
        return View(counted(len(self), "rejection"), ("round", *COLUMNS), rows, len(self))

    def _document(self) -> Json:
        return {"rounds": tuple(self)}


@dataclass(frozen=True, repr=False)
class PlayResult(Displayed):
    """`outcome` is "accepted", "overflow", "endless" or "unfinished"."""

    outcome: str
    rejections: int
    committee: tuple[Label, ...] | None
    bound: Guarantee | None
    transcript: Transcript = field(repr=False)
    labels: Labels = field(repr=False)
    stored: bool = False  # The learner played a shipped certificate.

    @classmethod
    def of(cls, transcript: Transcript, labels: Labels) -> "PlayResult":
        committee = labels.committee(transcript.accepted) if transcript.accepted else None
        bound = guarantee(transcript.learner, transcript.axiom, transcript.k, transcript.quota)
        return cls(
            outcome_of(transcript), transcript.rejections, committee, bound, transcript, labels
        )

    @property
    def accepted(self) -> bool:
        return self.outcome == ACCEPTED

    @property
    def loop_start(self) -> int | None:
        """In an endless play, `rounds[loop_start:]` repeat for ever."""
        return loop_start_of(self.transcript)

    @property
    def rounds(self) -> Rejections:
        return Rejections(
            Rejection.of(rejected, self.labels) for rejected in self.transcript.rounds
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return self.labels.election.notes

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the election and this play as one JSON file, which `replay` can check."""
        saved = replace(self.labels.election, k=self.transcript.k, transcripts=(self.transcript,))
        return write_instance(Path(path), saved)

    @property
    def title(self) -> str:
        play = self.transcript
        return (
            f"Learner {play.learner}, oracle {play.oracle}, {title_of(play.axiom, play.quota)}, "
            f"{FEEDBACKS[play.feedback].adjective} feedback, k = {play.k}"
        )

    @property
    def statement(self) -> str:
        """The number of rejections, beside the paper's bound."""
        bound = self.bound
        proved = (
            f"Theorem {bound.theorem}: {bound.statement}" if bound else "the paper gives no bound"
        )
        count = self.rejections if self.loop_start is None else "endless"
        return f"Rejections: {count} ({proved})"

    def view(self) -> View:
        rows = (
            (number, *Rejection.of(rejected, self.labels).cells)
            for number, rejected in enumerate(self.transcript.rounds, 1)
        )
        ending = (
            f"Accepted: {braced(self.committee)}" if self.committee else f"Outcome: {self.outcome}"
        )
        return View(
            self.title, ("round", *COLUMNS), rows, self.rejections, [ending, self.statement]
        )

    def to_dict(self, written: str | Path | None = None) -> Json:
        """The JSON of `play`. `written` is the file written, if any."""
        return plain(self._document()) | {"written": written and str(written)}

    def _document(self) -> Json:
        transcript = self.transcript
        return {
            "rejections": self.rejections,
            "committee": self.committee,
            "outcome": self.outcome,
            "loop_start": self.loop_start,
            "k": transcript.k,
            "axiom": transcript.axiom,
            "feedback": transcript.feedback,
            "quota": transcript.quota,
            "stored": self.stored,
            "learner": transcript.learner,
            "oracle": transcript.oracle,
            "seed": transcript.seed,
            "bound": self.bound,
            "rounds": tuple(self.rounds),
            "notes": self.notes,
        }


class Replays(Displayed, tuple[PlayResult, ...]):
    """The plays of one file, in which every answer has been found truthful."""

    def view(self) -> View:
        rows = ((x.transcript.learner, x.transcript.k, x.rejections, x.outcome) for x in self)
        title = f"{counted(len(self), 'play')} replayed: every answer is truthful"
        return View(title, ("learner", "k", "rejections", "outcome"), rows, len(self))

    def _document(self) -> Json:
        plays = [each._document() for each in self]
        return {"valid": True, **plays[0], "plays": plays}
