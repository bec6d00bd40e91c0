"""What an attack found, and how far its claim reaches."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from checker.display import Displayed, Json, View, plain
from checker.elections.election import Election
from checker.elections.formats.instance import round_document, write_instance
from checker.elections.numbers import Weight, simplest
from checker.elections.profile import Profile
from checker.elections.transcript import ACCEPTED, Transcript
from checker.game import Problem
from checker.play.guarantees import fixed_coins, guarantee
from checker.play.loops import ENDLESS, loop_start_of, outcome_of
from checker.play.rounds import Rounds
from checker.rules import FEEDBACKS
from checker.rules.game import title_of

UNBOUNDED = "With a positive probability, the learner is never accepted."


def file_stem(learner: str) -> str:
    return "".join(c if c.isalnum() else "-" for c in learner)[:80]


@dataclass(frozen=True, repr=False)
class AttackResult(Displayed):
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
    engine: str = "sat"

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
    def rounds(self) -> Rounds:
        return Rounds.of(self.transcript.rounds)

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

    @property
    def is_mean(self) -> bool:
        return self.expected is not None or self.unbounded

    @property
    def title(self) -> str:
        play = self.transcript
        rules, hears = title_of(play.axiom, play.quota), FEEDBACKS[play.feedback].adjective
        return f"Learner {play.learner}, {rules}, {hears} feedback, k = {play.k}"

    @property
    def verdict(self) -> list[str]:
        """The result in sentences."""
        play = self.transcript
        what = "Expected rejections" if self.is_mean else "Rejections"
        lines = [f"{what}: {self._count} (found by: {self.method})", *self._reach()]
        if self.seeded:
            lines.append(fixed_coins(play.seed))
        if self.certified is not None and self.outcome != ENDLESS:
            lines.append(f"The certified oracle alone gets {self.certified}.")
        if bound := guarantee(play.learner, play.axiom, play.k, play.quota):
            lines.append(f"Theorem {bound.theorem}: {bound.statement}.")
        return lines

    def _reach(self) -> list[str]:
        """What the number does and does not say."""
        if self.outcome == ENDLESS:
            return [UNBOUNDED if self.unbounded else "`play` shows the loop on the saved election."]
        if self.optimal:
            return [f"This is the worst case for {self.scope}. Other n were not searched."]
        most = (
            ""
            if self.ceiling is None
            else f" The worst case is at most {shown_mean(self.ceiling)}."
        )
        lines = [
            f"This is only the most that was found, with {self.scope}, and is no guarantee.{most}"
        ]
        if self.longest_fresh is not None:
            lines.append(
                f"With this n, replies that are always fresh force at most {self.longest_fresh}."
            )
        if not self.is_mean and self.ceiling is None and self.outcome == ACCEPTED:
            lines.append("`certify` looks for a proof of the worst case.")
        return lines

    @property
    def _count(self) -> str:
        if self.outcome == ENDLESS:
            return "infinite" if self.unbounded else ENDLESS
        return shown_mean(self.rejections)

    def view(self) -> View:
        facts = {
            "expected rejections" if self.is_mean else "rejections": self._count,
            "outcome": self.outcome,
            "profile": f"n = {self.n}, m = {self.m}",
            "found by": self.method,
        }
        return View.of_facts(self.title, facts, self.verdict[1:])

    def to_dict(self, written: str | Path | None = None) -> Json:
        """The JSON of `attack`. `written` is the file written, if any."""
        play = self.transcript
        document = {
            "rejections": self.rejections,
            "optimal": self.optimal,
            "profile": [sorted(ballot) for ballot in self.profile.ballots],
            "rounds": list(map(round_document, play.rounds)),
            "scope": {"n": self.n, "m": None if self.every_m else self.m},
            "k": play.k,
            "n": self.n,
            "m": self.m,
            "axiom": play.axiom,
            "feedback": play.feedback,
            "quota": play.quota,
            "stored": self.stored,
            "learner": play.learner,
            "seed": play.seed,
            "outcome": self.outcome,
            "loop_start": self.loop_start,
            "longest_fresh": self.longest_fresh,
            "accepted": sorted(play.accepted) if play.accepted else None,
            "expected": self.is_mean,
            "seeded": self.seeded,
            "method": self.method,
            "certified": self.certified,
            "ceiling": self.ceiling,
            "engine": self.engine,
            "written": written and str(written),
        }
        return plain(document)


def shown_mean(value: Weight) -> str:
    return str(value) if Fraction(value).denominator == 1 else f"{value} ≈ {float(value):.4f}"
