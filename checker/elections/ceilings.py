"""Upper bounds on each candidate's share of the margin, so that few candidates need exact work.

A candidate's ratio is the greatest weight per level among its shortfalls. A ceiling is a proved
upper bound on that (docs/proofs/checking.md).
"""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from checker.elections.numbers import Weight
from checker.elections.profile import ProfileView, listed_supporters, supporter_arrays

if TYPE_CHECKING:
    from checker.elections.loads import Loads

FEW_SUPPORTERS = 500  # Up to here, a cut costs less than loading NumPy does.
MAX_CELLS = 2**29  # Supporters times members. Up to here, the sums in `Loads` are exact.


class Ceiling(NamedTuple):
    """`without[i]`, if given, bounds the groups that do not approve the member in position i."""

    value: Weight
    without: Sequence[Weight] = ()
    members: int | None = None  # The group within these members attains it, but for rounding.


class Ceilings:
    def __init__(
        self,
        profile: ProfileView,
        weights: Sequence[int],
        members: Sequence[int],
        k: int,
        levels: range,
        joint: bool,
    ) -> None:
        """For each voter, a whole weight and the mask of the members that the voter approves."""
        self.profile, self.weights, self.members = profile, weights, members
        self.k, self.levels, self.joint = k, levels, joint
        self.arrays = supporter_arrays(profile)
        self.satisfaction = list(map(int.bit_count, members))

    def highest_first(
        self, candidates: Iterable[int], floor: Callable[[], Fraction]
    ) -> Iterator[tuple[int, Ceiling]]:
        """Every candidate whose ratio may be positive and reach `floor()`, which may rise.

        Only the highest ceiling is ever lowered, so most are never worked out in full.
        """
        heap: list[tuple[Weight, int, Ceiling, Iterator[Ceiling]]] = [
            (-(top := self._by_counting(c)), c, Ceiling(top), self._lower(c)) for c in candidates
        ]
        heapq.heapify(heap)
        while heap and heap[0][2].value >= floor() and heap[0][2].value:
            _, candidate, ceiling, lower = heapq.heappop(heap)
            if better := next(lower, None):
                ceiling = better._replace(value=min(ceiling.value, better.value))
                heapq.heappush(heap, (-ceiling.value, candidate, ceiling, lower))
            else:
                yield candidate, ceiling

    def _by_counting(self, candidate: int) -> Fraction:
        """The ratio itself, unless members count jointly or huge weights are rounded up."""
        if self.arrays is not None:
            totals = self._loads.by_satisfaction(self.arrays[candidate])
        else:
            totals, weights, satisfaction = [0] * (self.k + 1), self.weights, self.satisfaction
            for voter in listed_supporters(self.profile, candidate):
                totals[satisfaction[voter]] += weights[voter]
        best, at = 0, 1
        for level, below in zip(self.levels, accumulate(totals), strict=False):
            if below * at > best * level:
                best, at = below, level
        return Fraction(best, at)

    def _lower(self, candidate: int) -> Iterator[Ceiling]:
        arrays = self.arrays
        supporters = arrays[candidate] if arrays else listed_supporters(self.profile, candidate)
        if self.joint and FEW_SUPPORTERS < len(supporters) <= MAX_CELLS // self.k:
            for without, members in self._loads.ceilings(supporters):
                yield Ceiling(max(without), without, members)

    @cached_property
    def _loads(self) -> "Loads":
        from checker.elections.loads import Loads

        return Loads(self.members, self.k, self.weights)
