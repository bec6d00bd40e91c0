"""The answer to a problem: bounds that the verifier has checked."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from checker.display import Displayed, DisplayedList, View, plain
from checker.game.problem import Json, Problem, Value
from checker.rules.game import title_of
from checker.verify import check_certificate

HUGE = 10**15
VERSION_1_METHODS = {"oracle", "learner", "mixed-oracle", "mixed-learner", "zero"}
VERSION_1_METHODS |= {"staircase", "pav", "branching", "committees"}


def _fits_version_1(problem: Problem, side: str, proof: Json, base: Problem) -> bool:
    """A certificate has the lowest version that can hold it, so that older verifiers read it."""
    fewer, more = (base, problem) if side == "lower" else (problem, base)
    cloned = (more.fixed_n or 0) % (fewer.fixed_n or 1) == 0
    same_game = problem.in_paper and base.in_paper and problem.axiom == base.axiom
    return same_game and cloned and proof.get("method") in VERSION_1_METHODS


def _certificate(problem: Problem, side: str, value: Value, proof: Json, base: Problem) -> Json:
    version = 1 if _fits_version_1(problem, side, proof, base) else 2
    if base != problem:
        proof = {"method": "lift", "claim": base.claim(side, value), "proof": proof}
    claim = problem.claim(side, value)
    return {"version": version, "claim": claim, "proof": proof | {"for": dict(claim)}}


@dataclass(frozen=True, repr=False)
class Bound(Displayed):
    """A value with its certificate. `verified` makes one."""

    value: Value
    certificate: Json = field(repr=False)
    stored: bool = field(default=False, compare=False)  # The proof was shipped, not searched for.

    @classmethod
    def verified(
        cls, problem: Problem, side: str, value: Value, proof: Json, base: Problem | None = None
    ) -> "Bound":
        """Runs the verifier. `proof` is about `base`, whose bound must carry over to `problem`."""
        certificate = _certificate(problem, side, value, proof, base or problem)
        check_certificate(certificate)
        return cls(value, certificate)

    def lifted_to(self, problem: Problem) -> "Bound | None":
        """The same bound on another problem, if the verifier's rule for lifts allows it."""
        base, proof = self.source
        if not problem.inherits(self.side, base):
            return None
        return replace(self, certificate=_certificate(problem, self.side, self.value, proof, base))

    def unlifted(self) -> "Bound":
        """The bound on the game that the proof itself is about, which says the most."""
        base, proof = self.source
        return replace(self, certificate=_certificate(base, self.side, self.value, proof, base))

    @property
    def problem(self) -> Problem:
        return Problem.of(self.certificate["claim"])

    @property
    def side(self) -> str:
        """Either "lower", for an oracle's certificate, or "upper", for a learner's."""
        return str(self.certificate["claim"]["bound"])

    @property
    def name(self) -> str:
        """A stem for the file's name, such as `ejr-cand-k3-lower-7`."""
        value = str(self.value).replace("/", "over")
        return f"{self.problem.name}-{self.side}-{value if len(value) < 30 else 'large'}"

    @property
    def source(self) -> tuple[Problem, Json]:
        """The game that the proof itself is about, and that proof."""
        claim, proof = self.certificate["claim"], self.certificate["proof"]
        while proof["method"] == "lift":
            claim, proof = proof["claim"], proof["proof"]
        return Problem.of(claim), proof

    @property
    def method(self) -> str:
        return str(self.source[1]["method"])

    @property
    def needs(self) -> tuple[int | None, int | None]:
        """For a lower bound, an n and an m at which it holds. None is any, or in the limit."""
        base = self.source[0]
        if self.method == "zero":
            return None, None
        if base.m is None and not base.randomized:
            return base.fixed_n or base.k, (base.k + 1) * int(self.value)
        return base.fixed_n or base.k, base.m

    def view(self) -> View:
        relation = "≥" if self.side == "lower" else "≤"
        facts = {"method": self.method, "certificate": "shipped" if self.stored else "computed"}
        return View.of_facts(f"{_title(self.problem)} {relation} {_rounded(self.value)}", facts)

    def _document(self) -> Json:
        """The certificate, as `game` writes it."""
        return self.certificate


