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
from checker.rules.game import title_of


@dataclass(frozen=True)
class AttackResult:
    """One profile and one play on it, which the referee has checked.

    `optimal` says that nothing with these n voters and m candidates forces more, and `every_m`
    that no other m does either. For random deletion `expected` is set, and the play is a sample.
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

    @property
    def rejections(self) -> Weight:
        return self.transcript.rejections if self.expected is None else simplest(self.expected)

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
        learner = "".join(c if c.isalnum() else "-" for c in play.learner or "")[:80]
        game = Problem(play.axiom, play.feedback, play.k, self.n, self.m, quota=play.quota)
        return f"{learner}-{game.name}"

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write an instance that `check` and `play` read."""
        play = self.transcript
        mean = "" if self.expected is None else "an expected "
        description = (
            f"Forces {mean}{self.rejections} rejections out of {play.learner} under "
            f"{title_of(play.axiom, play.quota)}."
        )
        election = Election(self.profile, k=play.k, transcripts=(play,), description=description)
        return write_instance(Path(path), election)
