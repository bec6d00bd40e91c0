"""What a single profile is worth: the rejections that fresh candidates force in plain sight."""

from itertools import permutations, product

import numpy as np

from checker.compiled import compiled
from checker.game.search.profile_sets.kernels import MAX_KNOWN, SPREAD, Ints, census, seats
from checker.game.search.proposals import committees
from checker.rules.masks import image, members


def _witness_tables(k: int) -> tuple[Ints, Ints]:
    """By `kernels.seats`: the supports that hold a witness group, and the minimal ones."""
    violating, minimal = np.zeros(625, np.int64), np.zeros(625, np.int64)
    for held in product(range(k + 1), repeat=k):
        index = sum(count * 5**voter for voter, count in enumerate(held))
        groups = [g for g in range(1, 1 << k) if all(held[i] < g.bit_count() for i in members(g))]
        for support in range(1 << k):
            inside = [group for group in groups if group & support == group]
            violating[index] |= bool(inside) << support
            minimal[index] |= (inside == [support]) << support
    return violating, minimal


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
    return np.unique(np.array([minimal[seats(profile, committee)] for committee in proposals]))


class Values:
    """The fresh-only full-witness game. Its position is a census of supports."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.violating, self.minimal = _witness_tables(k)
        orders = [(*order, *range(k, 4)) for order in permutations(range(k))]
        self.images = np.array([[image(s, o) for s in range(16)] for o in orders])
        self.proposals = [np.array(committees(k, known)) for known in range(MAX_KNOWN + 1)]
        self.bounds: dict[int, list[int]] = {}
        self.values: dict[int, int] = {}
        self.spare: dict[int, list[int]] = {}

    def forces(self, counts: int, known: int, rejections: int) -> bool:
        if rejections == 0 or known + rejections > MAX_KNOWN:
            return rejections == 0
        counts = _least(counts, self.images)
        bounds = self.bounds.setdefault(counts, [0, MAX_KNOWN])
        if bounds[0] < rejections <= bounds[1]:
            choices = _choices(counts, self.proposals[known], self.minimal).tolist()
            if all(
                any(
                    self.forces(_added(counts, g), known + 1, rejections - 1)
                    for g in members(groups)
                )
                for groups in sorted(choices, key=int.bit_count)
            ):
                bounds[0] = rejections
            else:
                bounds[1] = rejections - 1
        return bounds[0] >= rejections

    def of_census(self, counts: int, known: int) -> int:
        if counts not in self.values:
            value = 0
            while self.forces(counts, known, value + 1):
                value += 1
            self.values[counts] = value
        return self.values[counts]

    def of(self, profiles: Ints, known: int) -> Ints:
        return np.array(
            [self.of_census(counts, known) for counts in census(profiles, known).tolist()]
        )

    def free_supports(self, counts: int, known: int) -> list[int]:
        """The largest supports that a fresh candidate may have without lowering the value."""
        if counts not in self.spare:
            value = self.of_census(counts, known)
            free: list[int] = []
            for s in reversed(range(1, 1 << self.k)):
                if all(s & ~larger for larger in free) and self.forces(
                    _added(counts, s), known + 1, value
                ):
                    free.append(s)
            self.spare[counts] = free
        return self.spare[counts]
