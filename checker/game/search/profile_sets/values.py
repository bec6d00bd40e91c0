"""What a single profile is worth: the rejections that fresh candidates force in plain sight."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import permutations, product

import numpy as np

from checker.compiled import compiled
from checker.game.search.profile_sets.hashing import VALUE, copy_into, empty_table, put, row_of
from checker.game.search.profile_sets.kernels import MAX_KNOWN, SPREAD, Ints, census, seats
from checker.game.search.proposals import committees
from checker.rules.masks import image, mask_of, members


def _groups_by_seats(k: int) -> Iterator[tuple[int, list[int]]]:
    """Each value of `kernels.seats`, with its witness groups. A group's level is its size."""
    for held in product(range(k + 1), repeat=k):
        index = sum(count * 5**voter for voter, count in enumerate(held))
        yield (
            index,
            [g for g in range(1, 1 << k) if all(held[i] < g.bit_count() for i in members(g))],
        )


def witness_groups(k: int, level: int) -> Ints:
    """By `kernels.seats`: the tight witness groups of one level."""
    table = np.zeros(625, np.int64)
    for index, groups in _groups_by_seats(k):
        table[index] = mask_of(group for group in groups if group.bit_count() == level)
    return table


def _minimal_groups(k: int) -> Ints:
    """By `kernels.seats`: the witness groups that hold no other."""
    table = np.zeros(625, np.int64)
    for index, groups in _groups_by_seats(k):
        table[index] = mask_of(g for g in groups if all(h == g or h & ~g for h in groups))
    return table


def _size(counts: int) -> int:
    return sum(counts >> shift & 15 for shift in range(0, 60, 4))


def _added(counts: int, support: int) -> int:
    return counts + (1 << 4 * support - 4)


@compiled
def _least(counts: int, images: Ints) -> int:
    """The smallest census that renaming the voters gives."""
    least = counts
    for supports in images:
        other = 0
        for support in range(1, 16):
            other |= (counts >> 4 * support - 4 & 15) << 4 * supports[support] - 4
        least = min(least, other)
    return least


@compiled
def _choices(counts: int, proposals: Ints, minimal: Ints) -> Ints:
    """The sets of witness groups among which the learner can make the oracle choose."""
    profile, known = 0, 0
    for support in range(1, 16):
        for _ in range(counts >> 4 * support - 4 & 15):
            profile |= SPREAD[support] << known
            known += 1
    choices, met, size = proposals.copy(), np.zeros(len(minimal), np.uint8), 0
    for committee in proposals:
        held = seats(profile, committee)
        if not met[held]:
            met[held], choices[size], size = 1, minimal[held], size + 1
    return choices[:size]


@compiled
def _look_up(profiles: Ints, table: Ints, values: Ints) -> int:
    """Fill in the values. Returns the place of the first that the table lacks, if any, or -1."""
    for place, profile in enumerate(profiles):
        values[place] = table[row_of(table, census(profile)), VALUE] - 1
        if values[place] < 0:
            return place
    return -1


class Values:
    """The fresh-only full-witness game. Its position is a census of supports."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.minimal = _minimal_groups(k)
        orders = [(*order, *range(k, 4)) for order in permutations(range(k))]
        self.images = np.array([[image(s, o) for s in range(16)] for o in orders])
        self.proposals = [np.sort(committees(k, known)) for known in range(MAX_KNOWN + 1)]
        self.bounds: dict[int, list[int]] = {}
        self._of_least = cache(self._find_value)
        self._table, self._entries = empty_table(1), 0  # For each census, its value plus one.
        self._free = cache(self._find_free)
        self.free_supports = lru_cache(1 << 16)(self._free_supports)

    def forces(self, counts: int, known: int, rejections: int) -> bool:
        if rejections == 0 or known + rejections > MAX_KNOWN:
            return rejections == 0
        counts = _least(counts, self.images)
        bounds = self.bounds.setdefault(counts, [0, MAX_KNOWN])
        if bounds[0] < rejections <= bounds[1]:
            if self._answers_all(counts, known, rejections - 1):
                bounds[0] = rejections
            else:
                bounds[1] = rejections - 1
        return bounds[0] >= rejections

    def _answers_all(self, counts: int, known: int, later: int) -> bool:
        """Whether every proposal has a witness group after which `later` rejections are forced."""
        choices = set(_choices(counts, self.proposals[known], self.minimal).tolist())
        winning = losing = 0
        for groups in sorted(choices, key=int.bit_count):
            while not groups & winning:
                if not groups & ~losing:
                    return False
                group = (groups & ~losing).bit_length() - 1
                if self.forces(_added(counts, group), known + 1, later):
                    winning |= 1 << group
                else:
                    losing |= 1 << group
        return True

    def of_census(self, counts: int) -> int:
        return self._of_least(_least(counts, self.images))

    def _find_value(self, counts: int) -> int:
        known, value = _size(counts), 0
        while self.forces(counts, known, value + 1):
            value += 1
        return value

    def of(self, profiles: Ints) -> Ints:
        values = np.empty_like(profiles)
        while (missing := _look_up(profiles, self._table, values)) >= 0:
            self._enter(census(profiles[missing]))
        return values

    def _enter(self, counts: int) -> None:
        self._entries += 1
        if 2 * self._entries > len(self._table):
            larger = empty_table(self._entries)
            copy_into(larger, self._table)
            self._table = larger
        put(self._table, counts, self.of_census(counts) + 1)

    def _free_supports(self, profile: int) -> list[int]:
        """The largest supports that a fresh candidate may have without lowering the value."""
        return self._free(census(profile))

    def _find_free(self, counts: int) -> list[int]:
        known, value, free = _size(counts), self.of_census(counts), list[int]()
        for s in reversed(range(1, 1 << self.k)):
            if all(s & ~larger for larger in free) and self.forces(
                _added(counts, s), known + 1, value
            ):
                free.append(s)
        return free
