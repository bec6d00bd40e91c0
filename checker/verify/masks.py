"""Ballots, committees and groups of voters are bit masks."""

from collections.abc import Sequence

Profile = tuple[int, ...]  # One ballot for each voter.


def members(mask: int) -> list[int]:
    return [member for member in range(mask.bit_length()) if mask >> member & 1]


def renamed(mask: int, names: Sequence[int]) -> int:
    return sum([1 << name for member, name in enumerate(names) if mask >> member & 1])
