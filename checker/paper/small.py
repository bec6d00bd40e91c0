"""Every small profile, for the checks that exhaust them."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement

from checker.elections.profile import Profile


def subsets(size: int) -> list[frozenset[int]]:
    return [frozenset(s) for r in range(size + 1) for s in combinations(range(size), r)]


def profiles(n: int, m: int) -> Iterator[Profile]:
    """One profile for each multiset of n ballots: no claim depends on the order of the voters."""
    for ballots in combinations_with_replacement(subsets(m), n):
        yield Profile(ballots, m, (1,) * n)
