"""Canonical names for the candidates, and 64-bit digests that ignore the voters' names.

`names[c]` is the new name of candidate c.
"""

from itertools import permutations

import numpy as np

from checker.compiled import compiled
from checker.game.search.revealing.replies import MAX_VOTERS, Ints, Profiles
from checker.rules.masks import image

# Entry [support, r] is what the r-th order of the voters makes of the support.
_IMAGES = np.array(
    [[image(support, order) for order in permutations(range(MAX_VOTERS))] for support in range(32)]
)
_CODES = np.random.default_rng(0).integers(1 << 63, size=32)[_IMAGES]


def renamed(profiles: Profiles, names: Ints) -> Profiles:
    return profiles.take(names.argsort(), axis=1)


@compiled
def _mix(x: int) -> int:
    x = (x ^ x >> 31) * 0x3C79AC492BA7B653 + 0x1C69B3F74AC4AE35
    x = (x ^ x >> 29) * 0x2545F4914F6CDD1D
    x = (x ^ x >> 32) * 0x3C79AC492BA7B653
    return x ^ x >> 30


@compiled
def _ranks(keys: Ints) -> Ints:
    ranks = np.zeros(len(keys), np.int64)
    for later in range(len(keys)):
        for earlier in range(later):
            ranks[later if keys[earlier] <= keys[later] else earlier] += 1
    return ranks


@compiled
def _census_codes(profile: Profiles, sums: Ints) -> None:
    sums[:] = 0
    for support in profile:
        for order in range(len(sums)):
            sums[order] += _CODES[support, order]


@compiled
def censuses(profiles: Profiles) -> Ints:
    """A digest of each profile that ignores the candidates' names too."""
    found, sums = np.empty(len(profiles), np.int64), np.empty(_CODES.shape[1], np.int64)
    for row in range(len(profiles)):
        _census_codes(profiles[row], sums)
        found[row] = sums.min()
    return found


@compiled
def census_names(profile: Profiles) -> Ints:
    """Names under which profiles with the same census differ only in the voters' names."""
    sums, supports = np.empty(_CODES.shape[1], np.int64), np.empty(len(profile), np.int64)
    _census_codes(profile, sums)
    order = sums.argmin()
    for candidate in range(len(profile)):
        supports[candidate] = _IMAGES[profile[candidate], order]
    return _ranks(supports)


@compiled
def _shade_ballots(profile: Profiles, colours: Ints, ballots: Ints) -> int:
    """Digest each ballot from its candidates' colours, and return the digest of them all."""
    whole = 0
    for voter in range(MAX_VOTERS):
        shade = 0
        for candidate in range(len(profile)):
            shade += colours[candidate] * (profile[candidate] >> voter & 1)
        ballots[voter] = _mix(shade)
        whole += ballots[voter]
    return _mix(whole)


@compiled
def digests(profiles: Profiles, names: Ints) -> Ints:
    """A digest of each profile under these names."""
    found, ballots = np.empty(len(profiles), np.int64), np.empty(MAX_VOTERS, np.int64)
    bits = 1 << names
    for row in range(len(profiles)):
        found[row] = _shade_ballots(profiles[row], bits, ballots)
    return found


@compiled
def _refine(profiles: Profiles, colours: Ints) -> Ints:
    refined, ballots = colours.copy(), np.empty(MAX_VOTERS, np.int64)
    for profile in profiles:
        whole = _shade_ballots(profile, colours, ballots)
        for candidate in range(len(profile)):
            shade = whole + colours[candidate]
            for voter in range(MAX_VOTERS):
                shade += ballots[voter] * (profile[candidate] >> voter & 1)
            refined[candidate] += _mix(shade)
    return refined


@compiled
def _first_tied(colours: Ints) -> int:
    """A candidate with the least colour that is shared, or -1."""
    found = -1
    for later in range(len(colours)):
        for earlier in range(later):
            if colours[earlier] == colours[later] and (
                found < 0 or colours[later] < colours[found]
            ):
                found = earlier
    return found


@compiled
def canonical(profiles: Profiles) -> tuple[Ints, int]:
    """Names by colour refinement, with ties singled out one by one, and the set's digest."""
    colours = _refine(profiles, _refine(profiles, np.full(profiles.shape[1], _mix(1))))
    for step in range(len(colours)):
        tied = _first_tied(colours)
        if tied < 0:
            break
        colours[tied] += _mix(step)
        colours = _refine(profiles, colours)
    names = _ranks(colours)
    return names, digests(profiles, names).sum()
