"""A history, as the set of facts that the learner has collected."""

from typing import NamedTuple

PROBE = -1  # In place of a candidate: a level up to `level` was open at `committee`.


class Round(NamedTuple):
    time: int  # Rejections before this one; 0 throughout unless the learner reads masses.
    committee: int
    candidate: int
    level: int  # 0 if hidden.
    voters: int  # 0 if hidden, or if n is not fixed.


History = frozenset[Round]
