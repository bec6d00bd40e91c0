"""A tree that is unfolded only as far as it is printed."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count, islice
from typing import NamedTuple

MAX_LINES, MAX_DEPTH = 200, 500
CUT = "…"


class Branch(NamedTuple):
    """One line, and a way to get those below it. A shared node is unfolded only on demand."""

    text: str
    below: Callable[[], list["Branch"]] = list

    def after(self, cause: str) -> "Branch":
        return self._replace(text=f"{cause} → {self.text}")


class Tree(NamedTuple):
    root: Branch
    legend: tuple[str, ...] = ()

    def lines(self, depth: int | None = None) -> Iterator[str]:
        """Down to `depth`; by default as deep as fits in MAX_LINES. A cut line ends in CUT."""
        if depth is not None:
            return _lines(self.root, min(depth, MAX_DEPTH))
        root, shown = _remembered(self.root), 0
        for depth in count(1):
            size = len(list(islice(_lines(root, depth + 1), MAX_LINES + 1)))
            if size > MAX_LINES or size == shown:
                break
            shown = size
        return _lines(root, depth or 1)


def _remembered(branch: Branch) -> Branch:
    """Finding the depth unfolds the top of the tree many times."""
    return Branch(branch.text, cache(lambda: list(map(_remembered, branch.below()))))


def _lines(branch: Branch, depth: int, lead: str = "", indent: str = "") -> Iterator[str]:
    below = branch.below()
    yield lead + branch.text + f" {CUT}" * bool(below and not depth)
    for number, each in enumerate(below if depth else (), 1):
        last = number == len(below)
        yield from _lines(
            each, depth - 1, indent + ("└ " if last else "├ "), indent + ("  " if last else "│ ")
        )
