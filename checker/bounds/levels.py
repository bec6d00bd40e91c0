"""Level sequences, whose lengths are lower bounds on the full-witness EJR+ complexity.

A sequence has about k^(3/2) entries but at most k distinct ones, so it is kept as runs.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat

from checker.bounds.limits import require_size

Run = tuple[int, int]  # A level and its number of copies.
Threshold = Callable[[int, int], int]


def paper_threshold(k: int, level: int) -> int:
    """The largest total satisfaction of k voters that forces an answer at `level` (Lemma 4.4)."""
    return level * (k - level + 1) - 1


def staircase_threshold(k: int, level: int) -> int:
    """The largest total satisfaction that forces an answer at `level` or below (ours)."""
    return k * level - level * (level - 1) // 2 - 1


def explicit_runs(k: int) -> Iterator[Run]:
    """The sequence of Theorem 4.7."""
    require_size(k)
    level = 1
    while (copies := k - level * (level - 1)) > 0:
        yield level, copies
        level += 1


def greedy_runs(k: int, threshold: Threshold = paper_threshold) -> Iterator[Run]:
    """The recurrence of Definition A.1, in O(k) steps. `threshold` must stay below k·level."""
    require_size(k)
    window = deque([(0, k)])  # The last k levels, oldest first.
    total = 0
    for level in range(1, k + 1):
        allowed, copies = threshold(k, level), 0
        while total <= allowed:
            oldest, count = window.popleft()
            replaced = min(count, (allowed - total) // (level - oldest) + 1)
            if replaced < count:
                window.appendleft((oldest, count - replaced))
            total += replaced * (level - oldest)
            copies += replaced
        if copies:
            window.append((level, copies))
            yield level, copies


def staircase_runs(k: int) -> Iterator[Run]:
    """The nominal levels of the staircase adversary (docs/proofs/staircase.md)."""
    return greedy_runs(k, staircase_threshold)


def expand(runs: Iterable[Run]) -> Iterator[int]:
    """The levels one by one."""
    return chain.from_iterable(repeat(level, copies) for level, copies in runs)


def explicit(k: int) -> int:
    """B_k of Theorem 4.7."""
    return _length(explicit_runs(k))


def greedy(k: int) -> int:
    """L_k of Definition A.1."""
    return _length(greedy_runs(k))


def staircase(k: int) -> int:
    """The length of the staircase sequence: our lower bound, which is not in the paper."""
    return _length(staircase_runs(k))


def _length(runs: Iterable[Run]) -> int:
    return sum(copies for _, copies in runs)
