"""The explicit and the greedy level sequences: 4.7, A.2 and A.3."""

import math
from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement

from checker import bounds
from checker.bounds.levels import Run
from checker.paper.findings import Finding, Refuted, tight_at
from checker.paper.windows import last_windows, require_admissible, require_longest


def check_explicit_sequence(deep: bool = False, *, extra_copies: int = 0) -> Finding:
    max_k = 5000 if deep else 500
    tight = blocks = 0
    for k in range(1, max_k + 1):
        runs = [(level, copies + extra_copies) for level, copies in bounds.explicit_runs(k)]
        require_admissible(k, runs, bounds.paper_threshold)
        r = max(r for r in range(1, math.isqrt(k) + 2) if r * (r - 1) < k)
        length = sum(copies for _, copies in runs)
        if 3 * length != 3 * r * k - r**3 + r:
            raise Refuted(f"at k = {k} the length {length} is not the closed form", k=k)
        if not 9 * max(0, length - k) ** 2 <= 4 * k**3 <= 9 * (length + k) ** 2:
            raise Refuted(f"at k = {k} the length {length} is far from (2/3)·k^(3/2)", k=k)
        blocks += len(runs)
        tight += sum(t == bounds.paper_threshold(k, j) for j, t in last_windows(k, runs))
    return Finding(
        "admissibility, the closed form of B_k, and that B_k is within k of (2/3)·k^(3/2), which "
        f"the proof's sum implies, every k ≤ {max_k}",
        tight_at("a block's last copy meets the threshold", tight, blocks),
    )


def check_greedy_is_longest(
    deep: bool = False, *, runs_of: Callable[[int], Iterable[Run]] = bounds.greedy_runs
) -> Finding:
    max_k = 14 if deep else 11
    for k in range(1, max_k + 1):
        require_longest(k, bounds.paper_threshold, list(runs_of(k)))
    return Finding(f"every admissible sequence, every k ≤ {max_k}")


def check_deficit_form(deep: bool = False, *, lowered_by: int = 0) -> Finding:
    max_k = 9 if deep else 6
    for k in range(1, max_k + 1):
        for level in range(1, k + 1):
            for window in combinations_with_replacement(range(level + 1), k):
                admissible = sum(window) <= bounds.paper_threshold(k, level)
                deficit = sum(level - entry for entry in window)
                if admissible != (deficit >= level * (level - 1) + 1 - lowered_by):
                    reason = f"the deficit test misjudges level {level} after {list(window)}"
                    raise Refuted(reason, k=k, level=level, window=window)
    return Finding(f"every level and every window of earlier levels, every k ≤ {max_k}")