class Effort(NamedTuple):
    """Positions expanded, and formulas or LPs solved."""

    positions: int = 0
    solver_calls: int = 0

    def plus(self, other: "Effort", sign: int = 1) -> "Effort":
        return Effort(self[0] + sign * other[0], self[1] + sign * other[1])


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """`upper_bound` is None only outside the paper's games, where no bound may be known."""

    problem: Problem
    lower_bound: Bound
    upper_bound: Bound | None
    effort: Effort = field(default=Effort(), compare=False)
    interrupted: bool = False  # By Ctrl-C, so that a caller with more to do can stop too.
    reason: str | None = field(default=None, compare=False)  # Why the value is not exact.

    @property
    def lower(self) -> Value:
        return self.lower_bound.value

    @property
    def upper(self) -> Value | None:
        return self.upper_bound.value if self.upper_bound else None

    @property
    def known_upper(self) -> Bound:
        """The upper bound, where one is always known, as in the paper's games."""
        assert self.upper_bound is not None
        return self.upper_bound

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    @property
    def bounds(self) -> tuple[Bound, ...]:
        return (self.lower_bound, self.upper_bound) if self.upper_bound else (self.lower_bound,)

    @property
    def stored(self) -> bool:
        """Whether a bound came from a shipped certificate."""
        return any(bound.stored for bound in self.bounds)

    @property
    def shown_value(self) -> str:
        return str(self.lower) if self.exact else shown(self.lower, self.upper)

    def view(self) -> View:
        value = f"= {self.lower} (exact)" if self.exact else f"is in {self.shown_value}"
        rows = [
            (each.side, _rounded(each.value), each.method, "shipped" if each.stored else "computed")
            for each in self.bounds
        ]
        header, notes = ("bound", "value", "method", "certificate"), filter(None, [self.reason])
        return View(f"{_title(self.problem)} {value}", header, rows, len(rows), list(notes))

    def to_dict(self, certificates: Iterable[str | Path] = ()) -> Json:
        """One of the `results` of `game --json`. `certificates` are the files written, if any."""
        return plain(
            self.problem.to_dict()
            | {"quota": self.problem.quota, "stored": self.stored, "reason": self.reason}
            | {"lower": self.lower, "upper": self.upper, "exact": self.exact}
            | {"lower_at": dict(zip("nm", self.lower_bound.needs, strict=True))}
            | {"certificates": list(map(str, certificates)), **self.effort._asdict()}
        )


class Results(DisplayedList[Result]):
    def view(self) -> View:
        rows = (
            (each.problem.name, each.shown_value, "exact" if each.exact else "interval")
            for each in self
        )
        return View("Rejection complexity", ("game", "Q", "status"), rows, len(self))

    def to_dict(
        self, certificates: Iterable[Iterable[Path]] = (), error: str | None = None
    ) -> Json:
        """The JSON of `game`. `certificates` has the files written for each result, if any."""
        files = iter(certificates)
        return {"results": [each.to_dict(next(files, ())) for each in self], "error": error}


def _title(problem: Problem) -> str:
    return (
        f"{title_of(problem.axiom, problem.quota)}, {problem.feedback} feedback, k = {problem.k}, "
        f"n = {problem.n or 'any'}, m = {problem.m or 'any'}: {'randomized ' * problem.randomized}Q"
    )


def _rounded(bound: Value) -> str:
    """Only an upper bound is ever huge. It is rounded up to a power of ten."""
    return f"10^{len(str(bound))}" if bound >= HUGE else str(bound)


def shown(lower: Value, upper: Value | None) -> str:
    """An interval for people. A huge upper bound is rounded up to a power of ten."""
    if upper is None:
        return f"[{lower}, ?]"
    return f"[{lower}, {f'< {_rounded(upper)}' if upper >= HUGE else upper}]"
