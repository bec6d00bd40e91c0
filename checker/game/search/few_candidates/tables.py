"""What the compiled loops look up about one game. A set of proposals is a row of 64-bit words."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.game.search.proposals import committees
from checker.rules import FEEDBACKS, Rules

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

DECAY = 0.3  # What one more certified approval leaves of an explanation's weight.


class Tables(NamedTuple):
    """A witness is a tight level with one of its groups."""

    size: Ints  # [set of candidates]
    committees: Ints  # [proposal]
    short: Ints  # [level, ballot]: the proposals with fewer members of the ballot than the level.
    levels: Ints  # [witness]
    groups: Ints  # [witness]
    signals: Ints  # [witness]: witnesses with the same signal look alike to the learner.
    worth: Floats  # [approved, still free]: a voter's factor in the weight of an explanation.
    anonymous: bool


def shown(rules: Rules, feedback: str) -> list[tuple[int | None, int | None]]:
    """For each witness, the level and the group as the learner sees them."""
    model = FEEDBACKS[feedback]
    return [
        (level if model.shows_level else None, group if model.shows_group else None)
        for level, group in rules.tight_witnesses
    ]


def signals(rules: Rules, feedback: str) -> list[tuple[int | None, int | None]]:
    return list(dict.fromkeys(shown(rules, feedback)))


def _words(flags: NDArray[np.bool_]) -> Ints:
    padded = np.pad(flags, [(0, 0), (0, -flags.shape[1] % 64)])
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


@lru_cache(4)
def tables_of(rules: Rules, feedback: str, m: int) -> Tables:
    proposals, sets = np.array(committees(rules.k, m), np.int64), np.arange(1 << m, dtype=np.uint16)
    seats = np.bitwise_count(sets[:, None] & proposals.astype(np.uint16))
    levels, groups = np.array(rules.tight_witnesses, np.int64).T.copy()
    numbers, counts = signals(rules, feedback), np.arange(m + 2)
    return Tables(
        np.bitwise_count(sets).astype(np.int64),
        proposals,
        np.array([_words(seats < level) for level in range(rules.k + 1)]),
        levels,
        groups,
        np.array([numbers.index(each) for each in shown(rules, feedback)], np.int64),
        DECAY ** counts[:, None] * (counts + 0.5),
        not FEEDBACKS[feedback].shows_group,
    )
