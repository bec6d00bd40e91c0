"""What `certify` proved, and what that is about."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from checker.certify.best_learner import BestLearner
from checker.certify.certificates import Proved
from checker.certify.elections import Example
from checker.display import Displayed, View
from checker.elections.formats.instance import write_instance
from checker.elections.numbers import as_json
from checker.elections.transcript import OVERFLOW, UNFINISHED
from checker.game import Problem
from checker.game.problem import Json
from checker.play.guarantees import fixed_coins
from checker.play.loops import ENDLESS, EndlessPlay, outcome_of
from checker.play.referee import MAX_ROUNDS
from checker.rules import FEEDBACKS
from checker.rules.game import title_of

CUT_OFF = "That play was cut off, and the learner may never be accepted."
DEPENDENCES = {
    "names": "the names of candidates",
    "n": "n",
    "m": "m",
    "coins": "the seed of its rng",
    "repeats": "whether a returned candidate has come up before",
    "voters": "the names of voters",
    "levels": "the level shown with a group",
}


@dataclass(frozen=True, repr=False)
class WorstCase(Displayed):
    """The bounds for one n, or for all. They are about the strategy that was recorded.

    That is the learner itself unless it depends on something that the recording hides.
    `depends_on` lists what the probes found of that kind.
    """

    problem: Problem
    example: Example = field(repr=False)
    lower_bound: Proved = field(repr=False)
    upper_bound: Proved | None = field(repr=False)
    depends_on: tuple[str, ...] = ()
    probes: int = 0
    reason: str | None = None  # Why it is not exact.
    best: BestLearner | None = None

    @property
    def lower(self) -> int:
        return self.lower_bound.claim.value

    @property
    def upper(self) -> int | None:
        return self.upper_bound.claim.value if self.upper_bound else None

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    @property
    def outcome(self) -> str:
        """How the play behind the lower bound ends."""
        return outcome_of(self.example.play)

    @property
    def hidden(self) -> tuple[str, ...]:
        """All that the recording hides from the learner."""
        sizes = ("names", "m") if self.problem.n else ("names", "n", "m")
        return (*sizes, *self.upper_bound.claim.hidden) if self.upper_bound else ()

    @property
    def fact(self) -> tuple[str, str]:
        """What is bounded, and by what."""
        scope = f"n = {self.problem.n} and every m" if self.problem.n else "all n and m"
        if self.depends_on and self.upper_bound:
            scope += ", of the recorded strategy only"
        return f"Worst case for {scope}:", self._value()

    def view(self) -> View:
        return View(f"One learner at k = {self.problem.k}", (), [self.fact], 1)

    def _value(self) -> str:
        profile, play = self.example.profile, self.example.play
        where = f"on an election with n = {profile.n} and m = {profile.m}"
        if isinstance(play, EndlessPlay):
            return f"endless, {where}. {play.statement}"
        if self.outcome == OVERFLOW:
            return f"never accepted. After {self.lower} rejections {where}, it has no proposal."
        if self.exact:
            return f"{self.lower}{self._beside_q()}."
        most = "No upper bound is proved" if self.upper is None else f"It is at most {self.upper}"
        cut = f" {CUT_OFF}" * (self.outcome == UNFINISHED and self.lower >= MAX_ROUNDS)
        return f"at least {self.lower}{self._beside_q()}.{cut} {most}. {self.reason}"

    def _beside_q(self) -> str:
        if (best := self.best) is None:
            return ""
        if self.exact and self.upper == best.lower:
            return f", which is optimal (Q = {best.lower})"
        if best.upper is not None and self.lower > best.upper:
            return f", which is more than the best learner needs ({best})"
        return f" (for the best learner, {best})"

    def to_dict(self) -> Json:
        best = self.best
        q = best and {
            "lower": None if best.lower is None else as_json(best.lower),
            "upper": None if best.upper is None else as_json(best.upper),
            "stored": best.shipped,
        }
        keys = "lower", "upper", "exact", "outcome", "reason", "probes"
        lists = {"depends_on": list(self.depends_on), "hidden": list(self.hidden)}
        return {"n": self.problem.n} | {key: getattr(self, key) for key in keys} | lists | {"q": q}

    def save_election(self, folder: Path) -> Path:
        count = ENDLESS if self.outcome == ENDLESS else self.lower
        description = f"Forces {count} rejections out of {self.example.play.learner}."
        election = replace(self.example.election, description=description)
        name = f"{self.lower_bound.stem}-election-{count}.json"
        return write_instance(folder / name, election)


@dataclass(repr=False)
class CertifyResult(Displayed):
    """One `WorstCase` for each n that was asked about. The bounds here are over all of them."""

    learner: str
    cases: tuple[WorstCase, ...]
    seed: int | None = None  # The seed that fixed a randomized learner's coins.
    certificates: list[Path] = field(default_factory=list)  # As `save` has written them.
    elections: list[Path] = field(default_factory=list)

    @property
    def lower(self) -> int:
        return max(case.lower for case in self.cases)

    @property
    def upper(self) -> int | None:
        uppers = [case.upper for case in self.cases if case.upper is not None]
        return max(uppers) if len(uppers) == len(self.cases) else None

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    @property
    def outcome(self) -> str:
        return max(self.cases, key=lambda c: (c.example.never_accepted, c.lower)).outcome

    @property
    def depends_on(self) -> tuple[str, ...]:
        return tuple(x for x in DEPENDENCES if any(x in case.depends_on for case in self.cases))

    @property
    def bounds(self) -> list[Proved]:
        return [b for case in self.cases for b in (case.lower_bound, case.upper_bound) if b]

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the certificates, and return their paths. Each election goes beside them."""
        self.certificates = [bound.save(Path(folder)) for bound in self.bounds]
        self.elections = [case.save_election(Path(folder)) for case in self.cases]
        return self.certificates

    def to_dict(self) -> Json:
        problem = self.cases[0].problem
        return {
            **{key: getattr(self, key) for key in ("lower", "upper", "exact", "outcome")},
            "certificates": list(map(str, self.certificates)),
            "elections": list(map(str, self.elections)),
            "depends_on": list(self.depends_on),
            "learner": self.learner,
            "seed": self.seed,
            **{key: getattr(problem, key) for key in ("k", "axiom", "feedback", "quota")},
            "results": [case.to_dict() for case in self.cases],
        }

    def view(self) -> View:
        problem = self.cases[0].problem
        rules, hears = title_of(problem.axiom, problem.quota), FEEDBACKS[problem.feedback].adjective
        title = f"Learner {self.learner}, {rules}, {hears} feedback, k = {problem.k}"
        notes = self._subject() + ([] if self.seed is None else [fixed_coins(self.seed)])
        return View(title, (), [case.fact for case in self.cases], len(self.cases), notes)

    @property
    def statement(self) -> str:
        """As the command prints it, with no case left out."""
        view = self.view()
        return "\n".join([view.title, *(" ".join(case.fact) for case in self.cases), *view.notes])

    def _subject(self) -> list[str]:
        hidden = [x for x in DEPENDENCES if any(x in case.hidden for case in self.cases)]
        if self.depends_on:
            what = _listed(self.depends_on, "and")
            warning = f"Warning: the learner depends on {what}, which the recording hides."
            caution = (
                "What is certified is the recorded strategy; the learner itself may do better or "
                "worse. `attack` searches it as it is."
            )
            return [warning, caution] if hidden else [warning]
        if not hidden:
            return []
        return [
            "What is certified is the recorded strategy.",
            f"It is the learner itself if that does not look at {_listed(tuple(hidden), 'or')}.",
            f"{sum(case.probes for case in self.cases):,} probe plays found no such dependence.",
        ]


def _listed(keys: tuple[str, ...], conjunction: str) -> str:
    *others, last = (DEPENDENCES[key] for key in keys)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
