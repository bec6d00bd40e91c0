"""Which replies are truthful: compiled loops over all profiles of a set and many committees."""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.compiled import compiled
from checker.rules.masks import mask_of, members

Profiles = NDArray[np.uint8]
Masks = NDArray[np.uint32]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

MAX_VOTERS = 5
_DIGITS = np.array([sum(6**voter for voter in members(group)) for group in range(32)], np.uint32)


class Witnesses(NamedTuple):
    """Sets of supports as masks, indexed by the satisfactions as the digits of a base-6 number."""

    violating: Masks  # The supports that hold a witness group.
    minimal: Masks  # Those of them that hold no smaller one.

    @staticmethod
    def of(k: int, level: int | None = None) -> "Witnesses":
        """Those of one level, or of any."""
        held = np.array(list(product(range(6), repeat=MAX_VOTERS)))[:, ::-1]
        violating, minimal = np.zeros((2, len(held)), np.uint32)
        for support in range(1, 1 << k):
            voters = list(members(support))
            smaller = violating & mask_of(support ^ 1 << voter for voter in voters) != 0
            itself = held[:, voters].max(axis=1) < len(voters)
            itself &= level in (None, len(voters))
            violating[smaller | itself] |= 1 << support
            minimal[itself & ~smaller] |= 1 << support
        return Witnesses(violating, minimal)


ByLevel = dict[int | None, Witnesses]  # For each level that a reply can show, or for None.


@compiled
def _satisfactions(profile: Profiles, committees: Masks, digits: Masks) -> None:
    digits[:] = 0
    for candidate in range(len(profile)):
        step, bit = _DIGITS[profile[candidate]], np.uint32(1 << candidate)
        for place in range(len(committees)):
            digits[place] += step if np.uint32(committees[place] & bit) else np.uint32(0)


@compiled
def truthful(profiles: Profiles, committees: Masks, violating: Masks) -> Masks:
    """For each profile and committee, the candidates that are a truthful reply."""
    found = np.zeros((len(profiles), len(committees)), np.uint32)
    supports = np.empty(len(committees), np.uint32)
    for row in range(len(profiles)):
        _satisfactions(profiles[row], committees, supports)
        for place in range(len(committees)):
            supports[place] = violating[supports[place]]
        replies = found[row]
        for candidate in range(profiles.shape[1]):
            own, bit = np.uint32(1 << profiles[row, candidate]), np.uint32(1 << candidate)
            for place in range(len(committees)):
                replies[place] |= bit if np.uint32(supports[place] & own) else np.uint32(0)
        for place in range(len(committees)):
            replies[place] &= ~committees[place]
    return found


@compiled
def _prefers_earlier_twins(profile: Profiles, group: int) -> bool:
    """Whether the group takes the first ones from each class of voters with equal ballots."""
    for later in range(MAX_VOTERS):
        for earlier in range(later):
            if group >> later & ~group >> earlier & 1:
                differ = 0
                for support in profile:
                    differ |= (support >> later ^ support >> earlier) & 1
                if not differ:
                    return False
    return True


@compiled
def with_fresh(profiles: Profiles, committee: int, minimal: Masks) -> Profiles:
    """Each profile with a fresh candidate, approved by each minimal witness group in turn."""
    known = profiles.shape[1]
    # No minimal group holds another, so there are at most C(5, 2) of them.
    grown, count = np.empty((10 * len(profiles), known + 1), np.uint8), 0
    for profile in profiles:
        digits = 0
        for candidate in range(known):
            digits += _DIGITS[profile[candidate]] * (committee >> candidate & 1)
        for group in range(32):
            if minimal[digits] >> group & 1 and _prefers_earlier_twins(profile, group):
                for candidate in range(known):
                    grown[count, candidate] = profile[candidate]
                grown[count, known] = group
                count += 1
    return grown[:count]


@compiled
def danger(
    profiles: Profiles, weights: Floats, committees: Masks, violating: Masks, threat: Floats
) -> Floats:
    """For each committee, a guess at the weight that the oracle's best reply to it keeps."""
    count, known = len(committees), profiles.shape[1]
    fresh, kept, digits = np.zeros(count), np.zeros((known, count)), np.empty(count, np.uint32)
    for row in range(len(profiles)):
        _satisfactions(profiles[row], committees, digits)
        replies, weight = truthful(profiles[row : row + 1], committees, violating)[0], weights[row]
        for place in range(count):
            fresh[place] += weight * threat[digits[place]]
        for candidate in range(known):
            for place in range(count):
                kept[candidate, place] += weight if replies[place] >> candidate & 1 else 0.0
    # Against the learner's best proposal, a fresh candidate is taken to keep half of the weight.
    scale = 0.5 * weights.sum() / max(fresh.min(), 1e-9)
    for place in range(count):
        most = 0.0
        for candidate in range(known):
            most = max(most, kept[candidate, place])
        fresh[place] = most + scale * fresh[place]
    return fresh
