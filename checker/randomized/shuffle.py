"""A seeded permutation of 0..m-1 that is never written out."""

from collections.abc import Iterable
from hashlib import shake_128

ROUNDS = range(8)


class Shuffle:
    """A Feistel network on a square that holds 0..m-1, repeated until it lands below m."""

    def __init__(self, m: int, seed: int) -> None:
        self.m, self.seed = m, seed
        self._half = max(4, ((m - 1).bit_length() + 1) // 2)  # Tiny halves mix poorly.

    def label(self, index: int) -> int:
        return self._walk(index, ROUNDS)

    def index(self, label: int) -> int:
        return self._walk(label, ROUNDS[::-1])

    def _walk(self, number: int, rounds: Iterable[int]) -> int:
        half, mask = self._half, (1 << self._half) - 1
        while True:
            left, right = number >> half, number & mask
            for step in rounds:
                noise = shake_128(f"{self.seed} {step} {right:x}".encode()).digest(half // 8 + 1)
                left, right = right, left ^ int.from_bytes(noise) & mask
            if (number := right << half | left) < self.m:
                return number
