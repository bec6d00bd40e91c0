"""What a certificate claims, and strict readers for the values inside its proof."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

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
    mask = sum({1 << integer(member, 0, size - 1) for member in members})
    require(type(members) is list and mask.bit_count() == len(members), "a set is malformed")
    return mask


def permutation(names: Any, size: int) -> list[int]:
    """The new name of each number below `size`. None leaves them as they are."""
    if names is None:
        return list(range(size))
    require(subset(names, size).bit_count() == size, "a renaming is not a permutation")
    return list(names)


@dataclass(frozen=True)
class Claim:
    """`value` bounds the rejection complexity. An n or m of None is the supremum over it."""

    axiom: str
    feedback: str
    k: int
    n: int | None
    m: int | None
    randomized: bool
    bound: str
    value: Fraction

    @classmethod
    def parse(cls, fields: Any) -> "Claim":
        require(fields["axiom"] in ("pjr+", "ejr+"), "the axiom must be pjr+ or ejr+")
        require(fields["feedback"] in ("full", "cand"), "the feedback must be full or cand")
        require(fields["bound"] in ("lower", "upper"), "the bound must be lower or upper")
        require(type(fields["randomized"]) is bool, "randomized must be true or false")
        k = integer(fields["k"], 1, MAX_SIZE)
        limit(k, MAX_K, "seats")
        n = None if fields["n"] is None else integer(fields["n"], 1, MAX_SIZE)
        m = None if fields["m"] is None else integer(fields["m"], k, MAX_SIZE)
        game = fields["axiom"], fields["feedback"], k, n, m, fields["randomized"]
        return cls(*game, fields["bound"], fraction(fields["value"]))

    def no_harder_than(self, other: "Claim") -> bool:
        """Whether monotonicity alone puts this game's value at or below the other's."""
        return (
            (self.axiom, self.k) == (other.axiom, other.k)
            and (self.feedback == "full" or other.feedback == "cand")
            and (other.n is None or (self.n is not None and other.n % self.n == 0))
            and (other.m is None or (self.m is not None and self.m <= other.m))
            and (self.randomized or not other.randomized)
        )
