"""The PAV score (Definition 4.1) and what swaps do to it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction

from checker.elections.numbers import Weight
from checker.elections.profile import Ballot, Committee, ProfileView


def harmonic(r: int) -> Fraction:
    return sum((Fraction(1, j) for j in range(1, r + 1)), Fraction(0))


def pav_score(profile: ProfileView, committee: Iterable[int]) -> Fraction:
    satisfaction = Counter(voter for member in committee for voter in profile.supporters(member))
    weight: dict[int, Weight] = defaultdict(int)
    for voter, count in satisfaction.items():
        weight[count] += profile.weights[voter]
    return sum((share * harmonic(count) for count, share in weight.items()), Fraction(0))


class SwapGains:
    """The change of score for every swap, from one pass over (ballot, weight) pairs."""

    def __init__(self, ballots: Iterable[tuple[Ballot, Weight]], committee: Committee) -> None:
        self._scale = math.lcm(*range(1, len(committee) + 1))  # Keeps whole weights whole.
        self._added: dict[int, Weight] = defaultdict(int)
        self._lost: dict[int, Weight] = defaultdict(int)
        self._overlap: dict[tuple[int, int], Weight] = defaultdict(int)
        for ballot, weight in ballots:
            members = ballot & committee
            # A voter who approves the whole committee gains by no swap.
            gain = weight * (self._scale // (len(members) + 1)) if members != committee else 0
            loss = weight * (self._scale // len(members)) if members else 0
            for member in members:
                self._lost[member] += loss
            for candidate in ballot - members:
                self._added[candidate] += gain
                for member in members:  # Whoever approves both neither gains nor loses.
                    self._overlap[member, candidate] += loss - gain

    def candidates(self) -> list[int]:
        """The approved candidates outside the committee; adding any other gains nothing."""
        return sorted(self._added)

    def gain(self, deleted: int, added: int) -> Fraction:
        """Φ(W − deleted + added) − Φ(W)."""
        change = self._added.get(added, 0) - self._lost.get(deleted, 0)
        return Fraction(change + self._overlap.get((deleted, added), 0), self._scale)
