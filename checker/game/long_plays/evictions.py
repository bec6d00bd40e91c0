"""Choose the order in which seats are evicted, by trying it against k voters.

The choice is a heuristic: the bound is proved afterwards, for every n (docs/proofs/schedule.md).
"""

from collections.abc import Callable
from itertools import chain, combinations_with_replacement
from math import comb

import numpy as np
from numpy.typing import NDArray

MAX_K = 5  # There are 376,992 electorates at k = 5, and 119,877,472 at k = 6.
BEAM = 200
STEEPNESS = 10.0  # How much more an electorate counts for each point less of PAV score.

Ints = NDArray[np.int32]


class Electorates:
    """Every multiset of k patterns, by number. Seats go from the oldest, in bit 0, upwards."""

    def __init__(self, k: int, tick: Callable[[], None]) -> None:
        self.k = k
        multisets = combinations_with_replacement(range(1 << k), k)
        self.patterns = np.fromiter(chain.from_iterable(multisets), np.int32).reshape(-1, k)
        held = np.bitwise_count(self.patterns)
        harmonic = np.cumsum([0, *(1 / j for j in range(1, k + 1))])
        self.danger = np.exp(-STEEPNESS * harmonic[held].sum(axis=1))

        # By the age of the evicted seat and the electorate, where each minimal group leads.
        self._next = np.full((k, len(held), comb(k, k // 2)), len(held), np.int32)
        codes, filled = self._codes(self.patterns), np.zeros(len(held), int)
        violates: dict[int, NDArray[np.bool_]] = {}
        for group in range(1, 1 << k):
            tick()
            inside = group >> np.arange(k) & 1
            violates[group] = held[:, inside == 1].max(axis=1) < group.bit_count()
            parts = [violates[part] for part in range(1, group) if part & group == part]
            rows = np.flatnonzero(violates[group] & ~np.any(parts, axis=0))
            before = self.patterns[rows]
            for age in range(k):
                after = before & (1 << age) - 1 | before >> age + 1 << age | inside << k - 1
                self._next[age, rows, filled[rows]] = codes.searchsorted(self._codes(after))
            filled[rows] += 1

    def after(self, electorates: Ints, age: int) -> Ints:
        """Those that one more rejection can lead to, if it evicts the seat of this age."""
        reached = np.zeros(len(self.patterns) + 1, bool)  # The last entry takes the padding.
        reached[self._next[age].take(electorates, axis=0)] = True
        return np.flatnonzero(reached[:-1]).astype(np.int32)

    def _codes(self, patterns: NDArray[np.integer]) -> NDArray[np.integer]:
        return np.sort(patterns, axis=1) @ (1 << self.k * np.arange(self.k)[::-1])


def choose_evictions(k: int, rounds: int, tick: Callable[[], None]) -> list[int] | None:
    """A seat for each round, such that k voters cannot reject every proposal. None if not found."""
    if k > MAX_K:
        return None
    electorates = Electorates(k, tick)
    beam: list[tuple[list[int], Ints]] = [([], np.zeros(1, np.int32))]
    for time in range(rounds):
        longer: dict[bytes, tuple[list[int], Ints]] = {}
        for ages, possible in beam:
            tick()
            for age in range(k if time >= k else 1):  # The first k rounds fill the empty seats.
                reached = electorates.after(possible, age)
                if not len(reached):
                    return _seats(k, ages + [0] * (rounds - time))
                longer.setdefault(reached.tobytes(), ([*ages, age], reached))
        beam = sorted(longer.values(), key=lambda entry: electorates.danger[entry[1]].sum())[:BEAM]
    return None


def _seats(k: int, ages: list[int]) -> list[int]:
    oldest_first, evicted = list(range(k)), []
    for age in ages:
        evicted.append(oldest_first.pop(age))
        oldest_first.append(evicted[-1])
    return evicted
