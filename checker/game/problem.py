"""A question about the game, and its answer: two bounds that the verifier has checked."""

from dataclasses import asdict, dataclass, field, fields
from fractions import Fraction
from typing import Any, NamedTuple

from checker.elections.axioms import require_axiom
from checker.elections.numbers import as_json
from checker.elections.transcript import FEEDBACKS
from checker.errors import InputError
from checker.verify import check_certificate
from checker.verify.certificate import VERSION

Json = dict[str, Any]
Value = int | Fraction


@dataclass(frozen=True)
class Problem:
    """Definition 2.3, or 2.4 if `randomized`. An n or m of None is the supremum over it."""

    axiom: str
    feedback: str
    k: int
    n: int | None = None
    m: int | None = None
    randomized: bool = False

    def __post_init__(self) -> None:
        require_axiom(self.axiom)
        if self.feedback not in FEEDBACKS:
            raise InputError(f"the feedback must be full or cand, not {self.feedback!r}")
        for name, size in ("k", self.k), ("n", self.n), ("m", self.m):
            if (size is not None or name == "k") and (type(size) is not int or size < 1):
                raise InputError(f"{name} must be a whole number of at least 1, not {size!r}")
        if self.m is not None and self.m < self.k:
            raise InputError(f"m = {self.m} is less than k = {self.k}: there is no committee")

    @classmethod
    def of(cls, claim: Json) -> "Problem":
        return cls(*(claim[each.name] for each in fields(cls)))

    @property
    def name(self) -> str:
        """A stem for file names, such as `ejr-cand-k3-n3`."""
        sizes = (f"{name}{size}" for name, size in zip("knm", self.sizes, strict=True) if size)
        return "-".join([self.axiom[:3], self.feedback, *sizes] + ["randomized"] * self.randomized)

    @property
    def sizes(self) -> tuple[int, int | None, int | None]:
        return self.k, self.n, self.m

    def claim(self, side: str, value: Value) -> Json:
        return asdict(self) | {"bound": side, "value": as_json(value)}


@dataclass(frozen=True)
class Bound:
    """A value with its certificate. `verified` makes one."""

    value: Value
    certificate: Json

    @classmethod
    def verified(
        cls, problem: Problem, side: str, value: Value, proof: Json, base: Problem | None = None
    ) -> "Bound":
        """Runs the verifier. `proof` is about `base`, whose bound must carry over to `problem`."""
        if base is not None and base != problem:
            proof = {"method": "lift", "claim": base.claim(side, value), "proof": proof}
        claim = problem.claim(side, value)
        certificate = {"version": VERSION, "claim": claim, "proof": proof | {"for": dict(claim)}}
        check_certificate(certificate)
        return cls(value, certificate)

    @property
    def name(self) -> str:
        """A stem for the file's name, such as `ejr-cand-k3-lower-7`."""
        claim, value = self.certificate["claim"], str(self.value).replace("/", "over")
        return f"{Problem.of(claim).name}-{claim['bound']}-{value if len(value) < 30 else 'large'}"

    @property
    def source(self) -> tuple[Problem, Json]:
        """The game that the proof itself is about, and that proof."""
        claim, proof = self.certificate["claim"], self.certificate["proof"]
        while proof["method"] == "lift":
            claim, proof = proof["claim"], proof["proof"]
        return Problem.of(claim), proof

    @property
    def needs(self) -> tuple[int | None, int | None]:
        """For a lower bound, an n and an m at which it holds. None is any, or in the limit."""
        base, proof = self.source
        if proof["method"] == "zero":
            return None, None
        if base.m is None and not base.randomized:
            return base.n or base.k, (base.k + 1) * int(self.value)
        return base.n or base.k, base.m


class Effort(NamedTuple):
    """Positions expanded, and formulas or LPs solved."""

    positions: int = 0
    solver_calls: int = 0

    def plus(self, other: "Effort", sign: int = 1) -> "Effort":
        return Effort(self[0] + sign * other[0], self[1] + sign * other[1])


@dataclass(frozen=True)
class Result:
    problem: Problem
    lower_bound: Bound
    upper_bound: Bound
    effort: Effort = field(default=Effort(), compare=False)
    interrupted: bool = False  # By Ctrl-C, so that a caller with more to do can stop too.

    @property
    def lower(self) -> Value:
        return self.lower_bound.value

    @property
    def upper(self) -> Value:
        return self.upper_bound.value

    @property
    def exact(self) -> bool:
        return self.lower == self.upper
