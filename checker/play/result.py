"""A finished play, in the election's own ids."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from checker.elections.formats.instance import write_instance
from checker.elections.transcript import ACCEPTED, Round, Transcript
from checker.elections.verdict import Label, Labels, Witness
from checker.play.guarantees import Guarantee, guarantee
from checker.play.loops import loop_start_of, outcome_of


@dataclass(frozen=True)
class Rejection:
    committee: tuple[Label, ...]
    violation: Witness

    @classmethod
    def of(cls, rejected: Round, labels: Labels) -> "Rejection":
        return cls(labels.committee(rejected.committee), labels.witness(rejected.violation))


@dataclass(frozen=True)
class PlayResult:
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
    def rounds(self) -> tuple[Rejection, ...]:
        return tuple(Rejection.of(rejected, self.labels) for rejected in self.transcript.rounds)

    @property
    def notes(self) -> tuple[str, ...]:
        return self.labels.election.notes

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the election and this play as one JSON file, which `replay` can check."""
        saved = replace(self.labels.election, k=self.transcript.k, transcripts=(self.transcript,))
        return write_instance(Path(path), saved)
