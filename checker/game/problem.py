"""A question about the game: which rules, and which sizes."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import lru_cache
from typing import Any

from checker.elections.numbers import as_json
from checker.errors import InputError
from checker.rules import (
    HARE,
    PAPER_AXIOMS,
    PAPER_FEEDBACKS,
    Progression,
    Rules,
    require_axiom,
    require_feedback,
    require_quota,
)
from checker.verify import Claim, Unreadable
from checker.verify.lifts import follows

Json = dict[str, Any]
Value = int | Fraction


@dataclass(frozen=True)
class Problem:
    """Definition 2.3, or 2.4 if `randomized`. An n or m of None is the supremum over it.

    If n is a `Progression`, the question is about each of its members.
    """

    axiom: str
    feedback: str
    k: int
    n: int | Progression | None = None
    m: int | None = None
    randomized: bool = False
    quota: str = HARE

    def __post_init__(self) -> None:
        require_axiom(self.axiom)
        require_feedback(self.feedback)
        require_quota(self.quota)
        voters = self.n if isinstance(self.n, Progression) else [self.n]
        for name, size in ("k", self.k), *(("n", each) for each in voters), ("m", self.m):
            if (size is not None or name == "k") and (type(size) is not int or size < 1):
                raise InputError(f"{name} must be a whole number of at least 1, not {size!r}")
        if self.m is not None and self.m < self.k:
            raise InputError(f"m = {self.m} is less than k = {self.k}: there is no committee")
        if self.randomized and not self.in_paper:
            raise InputError(
                "randomized values are limited to the paper's games: PJR+ or EJR+, full or cand "
                "feedback, the Hare quota, and one n or all"
            )

    @classmethod
    def of(cls, claim: Json) -> "Problem":
        given = {each.name: claim[each.name] for each in fields(cls) if each.name in claim}
        if isinstance(given["n"], dict):
            given["n"] = Progression(given["n"]["first"], given["n"]["step"])
        return cls(**given)

    @property
    def rules(self) -> Rules:
        return Rules(self.axiom, self.k, self.n, self.quota)

    @property
    def in_paper(self) -> bool:
        """Whether the paper defines this game, so that its theorems are about it."""
        known = self.axiom in PAPER_AXIOMS and self.feedback in PAPER_FEEDBACKS
        return known and self.quota == HARE and not isinstance(self.n, Progression)

    @property
    def fixed_n(self) -> int | None:
        """The number of voters, if there is just one."""
        return self.n if isinstance(self.n, int) else None

    @property
    def name(self) -> str:
        """A stem for file names, such as `ejr-cand-k3-n3`, or `…-n4step3` for 4, 7, 10, …."""
        n = f"{self.n.first}step{self.n.step}" if isinstance(self.n, Progression) else self.n
        parts = [self.axiom.rstrip("+"), self.feedback, *[self.quota] * (self.quota != HARE)]
        parts += (f"{x}{size}" for x, size in (("k", self.k), ("n", n), ("m", self.m)) if size)
        return "-".join(parts + ["randomized"] * self.randomized)

    @property
    def sizes(self) -> tuple[int, int | Progression | None, int | None]:
        return self.k, self.n, self.m

    def to_dict(self) -> Json:
        """As in a claim. One about a game of the paper has no `quota`, so version 1 can hold it."""
        written = {each.name: getattr(self, each.name) for each in fields(self)}
        if isinstance(self.n, Progression):
            written["n"] = self.n._asdict()
        if self.in_paper:
            del written["quota"]
        return written

    def claim(self, side: str, value: Value) -> Json:
        return self.to_dict() | {"bound": side, "value": as_json(value)}

    def inherits(self, side: str, base: "Problem") -> bool:
        """Whether the verifier lifts every lower, or every upper, bound of `base` to this one."""
        try:
            return follows(_as_claim(self, side), _as_claim(base, side))
        except Unreadable:  # Past one of the verifier's limits.
            return False


@lru_cache(1 << 12)
def _as_claim(problem: Problem, side: str) -> Claim:
    return Claim.parse(problem.claim(side, 0))
