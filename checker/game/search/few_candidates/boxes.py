"""Compiled steps on boxes.

A box is an array [voter, side]. It holds the profiles in which each voter approves all of its
LEAST candidates, and none beyond its MOST. A history is an array [round, field].
"""

import numpy as np

from checker.compiled import compiled
from checker.game.search.few_candidates.explanations import BALLOT, LEVELS, MAY
from checker.game.search.few_candidates.tables import Ints, Tables

LEAST, MOST = range(2)
COMMITTEE, CANDIDATE, SIGNAL = range(3)
PER_EXPLANATION = 27


@compiled
def boxes_within(tables: Tables, explanations: Ints, history: Ints, wanted: int) -> Ints:
    """Up to so many boxes that explain the history, from the first explanations.

    A witness who may approve only some of a committee's members gets a box for each choice.
    """
    n, size = explanations.shape[1], tables.size
    found, count = np.empty((wanted, n, 2), np.int64), 0
    for e in range(len(explanations)):
        if count == wanted:
            break
        first, room = count, min(wanted, count + PER_EXPLANATION)
        for i in range(n):
            found[first, i, LEAST] = explanations[e, i, BALLOT]
            found[first, i, MOST] = explanations[e, i, MAY]
        count += 1
        for t in range(len(history)):
            for i in range(n):
                level = explanations[e, i, LEVELS] >> 3 * t & 7
                held = explanations[e, i, BALLOT] & history[t, COMMITTEE]
                for b in range(first, count if level else first):
                    most, spare = found[b, i, MOST], level - 1 - size[held]
                    free = most & history[t, COMMITTEE] & ~held
                    kept, place = (free if size[free] > spare else -1), b
                    while kept >= 0:
                        if size[kept] == spare and place < room:
                            _copy(found, b, place)
                            found[place, i, MOST] = most & ~free | kept
                            place = count = count + (place != b)
                        kept = (kept - 1) & free if kept else -1
    return found[:count]


@compiled(inline="always")
def _copy(boxes: Ints, source: int, target: int) -> None:
    for i in range(boxes.shape[1]):
        boxes[target, i, LEAST] = boxes[source, i, LEAST]
        boxes[target, i, MOST] = boxes[source, i, MOST]


@compiled
def explains(tables: Tables, box: Ints, history: Ints) -> bool:
    """Whether each round has a witness that is truthful throughout the box."""
    for t in range(len(history) - 1, -1, -1):
        truthful = False
        for witness in range(len(tables.groups)):
            truthful = tables.signals[witness] == history[t, SIGNAL]
            for i in range(len(box)):
                if truthful and tables.groups[witness] >> i & 1:
                    seats = tables.size[box[i, MOST] & history[t, COMMITTEE]]
                    approves = box[i, LEAST] >> history[t, CANDIDATE] & 1 == 1
                    truthful = approves and seats < tables.levels[witness]
            if truthful:
                break
        if not truthful:
            return False
    return True


@compiled
def answered(tables: Tables, boxes: Ints, candidate: int, signal: int) -> Ints:
    """The proposals to which the reply is truthful throughout the boxes."""
    found = tables.short[1, 1 << candidate].copy()
    for word in range(len(found)):
        for b in range(len(boxes)):
            some = 0
            for witness in range(len(tables.groups)):
                if tables.signals[witness] == signal:
                    short = -1
                    for i in range(boxes.shape[1]):
                        if tables.groups[witness] >> i & 1:
                            short &= -(boxes[b, i, LEAST] >> candidate & 1)
                            short &= tables.short[tables.levels[witness], boxes[b, i, MOST], word]
                    some |= short
            found[word] &= some
    return found


@compiled
def merged(tables: Tables, boxes: Ints, history: Ints, orders: Ints) -> Ints:
    """Fewer boxes that still explain the history. Each of the given ones lies in one of them,
    with its voters in one of the `orders`.
    """
    kept, count, n = boxes.copy(), 0, boxes.shape[1]
    hull, best_hull = np.empty((n, 2), np.int64), np.empty((n, 2), np.int64)
    for b in range(len(boxes)):
        best, least_growth = count, 1 << 30
        for other in range(count):
            for order in range(len(orders)):
                growth = 0
                for i in range(n):
                    least, most = kept[other, i, LEAST], kept[other, i, MOST]
                    hull[i, LEAST] = least & boxes[b, orders[order, i], LEAST]
                    hull[i, MOST] = most | boxes[b, orders[order, i], MOST]
                    growth += tables.size[least ^ hull[i, LEAST] | most ^ hull[i, MOST]]
                if growth < least_growth and explains(tables, hull, history):
                    best, least_growth = other, growth
                    hull, best_hull = best_hull, hull
        for i in range(n):
            for side in range(2):
                kept[best, i, side] = boxes[b, i, side] if best == count else best_hull[i, side]
        count += best == count
    return kept[:count].copy()


@compiled
def renamed(boxes: Ints, candidates: Ints, voters: Ints) -> Ints:
    """The boxes in our names, if they call our candidate c and voter i by these entries."""
    found = np.zeros(boxes.shape, np.int64)
    for b in range(len(boxes)):
        for i in range(len(voters)):
            for side in range(2):
                for c in range(len(candidates)):
                    found[b, i, side] |= (boxes[b, voters[i], side] >> candidates[c] & 1) << c
    return found
