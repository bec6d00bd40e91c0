"""The last two rejections, in one compiled step (docs/proofs/search.md).

A set of profiles forces one rejection if no proposal is *safe*, that is, free of witness groups, in
all of them. So a move is a reply with a few profiles that share no safe proposal. A greedy choice
keeps the moves few, and the profiles that they need.
"""

import numpy as np

from checker.compiled import compiled
from checker.game.search.profile_sets.kernels import SPREAD, Floats, Ints, support
from checker.game.search.profile_sets.proposal_sets import ANY_LEVEL, count, rejected, safe

FIRST = 8  # Profiles tried before more are looked at.
NEW = 0.25  # The worth of a move with one more profile in the core, against one without.


@compiled
def _options(
    profiles: Ints, known: int, candidate: int, proposal: int, table: Ints, options: Ints
) -> int:
    """List the rows and supports with which the candidate rejects the proposal, and count them."""
    size = 0
    for row in range(len(table)):
        own = support(profiles[row], candidate)
        for s in range(1, 16) if candidate == known else range(own, own + 1):
            options[size, 0], options[size, 1] = row, s
            size += table[row, s, proposal >> 6] >> (proposal & 63) & 1
    return size


@compiled
def _choose(
    options: Ints, fresh: bool, table: Ints, safes: Ints, worth: Floats, left: Ints, shared: Ints
) -> tuple[int, float]:
    """Move options to the front until no proposal is safe in all. Returns how many, and their
    worth, which is 0 if there are none. `left` shrinks to the proposals that all of them answer."""
    remaining, total, answered, taken = 1 << 20, 1.0, 0, 0
    while remaining:
        best, most, fewest = -1, 0.0, 0
        for place in range(taken, len(options)):
            row, s, still, gain = options[place, 0], options[place, 1], 0, 0
            for word in range(len(shared)):
                still += count(shared[word] & safes[row, s * fresh, word])
            if still < remaining:
                for word in range(len(left)):
                    gain += count(left[word] & table[row, s, word])
                if gain * worth[row] > most * (1 + still):
                    best, most, fewest, answered = (
                        place,
                        gain * worth[row] / (1 + still),
                        still,
                        gain,
                    )
        if best < 0:
            return 0, 0.0
        row, s = options[best, 0], options[best, 1]
        options[best, 0], options[best, 1] = options[taken, 0], options[taken, 1]
        options[taken, 0], options[taken, 1] = row, s
        for word in range(len(shared)):
            shared[word] &= safes[row, s * fresh, word]
        for word in range(len(left)):
            left[word] &= table[row, s, word]
        remaining, total, taken = fewest, total * worth[row], taken + 1
    return taken, answered * total / taken


@compiled
def _copy(source: Ints, target: Ints) -> None:
    for word in range(len(target)):
        target[word] = source[word] if word < len(source) else 0


@compiled
def two_rounds(
    profiles: Ints, known: int, n: int, holding: Ints, now: Ints, later: Ints, order: Ints
) -> tuple[Ints, Ints]:
    """Moves that force two rejections: rows of a move's number, its reply and one of its profiles,
    and the proposals that each move answers. No rows if there is no such strategy.

    `now` and `later` are all the proposals, without and with a fresh candidate. The best profiles
    come first, and `order` starts with the hardest proposals.
    """
    active, words = min(FIRST, len(profiles)), len(now)
    any_level = np.int64(ANY_LEVEL)  # Numba would compile `rejected` again for a literal.
    table = rejected(profiles[:active], n, holding, words, any_level)
    safes = safe(profiles[:active], known, n, holding, later)
    options, worth = np.empty((16 * len(profiles), 2), np.int64), np.full(len(profiles), NEW)
    left, answered, shared = now.copy(), now.copy(), later.copy()
    rows, covers = np.empty((0, 3), np.int64), np.empty((len(order), words), np.int64)
    chosen, moves, used = options.copy(), 0, 0
    for proposal in order:
        while left[proposal >> 6] >> (proposal & 63) & 1:
            reply, most, size = -1, 0.0, 0
            for candidate in range(known + 1):
                fresh = candidate == known
                if not fresh and holding[candidate, proposal >> 6] >> (proposal & 63) & 1:
                    continue
                listed = _options(profiles, known, candidate, proposal, table, options)
                for word in range(words):
                    answered[word] = left[word] & (-1 if fresh else ~holding[candidate, word])
                _copy(later if fresh else now, shared)
                taken, score = _choose(
                    options[:listed], fresh, table, safes, worth, answered, shared
                )
                if score > most:
                    reply, most, size = candidate, score, taken
                    _copy(options[:taken].ravel(), chosen[:taken].ravel())
            if reply < 0:
                if active == len(profiles):
                    return rows[:0], covers[:0]
                active = min(3 * active, len(profiles))
                table = rejected(profiles[:active], n, holding, words, any_level)
                safes = safe(profiles[:active], known, n, holding, later)
                continue
            if used + size > len(rows):
                earlier, rows = rows, np.empty((2 * (used + size) + 32, 3), np.int64)
                _copy(earlier.ravel(), rows.ravel())
            for word in range(words):
                covers[moves, word] = now[word] & (~holding[reply, word] if reply < known else -1)
            for place in range(size):
                row, s = chosen[place, 0], chosen[place, 1]
                grown = profiles[row] | (SPREAD[s] << known if reply == known else 0)
                rows[used, 0], rows[used, 1], rows[used, 2] = moves, reply, grown
                worth[row], used = 1.0, used + 1
                for word in range(words):
                    covers[moves, word] &= table[row, s, word]
            for word in range(words):
                left[word] &= ~covers[moves, word]
            moves += 1
    return rows[:used], covers[:moves]
