"""The weight that entitles a group to one seat."""

from dataclasses import dataclass
from fractions import Fraction

from checker.elections.numbers import Weight, exact, quoted, simplest
from checker.errors import InputError


@dataclass(frozen=True)
class Quota:
    """A group claims ℓ seats with weight at least ℓ·value, or more than that if `strict`."""

    value: Weight
    strict: bool = False
    name: str = "custom"

    @classmethod
    def hare(cls, n: Weight, k: int) -> "Quota":
        return cls(simplest(Fraction(n, k)), name="hare")

    @classmethod
    def droop(cls, n: Weight, k: int) -> "Quota":
        return cls(simplest(Fraction(n, k + 1)), strict=True, name="droop")

    @classmethod
    def parse(cls, choice: object, n: Weight, k: int) -> "Quota":
        """From "hare", "droop" or a positive number."""
        word = choice.strip().lower() if isinstance(choice, str) else ""
        if word == "hare":
            return cls.hare(n, k)
        if word == "droop":
            return cls.droop(n, k)
        if word.isalpha() or not (value := exact(choice, "quota")):
            raise InputError(
                f"the quota must be hare, droop or a positive number, not {quoted(choice)}"
            )
        return cls(value)

    def entitles(self, weight: Weight, level: int) -> bool:
        offered, needed = weight * self.value.denominator, level * self.value.numerator
        return offered > needed if self.strict else offered >= needed
