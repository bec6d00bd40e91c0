"""Theorem 5.2: everyone approves one hidden candidate from each of k blocks."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product

from checker.elections.axioms import Violation
from checker.elections.profile import Committee, Profile

Hidden = tuple[int, ...]


def hidden_committees(k: int, block: int) -> Iterator[Hidden]:
    return product(*(range(t * block, (t + 1) * block) for t in range(k)))


def block_bound(k: int, block: int) -> Fraction:
    """The expected rejections that the theorem's proof promises with blocks of this size."""
    return k * (1 - Fraction(k, block)) ** k


class BlockOracle:
    """Reveal the hidden candidates in order, as long as the learner does not guess one."""

    name = "blocks"

    def __init__(self, hidden: Hidden, block: int) -> None:
        self.hidden, self.played = hidden, 0
        self.profile = Profile.of([hidden] * len(hidden), len(hidden) * block)

    def answer(self, committee: Committee) -> Violation | None:
        candidate = _returned(self.hidden, self.played, committee)
        self.played += 1
        k = len(self.hidden)
        return None if candidate is None else Violation(k, candidate, frozenset(range(k)))


def _returned(hidden: Hidden, played: int, committee: Committee) -> int | None:
    return next((c for c in (*hidden[played : played + 1], *hidden) if c not in committee), None)


def least_expected_rejections(k: int, block: int) -> Fraction:
    """The best that any learner can do when the hidden committee is uniformly random."""
    committees = list(map(frozenset, combinations(range(k * block), k)))

    @cache
    def total(possible: tuple[Hidden, ...], played: int) -> int:
        """The fewest further rejections, summed over the hidden committees still possible."""
        costs = []
        for committee in committees:
            parts = defaultdict(list)
            for hidden in possible:
                parts[_returned(hidden, played, committee)].append(hidden)
            accepted = parts.pop(None, None)
            # From round k on the oracle ignores the round, so a sure answer is a pure loss.
            if played < k or accepted or len(parts) > 1:
                later = min(played + 1, k)
                costs.append(sum(len(p) + total(tuple(p), later) for p in parts.values()))
        return min(costs)

    return Fraction(total(tuple(hidden_committees(k, block)), 0), block**k)
