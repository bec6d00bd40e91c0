"""Definitions 2.1 and 2.2. Ballots, committees and groups of voters are bit masks."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

Profile = tuple[int, ...]  # One ballot for each voter.


def members(mask: int) -> list[int]:
    return [member for member in range(mask.bit_length()) if mask >> member & 1]


def renamed(mask: int, names: Sequence[int]) -> int:
    return sum([1 << name for member, name in enumerate(names) if mask >> member & 1])


def underrepresented(axiom: str, ballots: Iterable[int], committee: int, level: int) -> bool:
    """Whether a group has fewer than `level` members: together (PJR+) or each (EJR+)."""
    if axiom == "pjr+":
        return (reduce(or_, ballots, 0) & committee).bit_count() < level
    return all((ballot & committee).bit_count() < level for ballot in ballots)


def tight_levels(n: int, k: int) -> dict[int, int]:
    """For each size of a smallest witness group, the highest level that it can claim."""
    return {-(-level * n // k): level for level in range(1, k + 1)}
