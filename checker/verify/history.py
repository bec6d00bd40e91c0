"""A history, as the set of facts that the learner has collected."""

from typing import NamedTuple

# In place of a candidate, what the learner read off the revealed profile:
PROBE = -1  # a level up to `level` was open at `committee`;
FEW, MANY = -2, -3  # at least `voters` parts had fewer than `level` of its members, or no fewer.
PARTS = 8  # The electorate has this many parts for each seat.


class Round(NamedTuple):
    time: int  # Rejections before this one; 0 throughout unless the learner reads masses.
    committee: int
    candidate: int
    level: int  # 0 if hidden.
    voters: int  # 0 if hidden, or if n is not fixed.


History = frozenset[Round]
