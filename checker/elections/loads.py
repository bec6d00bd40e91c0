"""Ceilings for PJR+ from spreading each bloc's weight over its members (docs/proofs/checking.md).

The arrays are floats for the sake of fast matrix products, but all that enters a ceiling is a
whole number below 2^53, on which floats add and multiply exactly.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

TOTAL_BITS = 48  # Of the electorate's weight in units, before each voter's is rounded up.
MIN_PULL, MAX_PULL = 2**8, 2**22
STEP, MOMENTUM = 1.4, 0.3  # How the logarithms of the pulls answer to those of the loads.
ROUNDS = 30
NEAR = 0.9  # A row below this part of the candidate's ceiling can wait.
BLOCK = 256  # Blocs in one product. Larger ones leave the cache, and wake threads to no gain.

Floats = NDArray[np.float64]
Indices = NDArray[np.integer]


class _Support(NamedTuple):
    """One candidate's blocs that approve some member, and the weight of the rest."""

    blocs: Indices
    units: Floats
    unrepresented: float


class Loads:
    """Row d of the loads, pulls and ceilings is about the voters who do not approve member d."""

    def __init__(self, members: Sequence[int], k: int, weights: Sequence[int]) -> None:
        """Voter i approves the mask `members[i]`, and weighs `weights[i]`."""
        self.k, self.levels, self.width = k, np.arange(1, k + 1), (k + 31) // 32
        numbers = {mask: number for number, mask in enumerate(dict.fromkeys(members))}
        self.bloc_of = np.array(list(map(numbers.__getitem__, members)), np.intp)
        self.masks = self._in_words(numbers)
        self.satisfaction = np.array(list(map(int.bit_count, numbers)), np.intp)
        # The unit is a power of two, so weights of a usual size need no rounding.
        shift = sum(weights).bit_length() - TOTAL_BITS
        self.up, self.down = 1 << max(shift, 0), 1 << max(-shift, 0)
        self.unit = Fraction(self.up, self.down)
        self.units = np.array([-(-w * self.down // self.up) for w in weights], np.float64)

    def by_satisfaction(self, voters: Indices) -> list[int]:
        """At least the weight of those who approve no member, of those who approve one, …"""
        satisfaction = self.satisfaction[self.bloc_of[voters]]
        totals = np.bincount(satisfaction, self.units[voters], self.k + 1)
        return [int(units) * self.up // self.down for units in totals.tolist()]

    def ceilings(
        self, supporters: Collection[int] | Indices
    ) -> Iterator[tuple[list[Fraction], int | None]]:
        """For each member, a ceiling on the groups that do not approve it; then lower ones.

        With the last may come the mask of the members whose group attains the highest.
        """
        voters = np.asarray(supporters if isinstance(supporters, np.ndarray) else list(supporters))
        rows, support = np.arange(self.k), self._support(voters)
        loads = self._spread_evenly(support)
        lowest = (self._within(support, loads) // self.levels + 1).max(axis=1)
        found = [Fraction(units * self.up, self.down) for units in lowest.tolist()]
        del support  # Most candidates wait here for good.
        yield list(found), None
        pulls, change = np.zeros((2, self.k, self.k))  # As logarithms.
        attained, support = np.zeros(self.k, bool), self._support(voters)
        groups: dict[int, int] = {}
        for _ in range(ROUNDS):
            # Any pulls give a true ceiling. These even out the loads, which lowers it.
            moved = pulls[rows] + MOMENTUM * change[rows] - STEP * np.log(loads + 1)
            moved = np.minimum(moved - moved.min(axis=1)[:, None], np.log(MAX_PULL / MIN_PULL))
            change[rows], pulls[rows] = moved - pulls[rows], moved
            rows = np.flatnonzero((lowest >= NEAR * lowest.max()) & ~attained)
            loads = self._spread(support, np.floor(MIN_PULL * np.exp(pulls[rows])), rows)
            for row, ceiling, members in self._sharpened(support, loads, rows):
                lowest[row] = min(lowest[row], int(ceiling))
                found[row] = min(found[row], ceiling * self.unit)
                if members is not None:
                    attained[row], groups[row] = True, members
            if attained[lowest == lowest.max()].all():
                top = max(groups, key=lambda row: (found[row], groups[row].bit_count(), -row))
                yield found, groups[top]
                return
            yield list(found), None

    def _support(self, voters: Indices) -> _Support:
        units = np.bincount(self.bloc_of[voters], self.units[voters], len(self.masks))
        blocs = np.flatnonzero((units > 0) & (self.satisfaction > 0))
        return _Support(blocs, units[blocs].astype(float), units.sum() - units[blocs].sum())

    def _within(self, support: _Support, loads: Floats) -> NDArray[np.int64]:
        """In column t, the most that a group can weigh if it approves only t members."""
        heaviest = np.sort(loads, axis=1)[:, :0:-1]  # At most k − 1 members are approved.
        first = np.full(len(loads), support.unrepresented)
        return np.column_stack([first, heaviest]).cumsum(axis=1).astype(np.int64)

    def _sharpened(
        self, support: _Support, loads: Floats, rows: Indices
    ) -> Iterator[tuple[int, Fraction, int | None]]:
        """Each row with its ceiling in units, and the members of a group that attains it, if any.

        At the size that gives the ceiling, the group of the heaviest members is simply weighed.
        """
        within, masks, weighed = self._within(support, loads), self.masks[support.blocs].T, {}
        for row, load, most in zip(rows.tolist(), loads, within, strict=True):
            order = [member for member in np.argsort(-load).tolist() if member != row]
            ratios = most // self.levels + 1
            size = int(ratios.argmax())
            if (members := sum(1 << member for member in order[:size])) not in weighed:
                outside = (masks & ~self._in_words([members]).T).any(axis=0)
                weighed[members] = int(support.unrepresented + support.units @ ~outside)
            # Any other set of this size has at best the next member in place of the last.
            has_rival = 0 < size < len(order)
            rival = most[size] - load[order[size - 1]] + load[order[size]] if has_rival else 0
            ratios[size] = int(rival) // (size + 1) + 1
            if weighed[members] >= (others := int(ratios.max())) * (size + 1):
                yield row, Fraction(weighed[members], size + 1), members
            else:
                yield row, Fraction(others), None

    def _spread_evenly(self, support: _Support) -> Floats:
        """`_spread` with equal pulls, in one product. Most candidates need no other round."""
        shares = np.floor(support.units / self.satisfaction[support.blocs]) + 1
        both = np.zeros((self.k, self.k))  # What those who approve d give to each member.
        for block, approves in self._approvals(support.blocs):
            both += (approves.T * shares[block]) @ approves
        return both.diagonal() - both

    def _spread(self, support: _Support, pulls: Floats, rows: Indices) -> Floats:
        """In each row, the blocs divide their weight in proportion to the members' pulls."""
        loads = np.zeros(pulls.shape)
        for block, approves in self._approvals(support.blocs):
            shares = np.floor(support.units[block] / (pulls @ approves.T)) + 1
            loads += (shares * (1 - approves.T[rows])) @ approves
        return pulls * loads

    def _approvals(self, blocs: Indices) -> Iterator[tuple[slice, Floats]]:
        """Rows of 0s and 1s: the members that each of these blocs approves."""
        packed = self.masks.take(blocs, axis=0).view(np.uint8)
        bits = np.unpackbits(packed.ravel(), bitorder="little").reshape(-1, 32 * self.width)
        for start in range(0, len(blocs), BLOCK):
            block = slice(start, start + BLOCK)
            yield block, bits[block, : self.k].astype(np.float64)

    def _in_words(self, masks: Collection[int]) -> NDArray[np.uint32]:
        packed = b"".join(mask.to_bytes(4 * self.width, "little") for mask in masks)
        return np.frombuffer(packed, "<u4").reshape(-1, self.width)
