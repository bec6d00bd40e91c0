"""The weight that entitles a group to one seat."""

from dataclasses import dataclass

from checker.elections.numbers import Weight, exact, quoted, simplest
from checker.errors import InputError
from checker.rules import QUOTAS, require_quota


@dataclass(frozen=True)
class Quota:
    """A group claims ℓ seats with weight at least ℓ·value, or more than that if `strict`."""

    value: Weight
    strict: bool = False
    name: str = "custom"

    @classmethod
    def named(cls, name: str, n: Weight, k: int) -> "Quota":
        rule = QUOTAS[require_quota(name)]
        return cls(simplest(rule.share(1, k) * n), rule.strict, name)

    @classmethod
    def parse(cls, choice: object, n: Weight, k: int) -> "Quota":
        """From "hare", "droop" or a positive number."""
        word = choice.strip().lower() if isinstance(choice, str) else ""
        if word in QUOTAS:
            return cls.named(word, n, k)
        if word.isalpha() or not (value := exact(choice, "quota")):
            raise InputError(
                f"the quota must be {', '.join(QUOTAS)} or a positive number, not {quoted(choice)}"
            )
        return cls(value)

    def entitles(self, weight: Weight, level: int) -> bool:
        offered, needed = weight * self.value.denominator, level * self.value.numerator
        return offered > needed if self.strict else offered >= needed
