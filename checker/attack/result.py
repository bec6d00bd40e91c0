"""What an attack found, and how far its claim reaches."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats.instance import write_instance
from checker.elections.numbers import Weight, simplest
from checker.elections.profile import Profile
from checker.elections.transcript import Round, Transcript
from checker.game import Problem
from checker.play.loops import ENDLESS, loop_start_of, outcome_of
from checker.rules.game import title_of


def file_stem(learner: str) -> str:
    return "".join(c if c.isalnum() else "-" for c in learner)[:80]


@dataclass(frozen=True)
class AttackResult:
    """One profile and one play on it, which the referee has checked.

    `optimal` says that nothing with these n voters and m candidates forces more, and `every_m`
    that no other m does either. For a randomized learner the play is a sample, and `expected` is
    set unless the expectation is `unbounded`.
    """

    profile: Profile = field(repr=False)
    transcript: Transcript = field(repr=False)
    optimal: bool
    every_m: bool
    method: str
    ceiling: Weight | None = None  # A proved upper bound for this n and m.
    certified: int | None = None  # What the certified oracle alone got from this learner.
    expected: Fraction | None = None
    seeded: bool = False  # The learner is randomized, and was held to the transcript's seed.
    stored: bool = False  # A shipped certificate was played.
    longest_fresh: int | None = None  # No play whose replies are all fresh is longer, at this n.
    unbounded: bool = False  # With a positive probability, the learner is never accepted.
    interrupted: bool = False  # By Ctrl-C, so that a caller with more to do can stop too.

    @property
    def rejections(self) -> Weight:
        return self.transcript.rejections if self.expected is None else simplest(self.expected)

    @property
    def outcome(self) -> str:
        """One of "accepted", "overflow", "unfinished" and "endless"."""
        return ENDLESS if self.unbounded else outcome_of(self.transcript)

    @property
    def loop_start(self) -> int | None:
        """In an endless play, `rounds[loop_start:]` repeat for ever."""
        return loop_start_of(self.transcript)

    @property
    def rounds(self) -> tuple[Round, ...]:
        return self.transcript.rounds

    @property
    def n(self) -> int:
        return len(self.profile.ballots)

    @property
    def m(self) -> int:
        return self.profile.m

    @property
    def scope(self) -> str:
        return f"n = {self.n} and " + ("every m" if self.every_m else f"m = {self.m}")

    @property
    def name(self) -> str:
        """A stem for file names, such as `witness-pav-ejr-full-k3-n3-m24`."""
        play = self.transcript
        game = Problem(play.axiom, play.feedback, play.k, self.n, self.m, quota=play.quota)
        return f"{file_stem(play.learner or '')}-{game.name}"

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write an instance that `check` and `play` read."""
        play = self.transcript
        mean = "" if self.expected is None else "an expected "
        count = ENDLESS if self.outcome == ENDLESS else self.rejections
        description = (
            f"Forces {mean}{count} rejections out of {play.learner} under "
            f"{title_of(play.axiom, play.quota)}."
        )
        election = Election(self.profile, k=play.k, transcripts=(play,), description=description)
        return write_instance(Path(path), election)
