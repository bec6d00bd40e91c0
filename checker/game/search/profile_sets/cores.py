"""Find, among many small sets of profiles, the smallest one that lies inside a given set.

A core is filed under its last two profiles, so a set is asked only about its own pairs. The records
lie end to end in one array, and each links to the one before it that was filed in the same place.
"""

from typing import Generic, TypeVar

import numpy as np

from checker.compiled import compiled
from checker.game.search.profile_sets.hashing import VALUE, empty_table, put, row_of
from checker.game.search.profile_sets.kernels import Ints, mix

EARLIER, NUMBER, FORCED, SIZE, PROFILES = range(5)  # The fields of a record.
FIRST_ROOM = 1024  # Cores.

T = TypeVar("T")


@compiled
def _file(
    lasts: Ints, pairs: Ints, records: Ints, at: int, number: int, forced: int, core: Ints
) -> None:
    pair = mix(core[-1]) + core[-2]
    records[at + EARLIER] = pairs[row_of(pairs, pair), VALUE]
    records[at + NUMBER], records[at + FORCED], records[at + SIZE] = number, forced, len(core)
    for place, profile in enumerate(core):
        records[at + PROFILES + place] = profile
    put(lasts, core[-1], 1)
    put(pairs, pair, at)


@compiled
def _holds(profiles: Ints, records: Ints, at: int) -> bool:
    """Both the set and the record's core ascend, so one pass compares them."""
    found, size = 0, records[at + SIZE]
    for profile in profiles:
        found += profile == records[at + PROFILES + found]
        if found == size:
            return True
    return False


@compiled
def _smallest(lasts: Ints, pairs: Ints, records: Ints, profiles: Ints, rejections: int) -> int:
    best, size = -1, len(profiles) + 1
    for place, last in enumerate(profiles):
        if not lasts[row_of(lasts, last), VALUE]:
            continue
        for second in range(place):
            at = pairs[row_of(pairs, mix(last) + profiles[second]), VALUE]
            while at:
                useful = records[at + SIZE] < size and records[at + FORCED] >= rejections
                if useful and _holds(profiles, records, at):
                    best, size = records[at + NUMBER], records[at + SIZE]
                at = records[at + EARLIER]
    return best


class Cores(Generic[T]):
    """Cores of two or more profiles, each with the rejections that it forces and with its win."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.entries: list[tuple[Ints, int, T]] = []
        self._make_room()

    def _make_room(self) -> None:
        """File the entries again, in larger tables. At the capacity the older half is dropped."""
        kept = self.entries[(len(self.entries) + 1) // 2 :]
        entries = kept if len(self.entries) >= self.capacity else self.entries
        self.room = min(self.capacity, max(FIRST_ROOM, 4 * len(entries)))
        self.lasts, self.pairs = empty_table(self.room - 1), empty_table(self.room - 1)
        self.records, self.end, self.entries = np.zeros(1, np.int64), 1, []
        for entry in entries:
            self.add(*entry)

    def add(self, core: Ints, forced: int, win: T) -> None:
        if len(self.entries) >= self.room:
            self._make_room()
        at, self.end = self.end, self.end + PROFILES + len(core)
        if self.end > len(self.records):
            self.records = np.resize(self.records, 2 * self.end)
        _file(self.lasts, self.pairs, self.records, at, len(self.entries), forced, core)
        self.entries.append((core, forced, win))

    def inside(self, profiles: Ints, rejections: int) -> T | None:
        """The win of the smallest core that lies inside the set and forces so many rejections."""
        number = _smallest(self.lasts, self.pairs, self.records, profiles, rejections)
        return self.entries[number][2] if number >= 0 else None
