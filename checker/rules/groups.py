"""Groups of voters, up to swapping voters who are alike."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations
from typing import TypeVar

T = TypeVar("T")
FEW = 8  # Up to so many voters, listing every group is quicker.


def groups_of(voters: Iterable[tuple[T, Hashable]], size: int) -> Iterator[tuple[T, ...]]:
    """From voters with their roles, the groups that take the first few voters of each role."""
    alike: dict[Hashable, list[T]] = {}
    for voter, role in voters:
        alike.setdefault(role, []).append(voter)
    return _prefixes(list(alike.values()), size, sum(map(len, alike.values())))


def _prefixes(classes: list[list[T]], size: int, available: int) -> Iterator[tuple[T, ...]]:
    if not size:
        yield ()
    elif available >= size:
        first, others = classes[0], classes[1:]
        for taken in range(min(size, len(first)), -1, -1):
            for rest in _prefixes(others, size - taken, available - len(first)):
                yield (*first[:taken], *rest)


def ballot_groups(ballots: list[int] | tuple[int, ...], size: int) -> Iterable[tuple[int, ...]]:
    """Each multiset of so many of the ballots. One may come more than once."""
    if len(ballots) <= FEW:
        return set(combinations(ballots, size))
    return groups_of(zip(ballots, ballots, strict=True), size)
