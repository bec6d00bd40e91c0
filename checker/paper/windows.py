"""Level sequences examined from their definitions, apart from the recurrence in `bounds`."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from checker.bounds.levels import Run, Threshold
from checker.paper.findings import Refuted


def last_windows(k: int, runs: Sequence[Run]) -> Iterator[tuple[int, int]]:
    """Each level with the sum of the k entries before its last copy, which is the largest sum."""
    for index, (level, copies) in enumerate(runs):
        total, room = level * min(k, copies - 1), k - min(k, copies - 1)
        for earlier in range(index - 1, -1, -1):
            if not room:
                break
            taken = min(room, runs[earlier][1])
            total += taken * runs[earlier][0]
            room -= taken
        if copies:
            yield level, total


def require_admissible(k: int, runs: Sequence[Run], threshold: Threshold) -> None:
    for level, total in last_windows(k, runs):
        if level > k or total > threshold(k, level):
            reason = f"at k = {k} the last copy of level {level} is not admissible"
            raise Refuted(reason, k=k, level=level, window_sum=total, runs=runs)


def longest_sequence(k: int, threshold: Threshold) -> tuple[int, ...]:
    """A longest admissible sequence, from a search over all of them."""

    @cache
    def after(window: tuple[int, ...]) -> tuple[int, ...]:
        total = sum(window)
        levels = (j for j in range(max(1, window[-1]), k + 1) if total <= threshold(k, j))
        return max(((j, *after((*window[1:], j))) for j in levels), key=len, default=())

    return after((0,) * k)


def require_longest(k: int, threshold: Threshold, runs: Sequence[Run]) -> None:
    require_admissible(k, runs, threshold)
    length, best = sum(copies for _, copies in runs), longest_sequence(k, threshold)
    if len(best) != length:
        reason = f"at k = {k} the longest admissible sequence has {len(best)} levels, not {length}"
        raise Refuted(reason, k=k, sequence=best)


def deficit_density(x: Fraction) -> Fraction:
    """The paper's F(x)."""
    p = math.floor(1 / x)
    return p - p * (p + 1) * x / 2


def block_fraction(density: Fraction) -> Fraction:
    """The inverse of F. The paper's h(y) is its value at y²."""
    p = max(1, math.ceil(2 * density))
    return 2 * (p - density) / (p * (p + 1))
