"""Compiled loops over sets of proposals, 64 to a word.

Committees are in colexicographic order, so those of the first few candidates come first.
`holding[c]` is the set of the committees that hold c. Bits past the last committee mean nothing.
"""

from typing import Any

import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from checker.compiled import compiled
from checker.game.search.profile_sets.kernels import (
    MAX_KNOWN,
    Floats,
    Ints,
    ascending,
    support,
    without_later,
)

ANY_LEVEL = 0

Short = tuple[int, int, int, int]  # The proposals that give a voter fewer than 1, 2, 3 and 4 seats.


def as_words(flags: NDArray[np.bool_]) -> Ints:
    return np.packbits(np.pad(flags, (0, -len(flags) % 64)), bitorder="little").view("<i8")


def holding(committees: Ints) -> Ints:
    return np.array([as_words(committees >> c & 1 == 1) for c in range(MAX_KNOWN + 1)])


@compiled
def among(order: Ints, proposals: bytes) -> Ints:
    """The proposals of a set, in the given order."""
    found, size = order.copy(), 0
    for proposal in order:
        found[size] = proposal
        size += proposals[proposal >> 3] >> (proposal & 7) & 1
    return found[:size]


@intrinsic
def count(_: Any, word: Any) -> Any:
    """The number of proposals in a word."""
    return word(word), lambda context, builder, signature, words: builder.ctpop(words[0])


@compiled
def _seated(short: Short, holders: int) -> Short:
    """For the voter who also approves a candidate that is in these proposals."""
    one, two, three, four = short
    return one & ~holders, two & ~holders | one, three & ~holders | two, four & ~holders | three


@compiled
def _only(short: Short, mask: int) -> Short:
    return short[0] & mask, short[1] & mask, short[2] & mask, short[3] & mask


@compiled
def _short(profile: int, voter: int, n: int, holding: Ints, word: int) -> Short:
    ballot, short = profile >> 16 * voter & 0xFFFF, _only((-1, -1, -1, -1), -(voter < n))
    while ballot:
        short = _seated(short, holding[count(ballot - 1 & ~ballot), word])
        ballot &= ballot - 1
    return short


@compiled
def _by_level(a: Short, b: Short, c: Short, d: Short) -> tuple[int, int, int, int]:
    """For each ℓ, the proposals at which ℓ of the four voters have fewer than ℓ seats."""
    one = a[0] | b[0] | c[0] | d[0]
    two = a[1] & b[1] | c[1] & d[1] | (a[1] | b[1]) & (c[1] | d[1])
    three = a[2] & b[2] & (c[2] | d[2]) | c[2] & d[2] & (a[2] | b[2])
    return one, two, three, a[3] & b[3] & c[3] & d[3]


@compiled
def _witnessed(a: Short, b: Short, c: Short, d: Short) -> int:
    one, two, three, four = _by_level(a, b, c, d)
    return one | two | three | four


@compiled
def rejected(profiles: Ints, n: int, holding: Ints, words: int, level: int) -> Ints:
    """[profile, support]: the proposals against which the support holds a witness group."""
    table = np.empty((len(profiles), 16, words), np.int64)
    for row, profile in enumerate(profiles):
        for word in range(words):
            a, b = _short(profile, 0, n, holding, word), _short(profile, 1, n, holding, word)
            c, d = _short(profile, 2, n, holding, word), _short(profile, 3, n, holding, word)
            for s in range(16):
                at = _by_level(
                    _only(a, -(s & 1)),
                    _only(b, -(s >> 1 & 1)),
                    _only(c, -(s >> 2 & 1)),
                    _only(d, -(s >> 3)),
                )
                hidden = level == ANY_LEVEL
                table[row, s, word] = at[0] | at[1] | at[2] | at[3] if hidden else at[level - 1]
    return table


@compiled
def safe(profiles: Ints, known: int, n: int, holding: Ints, proposals: Ints) -> Ints:
    """[profile, support]: the proposals that no group is a witness against, once there is a fresh
    candidate with the support."""
    table = np.empty((len(profiles), 16, len(proposals)), np.int64)
    for row, profile in enumerate(profiles):
        for word in range(len(proposals)):
            a, b = _short(profile, 0, n, holding, word), _short(profile, 1, n, holding, word)
            c, d = _short(profile, 2, n, holding, word), _short(profile, 3, n, holding, word)
            fresh, every = holding[known, word], proposals[word]
            for s in range(16):
                table[row, s, word] = every & ~_witnessed(
                    _seated(a, fresh & -(s & 1)),
                    _seated(b, fresh & -(s >> 1 & 1)),
                    _seated(c, fresh & -(s >> 2 & 1)),
                    _seated(d, fresh & -(s >> 3)),
                )
    return table


@compiled
def by_safety(profiles: Ints, n: int, holding: Ints, proposals: Ints) -> Ints:
    """The profiles, from those with the fewest safe proposals, and then the fewest approvals."""
    keys = np.empty(len(profiles), np.int64)
    for row, profile in enumerate(profiles):
        keys[row] = count(profile)
        for word in range(len(proposals)):
            a, b = _short(profile, 0, n, holding, word), _short(profile, 1, n, holding, word)
            c, d = _short(profile, 2, n, holding, word), _short(profile, 3, n, holding, word)
            keys[row] += 64 * count(proposals[word] & ~_witnessed(a, b, c, d))
    for place, row in enumerate(ascending(keys)):
        keys[place] = profiles[row]
    return keys


@compiled
def replies(profiles: Ints, known: int, n: int, holding: Ints, words: int, level: int) -> Ints:
    """For each known candidate and a fresh one, the proposals that it rejects in every profile."""
    table = rejected(without_later(profiles, known), n, holding, words, level)
    common = np.empty((known + 1, words), np.int64)
    for candidate in range(known + 1):
        for word in range(words):
            truthful = ~holding[candidate, word] if candidate < known else -1
            for row, profile in enumerate(profiles):
                truthful &= table[row, support(profile, candidate), word]
            common[candidate, word] = truthful
    return common


@compiled
def stalling(
    profiles: Ints,
    weights: Floats,
    known: int,
    table: Ints,
    holding: Ints,
    waiting: Ints,
    floor: float,
) -> Ints:
    """A part of the set, weighing at least `floor`, that lets known candidates answer many of the
    waiting proposals, the first one among them. Empty if there is none."""
    kept, size = np.arange(len(profiles)), len(profiles)
    for proposal in waiting:
        word, bit, best, most = proposal >> 6, proposal & 63, -1, floor
        for candidate in range(known):
            if not holding[candidate, word] >> bit & 1:
                weight = 0.0
                for place in range(size):
                    row = kept[place]
                    truthful = table[row, support(profiles[row], candidate), word] >> bit & 1
                    weight += weights[row] * truthful
                if weight > most:
                    best, most = candidate, weight
        if best >= 0:
            before, size = size, 0
            for place in range(before):
                kept[size] = row = kept[place]
                size += table[row, support(profiles[row], best), word] >> bit & 1
        elif proposal == waiting[0]:
            size = 0
            break
    for place in range(size):
        kept[place] = profiles[kept[place]]
    return kept[:size]
