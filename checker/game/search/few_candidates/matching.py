"""Find a renaming under which each box of a stored strategy lies inside a box of ours.

Once a stored box is assigned to one of ours, each stored candidate can stand only for certain
candidates of ours. So the search assigns box after box, while a perfect matching remains.
"""

import numpy as np

from checker.compiled import compiled
from checker.game.search.few_candidates.boxes import LEAST, MOST
from checker.game.search.few_candidates.tables import Ints

TOPS = 0x1084210842108421 << 4 & (1 << 60) - 1  # The top bit of each of twelve 5-bit counts.
MAX_CANDIDATES = 15  # So that a count needs four bits. Twelve of them hold six voters.


@compiled
def slack(size: Ints, boxes: Ints) -> Ints:
    """For each box, its voters' numbers of optional and of allowed candidates, packed.

    A box inside another has no greater count.
    """
    found = np.zeros(len(boxes), np.int64)
    for b in range(len(boxes)):
        for i in range(boxes.shape[1]):
            optional = MAX_CANDIDATES - size[boxes[b, i, LEAST]]
            found[b] |= (optional | size[boxes[b, i, MOST]] << 5) << 10 * i
    return found


@compiled(inline="always")
def _next_roomy(room: Ints, family: int, needed: int, start: int) -> int:
    """The next box of the family in which no count is below the needed one, or -1."""
    for own in range(start, room.shape[1]):
        if ((room[family, own] | TOPS) - needed) & TOPS == TOPS:
            return own
    return -1


@compiled
def _match(size: Ints, allowed: Ints, level: int, names: Ints, work: Ints) -> bool:
    """Fill `names` with a perfect matching: names[c] = x needs bit c of allowed[level, x]."""
    m = len(names)
    for c in range(m):
        names[c] = -1
    for root in range(m):
        # A breadth-first search for an augmenting path. Rows: queue, reached from, partner.
        work[0, 0], work[2, root] = root, -1
        head, tail, seen, end = 0, 1, 0, -1
        while head < tail and end < 0:
            x = work[0, head]
            head += 1
            options = allowed[level, x] & ~seen
            seen |= options
            while options and end < 0:
                c = size[(options & -options) - 1]
                options &= options - 1
                work[1, c] = x
                if names[c] < 0:
                    end = c
                else:
                    work[0, tail] = names[c]
                    tail += 1
        if end < 0:
            return False
        while end >= 0:
            x = work[1, end]
            names[end] = x
            work[2, x], end = end, work[2, x]
    return True


@compiled
def first_fit(
    size: Ints, stored: Ints, slacks: Ints, spans: Ints, ours: Ints, names: Ints, patience: int
) -> tuple[int, int]:
    """The first row (start, stop, …) of `spans` whose stored boxes fit, or -1. Fills `names`.

    They must all fit in one family of `ours`, an array [family, box, voter, side], whose number
    comes second. A family is passed over after `patience` assignments that reach no new box.
    """
    m, n, every = len(names), ours.shape[2], len(size) - 1
    room, deepest = np.empty(ours.shape[:2], np.int64), 0
    for family in range(len(ours)):
        for own, counts in enumerate(slack(size, ours[family])):
            room[family, own] = counts
    for row in range(len(spans)):
        deepest = max(deepest, spans[row, 1] - spans[row, 0])
    allowed, tried = np.full((deepest + 1, m), every), np.zeros(deepest + 1, np.int64)
    work = np.empty((3, m), np.int64)
    for row in range(len(spans)):
        start, count = spans[row, 0], spans[row, 1] - spans[row, 0]
        for family in range(len(ours)):
            level, furthest, steps, tried[0] = 0, 0, patience, 0
            for box in range(start, start + count):
                if _next_roomy(room, family, slacks[box], 0) < 0:
                    level = -1
                    break
            while level >= 0 and steps:
                box = start + level
                own = _next_roomy(room, family, slacks[box], tried[level])
                if own < 0:
                    level -= 1
                    continue
                tried[level], reached, steps = own + 1, 0, steps - 1
                for x in range(m):
                    options = allowed[level, x]
                    for i in range(n):
                        if not stored[box, i, LEAST] >> x & 1:
                            options &= ~ours[family, own, i, LEAST]
                        if stored[box, i, MOST] >> x & 1:
                            options &= ours[family, own, i, MOST]
                    allowed[level + 1, x] = options
                    reached = reached | options if options else 0
                    if not options:
                        break
                if reached == every and _match(size, allowed, level + 1, names, work):
                    level += 1
                    if level == count:
                        return row, family
                    tried[level] = 0
                    if level > furthest:
                        furthest, steps = level, patience
    return -1, -1
