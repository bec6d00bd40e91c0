"""Compiled loops over packed profiles.

A profile is one integer: four ballots of 16 bits, in ascending order. A set of profiles is a sorted
array. A support is a set of voters, and a set of supports is a 16-bit mask. With fewer than four
voters the spare ballots are empty, and no support holds them.
"""

import numpy as np
from numpy.typing import NDArray

from checker.compiled import compiled

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

MAX_KNOWN = 15
SPREAD = np.array([sum((s >> i & 1) << 16 * i for i in range(4)) for s in range(16)])


def pack(ballots: tuple[int, ...]) -> int:
    return sum(ballot << 16 * voter for voter, ballot in enumerate(ballots))


def unpack(profile: int, n: int) -> tuple[int, ...]:
    return tuple(profile >> 16 * voter & 0xFFFF for voter in range(n))


@compiled(inline="always")
def support(profile: int, candidate: int) -> int:
    bits = profile >> candidate
    return bits & 1 | bits >> 15 & 2 | bits >> 30 & 4 | bits >> 45 & 8


@compiled(inline="always")
def seats(profile: int, committee: int) -> int:
    """The four voters' numbers of committee members, as the digits of a number in base 5."""
    x = profile & committee * 0x1000100010001
    x -= x >> 1 & 0x5555555555555555
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333)
    x += x >> 4
    x = x + (x >> 8) & 0xF000F000F000F
    return (x & 15) + 5 * (x >> 16 & 15) + 25 * (x >> 32 & 15) + 125 * (x >> 48)


@compiled
def all_seats(profile: int, committees: Ints) -> Ints:
    return np.array([seats(profile, committee) for committee in committees])


@compiled
def anonymous(unsorted: Ints, n: int) -> Ints:
    """The set of these profiles: ballots in order, and no repeats."""
    ballots, profiles = np.zeros(4, np.int64), np.zeros(len(unsorted), np.int64)
    for place, profile in enumerate(unsorted):
        for voter in range(n):
            ballot, at = profile >> 16 * voter & 0xFFFF, voter
            while at and ballots[at - 1] > ballot:
                ballots[at] = ballots[at - 1]
                at -= 1
            ballots[at] = ballot
        profiles[place] = ballots[0] | ballots[1] << 16 | ballots[2] << 32 | ballots[3] << 48
    return np.unique(profiles)


@compiled
def renamed(profiles: Ints, names: Ints, n: int) -> Ints:
    images = np.zeros(len(profiles), np.int64)
    for place, profile in enumerate(profiles):
        for candidate, name in enumerate(names):
            images[place] |= (profile >> candidate & 0x1000100010001) << name
    return anonymous(images, n)


@compiled
def with_fresh(profiles: Ints, known: int, committee: int, minimal: Ints, n: int) -> Ints:
    """Each profile with a fresh candidate, approved by each minimal witness group in turn."""
    grown, count = np.zeros(6 * len(profiles), np.int64), 0
    for profile in profiles:
        groups = minimal[seats(profile, committee)]
        for group in range(16):
            if groups >> group & 1:
                grown[count] = profile | SPREAD[group] << known
                count += 1
    return anonymous(grown[:count], n)


@compiled
def replies(profiles: Ints, known: int, committees: Ints, violating: Ints) -> Ints:
    """For each committee, the candidates that are a truthful reply in every profile."""
    common = ~committees & (1 << known) - 1
    having = np.zeros(16, np.int64)
    for profile in profiles:
        _by_support(profile, known, having)
        for index, committee in enumerate(committees):
            if common[index]:
                common[index] &= _among(having, violating[seats(profile, committee)])
    return common


@compiled(inline="always")
def _by_support(profile: int, known: int, having: Ints) -> None:
    having[:] = 0
    for candidate in range(known):
        having[support(profile, candidate)] |= 1 << candidate


@compiled(inline="always")
def _among(having: Ints, supports: int) -> int:
    candidates = 0
    for group in range(16):
        candidates |= having[group] & -(supports >> group & 1)
    return candidates


@compiled
def danger(profiles: Ints, weights: Floats, committees: Ints, threat: Floats) -> Floats:
    total = np.zeros(len(committees))
    for place, profile in enumerate(profiles):
        for index, committee in enumerate(committees):
            total[index] += weights[place] * threat[seats(profile, committee)]
    return total


@compiled
def stalling(
    profiles: Ints, weights: Floats, known: int, committees: Ints, violating: Ints, floor: float
) -> Ints:
    """A part of the set, weighing at least `floor`, that lets known candidates answer many of
    the committees, the first one among them. Empty if there is none."""
    kept, having = np.arange(len(profiles)), np.zeros((len(profiles), 16), np.int64)
    for place, profile in enumerate(profiles):
        _by_support(profile, known, having[place])
    options, weight = np.zeros(len(profiles), np.int64), np.zeros(known)
    for index, committee in enumerate(committees):
        weight[:] = 0.0
        for row in kept:
            supports = violating[seats(profiles[row], committee)]
            options[row] = _among(having[row], supports) & ~committee
            for candidate in range(known):
                weight[candidate] += weights[row] * (options[row] >> candidate & 1)
        best = int(np.argmax(weight))
        if weight[best] >= floor:
            kept = kept[options[kept] >> best & 1 == 1]
        elif index == 0:
            return profiles[:0]
    return profiles[kept]


@compiled
def census(profiles: Ints, known: int) -> Ints:
    """For each profile, how many candidates have each nonempty support, in four bits each."""
    counts = np.zeros(len(profiles), np.int64)
    for place, profile in enumerate(profiles):
        for candidate in range(known):
            counts[place] += 1 << 4 * support(profile, candidate) >> 4
    return counts


@compiled(inline="always")
def _mix(x: int) -> int:
    x = (x ^ x >> 31) * 0x3C79AC492BA7B653 + 0x1C69B3F74AC4AE35
    return (x ^ x >> 29) * 0x2545F4914F6CDD1D


@compiled
def _refine(profiles: Ints, colours: Ints) -> Ints:
    refined, ballots = colours.copy(), np.zeros(4, np.int64)
    for profile in profiles:
        whole = 0
        for voter in range(4):
            shade = 0
            for candidate, colour in enumerate(colours):
                shade += colour * (profile >> 16 * voter + candidate & 1)
            ballots[voter] = _mix(shade)
            whole += ballots[voter]
        for candidate, colour in enumerate(colours):
            shade = _mix(whole) + colour
            for voter in range(4):
                shade += ballots[voter] * (profile >> 16 * voter + candidate & 1)
            refined[candidate] += _mix(shade)
    return refined


@compiled
def canonical_names(profiles: Ints, known: int) -> Ints:
    """Names by colour refinement, with ties singled out one by one."""
    colours = _refine(profiles, _refine(profiles, np.full(known, _mix(1))))
    for step in range(known):
        order = np.argsort(colours)
        tied = np.flatnonzero(colours[order[1:]] == colours[order[:-1]])
        if not len(tied):
            break
        colours[order[tied[0]]] += _mix(step)
        colours = _refine(profiles, colours)
    return np.argsort(np.argsort(colours))
