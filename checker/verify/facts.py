"""A history, as the set of facts that the learner has collected.

`time` counts the earlier rejections. Only a learner that reads the revealed profile needs it.
"""

from typing import NamedTuple

PARTS = 8  # For a test of a share, the electorate has this many parts for each seat.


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


Fact = Rejection | OpenLevel | ShareTest


def format_order(fact: Fact) -> tuple[int, ...]:
    """The sort key by which a refutation numbers the facts of its history."""
    if isinstance(fact, Rejection):
        return fact.time or 0, fact.committee, 3, fact.candidate, fact.level or 0
    if isinstance(fact, OpenLevel):
        return fact.time, fact.committee, 2, fact.highest
    return fact.time, fact.of, fact.passed, fact.below, fact.parts if fact.passed else -fact.parts
