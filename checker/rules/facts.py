"""What a learner can know: a record for each kind of fact in a history.

Besides rejections, a full-witness learner has *readings* of the revealed profile, which cost it
nothing. A reading depends on when it was made, so in its history each fact has a `time`: the
number of earlier rejections.
"""

from itertools import combinations
from typing import NamedTuple

from checker.rules.masks import mask_of

PARTS = 8  # For a test of a share, the electorate has this many parts for each seat.
FIRST_PHANTOM = 65  # Past the number of any real candidate.


class Reply(NamedTuple):
    """What the oracle says. None is what the feedback hides."""

    candidate: int
    level: int | None = None
    group: int | None = None


class Rejection(NamedTuple):
    """A proposal with its reply."""

    committee: int
    candidate: int
    level: int | None = None
    group: int | None = None
    time: int | None = None

    @property
    def reply(self) -> Reply:
        return Reply(self.candidate, self.level, self.group)


class OpenLevel(NamedTuple):
    """A reading: for some level ℓ up to `highest`, ℓ quotas had fewer than ℓ of the committee."""

    committee: int
    highest: int
    time: int


class ShareTest(NamedTuple):
    """A reading: whether at least `parts` parts had fewer than `below` members of the set `of`."""

    of: int
    below: int
    parts: int
    passed: bool
    time: int

    def parts_on_its_side(self, k: int) -> int:
        """At least so many parts had fewer members if it passed, and no fewer if it failed."""
        return self.parts if self.passed else PARTS * k - self.parts


class Threat(NamedTuple):
    """A look-ahead found that a fresh candidate, the `phantom`, could reject the committee and
    leave a level open at every committee that holds the phantom."""

    committee: int
    phantom: int
    time: int

    def with_open_levels(self, k: int, known: int) -> "History":
        others = map(mask_of, combinations(range(known), k - 1))
        return self, *(OpenLevel(rest | 1 << self.phantom, k, self.time) for rest in others)


Reading = OpenLevel | ShareTest
Fact = Rejection | Reading | Threat
History = tuple[Fact, ...]
Rejections = tuple[Rejection, ...]  # A history without readings.


def rejections_in(history: History) -> Rejections:
    return tuple([fact for fact in history if isinstance(fact, Rejection)])
