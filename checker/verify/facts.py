"""A history, as the set of facts that the learner has collected.

`time` counts the earlier rejections. Only a learner that reads the revealed profile needs it.
"""

from itertools import combinations
from typing import NamedTuple

PARTS = 8  # For a test of a share, the electorate has this many parts for each seat.
FIRST_PHANTOM = 65  # Past the number of any real candidate.


class Rejection(NamedTuple):
    """None stands for what the learner did not see, or does not keep."""

    committee: int
    candidate: int
    level: int | None = None
    group: int | None = None
    time: int | None = None


class OpenLevel(NamedTuple):
    """A guard fired: some level up to `highest` was open at the committee."""

    committee: int
    highest: int
    time: int


class ShareTest(NamedTuple):
    """Whether at least `parts` parts were known to approve fewer than `below` members of `of`."""

    of: int
    below: int
    parts: int
    passed: bool
    time: int


class Threat(NamedTuple):
    """Some group could have rejected the committee with a fresh candidate, the `phantom`."""

    committee: int
    phantom: int
    time: int

    def with_open_levels(self, k: int, known: int) -> set["Fact"]:
        """That reply would have left a level open at every committee with the phantom."""
        others = (sum(1 << c for c in rest) for rest in combinations(range(known), k - 1))
        return {self, *(OpenLevel(rest | 1 << self.phantom, k, self.time) for rest in others)}


Fact = Rejection | OpenLevel | ShareTest | Threat


def format_order(fact: Fact) -> tuple[int, ...]:
    """The sort key by which a refutation numbers the facts of its history."""
    if isinstance(fact, Rejection):
        return fact.time or 0, fact.committee, 3, fact.candidate, fact.level or 0
    if isinstance(fact, OpenLevel):
        return fact.time, fact.committee, 2, fact.highest
    if isinstance(fact, Threat):
        return fact.time, fact.committee, 4, fact.phantom
    return fact.time, fact.of, fact.passed, fact.below, fact.parts if fact.passed else -fact.parts
