"""The upper bounds of Theorems 4.3, 5.1 and 5.5."""

import math
from dataclasses import dataclass
from fractions import Fraction

from checker.bounds.limits import require_size
from checker.display import Displayed, Json, View

MAX_DIGITS = 4000  # Python refuses to print an integer of more than 4,300 digits.


def pav_upper(k: int, bits: int = 64) -> int:
    """⌊k²·H_k⌋, exactly. `bits` affects only the speed."""
    require_size(k)
    scaled = k * k << bits
    rounded_down = sum(scaled // j for j in range(1, k + 1))
    # Each of the k terms lost less than one unit, so this brackets the true sum.
    if rounded_down >> bits == (rounded_down + k) >> bits:
        return rounded_down >> bits
    return math.floor(sum(Fraction(k * k, j) for j in range(1, k + 1)))


@dataclass(frozen=True, repr=False)
class BranchingBound(Displayed):
    """k + k² + … + k^depth: every node of the tree of Theorem 5.5 but the accepted one."""

    k: int
    depth: int

    @property
    def log10(self) -> float:
        """The decimal logarithm, rounded."""
        if self.k == 1:
            return math.log10(self.depth)
        ratio = (1 - self.k**-self.depth) * self.k / (self.k - 1)
        return self.depth * math.log10(self.k) + math.log10(ratio)

    @property
    def value(self) -> int | None:
        """The bound itself, or None when it has more than MAX_DIGITS digits."""
        if self.log10 >= MAX_DIGITS:
            return None
        return sum(self.k**j for j in range(1, self.depth + 1))

    def __str__(self) -> str:
        return str(self.value) if self.log10 < 15 else f"< {self.k}^{self.depth + 1}"

    def view(self) -> View:
        facts = {"rejections": str(self), "depth": self.depth}
        return View.of_facts(f"The tree of Theorem 5.5 at k = {self.k}", facts)

    def _document(self) -> Json:
        return {"base": self.k, "depth": self.depth, "value": self.value}


def branching(k: int) -> BranchingBound:
    """The rejections that exhaustive branching can incur. The paper treats k = 1 apart."""
    depth = pav_upper(k) + 1
    return BranchingBound(k, depth if k > 1 else 1)
