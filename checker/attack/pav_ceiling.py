"""An upper bound for Witness-Guided PAV, from a game that favours the oracle.

The oracle also picks which improving swap is made, and need not keep earlier answers true. Labels
then no longer matter, and a candidate is its set of known supporters (docs/proofs/attack.md).
"""

from collections.abc import Iterator, Mapping
from functools import cache
from math import lcm

from checker.attack.supports import Supports, canonical, swapped, without
from checker.elections.profile import Ballot, Committee
from checker.rules.masks import members

MAX_K, MAX_N, MAX_STATES = 6, 8, 500_000
STATES_A_TURN = 8


class _TurnOver(Exception):
    pass


class PavCeiling:
    def __init__(self, n: int, k: int) -> None:
        self.n, self.k, self.scale = n, k, lcm(*range(1, k + 1))
        self.score, self.groups = cache(self._score), cache(self._groups)
        self.swaps, self.settled = cache(self._swaps), cache(self._settled)
        self.longest: dict[tuple[Supports, ...], int] = {}
        self.allowed, self.ready = 0, False

    def prepare(self) -> Iterator[None]:
        """Solve the game a few states a turn, unless it is too large."""
        while self.k <= MAX_K and self.n <= MAX_N and self.allowed < MAX_STATES:
            self.allowed += STATES_A_TURN
            try:
                self.settled((0,) * self.k, ())
            except _TurnOver:
                yield
            else:
                self.allowed, self.ready = 2 * MAX_STATES, True

    def of(self, revealed: Mapping[int, Ballot], committee: Committee) -> int | None:
        """At most this many rejections are still to come. None until the game is solved."""
        if not self.ready:
            return None
        supports = dict.fromkeys(committee, 0)
        for voter, ballot in revealed.items():
            for candidate in ballot:
                supports[candidate] = supports.get(candidate, 0) | 1 << voter
        seated = [supports.pop(member) for member in committee]
        return self.settled(tuple(sorted(seated)), tuple(sorted(supports.values())))

    def _settled(self, seated: Supports, others: Supports) -> int:
        """The most rejections once the local search has run on from here."""
        if lengths := [self.settled(*state) for state in self._improved(seated, others)]:
            return max(lengths)
        state = canonical(self.n, seated, others)
        if state not in self.longest:
            if not self.ready and len(self.longest) >= self.allowed:
                raise _TurnOver
            self.longest[state] = self._longest(*state)
        return self.longest[state]

    def _longest(self, seated: Supports, others: Supports) -> int:
        longest = 0
        for group in self.groups(seated):
            for support in {0, *others}:
                grown = _exchanged(others, support, support | group)
                assert any(self._improved(seated, grown)), "a rejection forces a swap (Lemma 4.2)"
                longest = max(longest, 1 + self.settled(seated, grown))
        return longest

    def _improved(self, seated: Supports, others: Supports) -> Iterator[tuple[Supports, Supports]]:
        for added in set(others):
            for deleted, better in self.swaps(seated, added):
                yield better, _exchanged(others, added, deleted)

    def _swaps(self, seated: Supports, added: int) -> list[tuple[int, Supports]]:
        swaps = ((deleted, swapped(seated, deleted, added)) for deleted in set(seated))
        return [
            (deleted, after)
            for deleted, after in swaps
            if (self.score(after) - self.score(seated)) * self.k**2 >= self.n * self.scale
        ]

    def _seats(self, seated: Supports) -> list[int]:
        return [sum(support >> voter & 1 for support in seated) for voter in range(self.n)]

    def _score(self, seated: Supports) -> int:
        return sum(self.scale // j for held in self._seats(seated) for j in range(1, held + 1))

    def _groups(self, seated: Supports) -> list[int]:
        """The EJR+ witness groups, which include those of PJR+."""
        seats = self._seats(seated)
        return [
            group
            for group in range(1, 1 << self.n)
            if max(seats[i] for i in members(group)) < group.bit_count() * self.k // self.n
        ]


def _exchanged(others: Supports, old: int, new: int) -> Supports:
    """Unsupported candidates are not listed: there is always one more."""
    kept = without(others, old) if old else others
    return tuple(sorted((*kept, new))) if new else kept
