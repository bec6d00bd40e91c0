"""Compiled loops over packed profiles.

A profile is one integer: four ballots of 16 bits, in ascending order. A set of profiles is a sorted
array. A support is a set of voters, and a set of supports is a 16-bit mask. With fewer than four
voters the spare ballots are empty, and no support holds them.
"""

import numpy as np
from numpy.typing import NDArray

from checker.compiled import compiled

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

MAX_KNOWN = 15
SHORT = 24  # Up to this length, sorting by insertion is quicker than setting up Numba's sort.
SPREADS = [sum((s >> i & 1) << 16 * i for i in range(4)) for s in range(16)]  # By support.
SPREAD = np.array(SPREADS)


def pack(ballots: tuple[int, ...]) -> int:
    return sum(ballot << 16 * voter for voter, ballot in enumerate(ballots))


def unpack(profile: int, n: int) -> tuple[int, ...]:
    return tuple(profile >> 16 * voter & 0xFFFF for voter in range(n))


@compiled
def support(profile: int, candidate: int) -> int:
    bits = profile >> candidate
    return bits & 1 | bits >> 15 & 2 | bits >> 30 & 4 | bits >> 45 & 8


@compiled
def seats(profile: int, committee: int) -> int:
    """The four voters' numbers of committee members, as the digits of a number in base 5."""
    x = profile & committee * 0x1000100010001
    x -= x >> 1 & 0x5555555555555555
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333)
    x += x >> 4
    x = x + (x >> 8) & 0xF000F000F000F
    return (x & 15) + 5 * (x >> 16 & 15) + 25 * (x >> 32 & 15) + 125 * (x >> 48)


@compiled
def _sort(numbers: Ints) -> None:
    if len(numbers) > SHORT:
        numbers.sort()
        return
    for end in range(1, len(numbers)):
        number, place = numbers[end], end
        while place and numbers[place - 1] > number:
            numbers[place], place = numbers[place - 1], place - 1
        numbers[place] = number


@compiled
def ascending(keys: Ints) -> Ints:
    """The places of the keys, from the least. Only their low 48 bits count, with a sign."""
    places = keys.copy()
    for place in range(len(keys)):
        places[place] = keys[place] << 16 | place
    _sort(places)
    for place in range(len(keys)):
        places[place] &= 0xFFFF
    return places


@compiled
def anonymous(unsorted: Ints, n: int) -> Ints:
    """The set of these profiles: ballots in order, and no repeats."""
    profiles, spare, size = unsorted.copy(), 0 if n == 4 else -1 << 16 * n, 0
    for place in range(len(profiles)):
        x = profiles[place] | spare  # Spare ballots sort last.
        a, b, c, d = x & 0xFFFF, x >> 16 & 0xFFFF, x >> 32 & 0xFFFF, x >> 48 & 0xFFFF
        a, b, c, d = min(a, b), max(a, b), min(c, d), max(c, d)
        a, b, c, d = min(a, c), min(b, d), max(a, c), max(b, d)
        profiles[place] = (a | min(b, c) << 16 | max(b, c) << 32 | d << 48) & ~spare
    _sort(profiles)
    for profile in profiles:
        if size == 0 or profile != profiles[size - 1]:
            profiles[size], size = profile, size + 1
    return profiles[:size]


@compiled
def without_later(profiles: Ints, known: int) -> Ints:
    cut = profiles.copy()
    for place in range(len(cut)):
        cut[place] &= SPREAD[15] * ((1 << known) - 1)
    return cut


@compiled
def cut_down(profiles: Ints, known: int, n: int) -> Ints:
    """The set of these profiles on the first few candidates."""
    return anonymous(without_later(profiles, known), n)


@compiled
def renamed(profiles: Ints, names: Ints, n: int) -> Ints:
    images = np.zeros(len(profiles), np.int64)
    for place, profile in enumerate(profiles):
        for candidate, name in enumerate(names):
            images[place] |= (profile >> candidate & 0x1000100010001) << name
    return anonymous(images, n)


@compiled
def with_fresh(profiles: Ints, known: int, committee: int, supports: Ints, n: int) -> Ints:
    """Each profile with a fresh candidate, for each of the supports that its `seats` allow."""
    grown, count = np.zeros(6 * len(profiles), np.int64), 0
    for profile in profiles:
        groups = supports[seats(profile, committee)]
        for group in range(16):
            if groups >> group & 1:
                grown[count] = profile | SPREAD[group] << known
                count += 1
    return anonymous(grown[:count], n)


@compiled
def rejecting(profiles: Ints, committee: int, candidate: int, groups: Ints) -> Ints:
    """The profiles in which one of the groups that their `seats` allow approves the candidate."""
    kept, size = profiles.copy(), 0
    for profile in profiles:
        allowed, approving = groups[seats(profile, committee)], support(profile, candidate)
        for group in range(16):
            if allowed >> group & 1 and not group & ~approving:
                kept[size], size = profile, size + 1
                break
    return kept[:size]


@compiled
def by_danger(
    profiles: Ints, weights: Floats, committees: Ints, threat: Floats
) -> tuple[Ints, float]:
    """The places of the committees, from the one that leaves the oracle the least weight, and that.

    `threat`, by `seats`, is the factor by which a fresh reply changes the weight of a profile.
    """
    total, keys, whole = np.zeros(len(committees)), committees.copy(), 0.0
    for place, profile in enumerate(profiles):
        whole += weights[place]
        for index in range(len(committees)):
            total[index] += weights[place] * threat[np.uint64(seats(profile, committees[index]))]
    for index in range(len(committees)):
        keys[index] = int(1e9 / whole * total[index])
    order = ascending(keys)
    return order, total[order[0]]


@compiled
def census(profile: int) -> int:
    """How many candidates have each nonempty support, in four bits each."""
    counts = 0
    for candidate in range(MAX_KNOWN):
        counts += 1 << 4 * support(profile, candidate) >> 4
    return counts


@compiled
def mix(x: int) -> int:
    """A hash."""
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
            ballots[voter] = mix(shade)
            whole += ballots[voter]
        for candidate, colour in enumerate(colours):
            shade = mix(whole) + colour
            for voter in range(4):
                shade += ballots[voter] * (profile >> 16 * voter + candidate & 1)
            refined[candidate] += mix(shade)
    return refined


@compiled
def canonical(profiles: Ints, known: int, n: int) -> tuple[Ints, Ints]:
    """The set under its canonical names, and those. They come from colour refinement, with ties
    singled out one by one. Candidates with the same support in every profile may stay tied."""
    colours = _refine(profiles, _refine(profiles, np.full(known, mix(1))))
    order = ascending(colours)
    for step in range(known):
        tied = -1
        for place in range(known - 1):
            first, second = order[place], order[place + 1]
            if tied < 0 and colours[first] == colours[second]:
                for profile in profiles:
                    if support(profile, first) != support(profile, second):
                        tied = first
        if tied < 0:
            break
        for candidate in range(known):
            differs = 0
            for profile in profiles:
                differs |= support(profile, candidate) ^ support(profile, tied)
            colours[candidate] += 0 if differs else mix(step)
        colours = _refine(profiles, colours)
        order = ascending(colours)
    names = ascending(order)
    return renamed(profiles, names, n), names
