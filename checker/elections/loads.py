"""Ceilings for PJR+ from spreading each voter's weight over its members (docs/proofs/checking.md).

The arrays are floats for the sake of fast matrix products, but all that enters a ceiling is a
whole number below 2^53, on which floats add and multiply exactly.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

TOTAL_UNITS = 2**48  # The electorate's weight, before each voter's is rounded up.
MAX_PULL = 2**12
ROUNDS = 8
BLOCK = 256  # Voters in one product. Larger ones leave the cache, and wake threads to no gain.

Floats = NDArray[np.float64]


class Loads:
    def __init__(self, members: Sequence[int], k: int, weights: Sequence[int], scale: int) -> None:
        """Voter i approves the mask `members[i]`, and weighs `weights[i] / scale`."""
        self.k, total, width = k, sum(weights), (k + 7) // 8
        packed = b"".join(mask.to_bytes(width, "little") for mask in members)
        self.packed = np.frombuffer(packed, np.uint8).reshape(-1, width)
        self.units = np.array([-(-w * TOTAL_UNITS // total) for w in weights], np.float64)
        self.unit = Fraction(total, scale * TOTAL_UNITS)

    def ceilings(self, supporters: Collection[int]) -> Iterator[list[Fraction]]:
        """For each member, a ceiling on the groups that do not approve it; then lower ones."""
        voters = np.fromiter(supporters, np.intp, len(supporters))
        pull, lowest = np.full((self.k, self.k), float(MAX_PULL)), np.full(self.k, np.inf)
        for _ in range(ROUNDS):
            unrepresented, loads = self._spread(voters, pull)
            heaviest = np.sort(loads, axis=1)[:, :0:-1]  # At most k − 1 members are approved.
            within = np.cumsum(np.column_stack([np.full(self.k, unrepresented), heaviest]), axis=1)
            ratios = np.floor(within / np.arange(1, self.k + 1)) + 1
            lowest = np.minimum(lowest, ratios.max(axis=1))
            yield [int(ceiling) * self.unit for ceiling in lowest]
            # Any pulls give a true ceiling. These even out the loads, which lowers it.
            pull = np.where(loads > 0, pull / np.maximum(loads, 1), 0)
            pull = np.floor(pull / np.maximum(pull.max(axis=1), 1e-300)[:, None] * MAX_PULL)
            pull = np.maximum(pull, 1)

    def _spread(self, voters: NDArray[np.intp], pull: Floats) -> tuple[float, Floats]:
        """The weight that approves no member, and the loads.

        In row d, those who do not approve d divide their weight in proportion to `pull[d]`.
        """
        bits = np.unpackbits(self.packed[voters], axis=1, count=self.k, bitorder="little")
        units, represented = self.units[voters], bits.any(axis=1)
        unrepresented, bits, units = (
            units[~represented].sum(),
            bits[represented],
            units[represented],
        )
        loads = np.zeros((self.k, self.k))
        for start in range(0, len(units), BLOCK):
            approves = bits[start : start + BLOCK].astype(np.float64)
            shares = np.floor(units[start : start + BLOCK, None] / (approves @ pull.T)) + 1
            loads += (shares * (1 - approves)).T @ approves
        return unrepresented, pull * loads
