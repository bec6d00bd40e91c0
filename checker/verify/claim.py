"""What a certificate claims, and strict readers for the values inside its proof."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from checker.verify.rules import AXIOMS, FEEDBACKS, QUOTAS, Progression, Rules, Threshold

MAX_K, MAX_SIZE = 200, 10**18
FIRST_STEPS, NODE_STEPS = 50_000_000, 500_000


class Invalid(Exception):
    """The proof does not establish the claim."""


class Unreadable(Exception):
    """No verdict: this is not a certificate, or it is past a stated limit."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Invalid(message)


def limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise Unreadable(f"the certificate is past the limit of {most:,} {what}")


class Budget:
    """Work is charged in advance, so that a few nodes cannot ask for hours of it."""

    nodes = steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        limit(self.steps, FIRST_STEPS + NODE_STEPS * self.nodes, "steps for so few nodes")


def integer(value: Any, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise Invalid(f"expected a whole number from {low} to {high}, not {value!r:.40}")
    return value


def fraction(value: Any) -> Fraction:
    """A whole number or a string such as "4/3". Floats are never read."""
    written = isinstance(value, str) and re.fullmatch(r"-?\d{1,2000}(/[1-9]\d{0,2000})?", value)
    require(written or type(value) is int, f"expected a fraction, not {value!r:.40}")
    return Fraction(value)


def subset(members: Any, size: int) -> int:
    """A list of distinct numbers below `size`, as a bit mask."""
    mask = 0
    for member in members:
        mask |= 1 << integer(member, 0, size - 1)
    require(type(members) is list and mask.bit_count() == len(members), "a set is malformed")
    return mask


def permutation(names: Any, size: int) -> list[int]:
    """The new name of each number below `size`. None leaves them as they are."""
    if names is None:
        return list(range(size))
    whole = type(names) is list and set(map(type, names)) <= {int}
    require(whole and sorted(names) == list(range(size)), "a renaming is not a permutation")
    return list(names)


@dataclass(frozen=True)
class Claim:
    """`value` bounds the rejection complexity. An n or m of None is the supremum over it.

    If n is a class, the bound holds for each of its members.
    """

    axiom: str
    feedback: str
    k: int
    n: int | Progression | None
    m: int | None
    randomized: bool
    bound: str
    value: Fraction
    quota: str = "hare"

    @classmethod
    def parse(cls, fields: Any) -> "Claim":
        axiom, feedback = _choice(fields, "axiom", AXIOMS), _choice(fields, "feedback", FEEDBACKS)
        quota = _choice(fields, "quota", QUOTAS) if "quota" in fields else "hare"
        bound = _choice(fields, "bound", ("lower", "upper"))
        require(type(fields["randomized"]) is bool, "randomized must be true or false")
        k = integer(fields["k"], 1, MAX_SIZE)
        limit(k, MAX_K, "seats")
        m = None if fields["m"] is None else integer(fields["m"], k, MAX_SIZE)
        game = axiom, feedback, k, _voters(fields["n"]), m, fields["randomized"]
        claim = cls(*game, bound, fraction(fields["value"]), quota)
        require(claim.in_paper or not claim.randomized, "only the paper's games may be randomized")
        return claim

    @property
    def in_paper(self) -> bool:
        """Whether the paper defines this game. Version 1 can state no other."""
        known = self.axiom != "jr" and self.feedback != "level" and self.quota == "hare"
        return known and not isinstance(self.n, Progression)

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.axiom, self.quota, self.k)

    @cached_property
    def thresholds(self) -> dict[int, Threshold]:
        return {level: self.rules.threshold(level, self.n) for level in self.rules.levels}

    def fixed_n(self, what: str) -> int:
        if not isinstance(self.n, int):
            raise Invalid(f"{what} needs a fixed n")
        return self.n


def _choice(fields: Any, key: str, choices: tuple[str, ...]) -> str:
    require(fields[key] in choices, f"the {key} must be {' or '.join(choices)}")
    return str(fields[key])


def _voters(n: Any) -> int | Progression | None:
    if isinstance(n, dict):
        return Progression(integer(n["first"], 1, MAX_SIZE), integer(n["step"], 1, MAX_SIZE))
    return None if n is None else integer(n, 1, MAX_SIZE)
