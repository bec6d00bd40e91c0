"""A profile and an oracle on which a learner exceeds the bound that it claims."""

import json
import os
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from checker.display import Displayed, View
from checker.elections.election import Election
from checker.elections.formats.instance import write_instance
from checker.elections.numbers import Weight, as_json, simplest
from checker.elections.profile import Profile
from checker.elections.transcript import OVERFLOW, UNFINISHED, Transcript
from checker.files import write_atomically
from checker.randomized.pool import PlantedPool
from checker.randomized.sampling import Estimate

VERSION = 1
LISTED = 10_000  # A larger pool is saved only as far as the saved play touches it.


@dataclass(frozen=True, repr=False)
class Counterexample(Displayed):
    """With an `estimate` the refutation is statistical, and `rejections` is the sample's mean.

    Otherwise it is exact: the length of `play`, or with `expected` the solved expectation.
    """

    slope: Weight
    profile: Profile | PlantedPool = field(repr=False)
    play: Transcript = field(repr=False)
    estimate: Estimate | None = None
    expected: Fraction | None = None

    @property
    def k(self) -> int:
        return self.play.k

    @property
    def method(self) -> str:
        return "planted pool" if isinstance(self.profile, PlantedPool) else "solver search"

    @property
    def statistical(self) -> bool:
        return self.estimate is not None

    @property
    def rejections(self) -> Weight:
        mean = self.estimate.mean if self.estimate else self.expected
        return self.play.rejections if mean is None else simplest(mean)

    @property
    def statement(self) -> str:
        if found := self.estimate:
            return (
                f"a mean of {float(found.mean):.2f} rejections in {found.plays} plays, each "
                f"counted up to {found.cap}, and a lower confidence limit of {found.low:.2f} at "
                f"error probability {found.risk:g} (statistical evidence, not a proof)"
            )
        if self.expected is not None:
            return f"{self.rejections} expected rejections (exact, from the decision process)"
        ending = {OVERFLOW: ", and then no committee to propose", UNFINISHED: " or more"}
        return (
            f"{self.rejections} rejections{ending.get(self.play.outcome, '')} "
            "(exact: the learner is deterministic, and every answer was checked)"
        )

    @property
    def title(self) -> str:
        return (
            f"A counterexample to the bound {self.slope}·k for {self.play.learner}, "
            "in agreement with Conjecture 6.1"
        )

    @property
    def facts(self) -> dict[str, object]:
        sizes = f"k = {self.k}, n = {len(self.profile.weights)}, m = {self.profile.m:,}"
        return {"found at": sizes, "found by": self.method, "the bound allows": self.slope * self.k}

    def view(self) -> View:
        return View.of_facts(self.title, self.facts, [f"We found {self.statement}."])

    def _document(self) -> dict[str, object]:
        return self.summary()

    def summary(self) -> dict[str, object]:
        found, profile = self.estimate, self.profile
        return {
            "learner": self.play.learner,
            "k": self.k,
            "n": len(profile.weights),
            "m": profile.m,
            "claimed": as_json(simplest(self.slope * self.k)),
            "rejections": as_json(self.rejections),
            "overflow": self.play.outcome == OVERFLOW,
            "method": self.method,
            "oracle": self.play.oracle,
            "pool_seed": profile.seed if isinstance(profile, PlantedPool) else None,
            "statistical": self.statistical,
            "sample": found
            and {"plays": found.plays, "cap": found.cap, "low": found.low, "risk": found.risk},
        }

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the election with one play, and the summary that fixes the profile and oracle."""
        learner = "".join(c if c.isalnum() else "-" for c in self.play.learner or "")[:80]
        stem = f"counterexample-{learner}-k{self.k}"
        description = f"{self.title}. By {self.method}: {self.statement}."
        election = Election(
            self._listed(), k=self.k, transcripts=(self.play,), description=description
        )
        summary = json.dumps({"version": VERSION} | self.summary(), indent=1) + "\n"
        return [
            write_instance(Path(folder, f"{stem}.json"), election),
            write_atomically(Path(folder, f"{stem}-summary.json"), summary),
        ]

    def _listed(self) -> Profile:
        if not isinstance(pool := self.profile, PlantedPool):
            return pool
        listed = set(pool.approved() if pool.size <= LISTED else self.play.accepted or ())
        for rejected in self.play.rounds:
            listed |= rejected.committee | {rejected.violation.candidate}
        ballots = ([c for c in listed if voter in pool.supporters(c)] for voter in range(pool.k))
        return Profile.of(ballots, pool.m)
