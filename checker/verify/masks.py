"""Ballots, committees and groups of voters are bit masks."""

from collections.abc import Sequence
from functools import lru_cache

Profile = tuple[int, ...]  # One ballot for each voter.


@lru_cache(1 << 16)
def members(mask: int) -> tuple[int, ...]:
    return tuple([member for member in range(mask.bit_length()) if mask >> member & 1])


def renamed(mask: int, names: Sequence[int]) -> int:
    image = 0
    for member in members(mask):
        image |= 1 << names[member]
    return image
