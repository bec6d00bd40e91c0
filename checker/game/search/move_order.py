"""Move order for the learner: first the proposals that leave the oracle the fewest good replies.

Floats here only order the search.
"""

from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from checker.game.search.game import Game
from checker.game.search.position import Position
from checker.rules import Rules

DECAY = 3.0  # How much less a reply one level higher is worth to the oracle.
MAX_TABLE = 200_000

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def _scores(rules: Rules, short: Floats) -> tuple[Floats, Floats]:
    """Danger and PAV score, from the share of voters with fewer than 1, 2, …, k seats."""
    k = rules.k
    pav = (1 - short) @ (1 / np.arange(1, k + 1))
    danger = -1e-4 * pav
    for level, (share, strict) in rules.thresholds.items():
        spare = short[..., level - 1] * k - float(share * k)
        danger += (spare > (1e-6 if strict else -1e-6)) * (1 + level * spare) / DECAY**level
    return danger, pav


class MoveOrder:
    """For voters of equal weight, the scores come from a table. Its index has a digit for each
    number of seats below k, which counts the voters who have so many."""

    def __init__(self, game: Game) -> None:
        self.rules, self.table = game.rules, _table(game.rules, game.sample_rules.voters)
        self.counts_replies = bool(game.voters and game.m)

    def promising(self, position: Position, committees: Ints) -> list[int]:
        """Indices into the committees, the best first."""
        if len(committees) == 1:
            return [0]
        k, ballots = self.rules.k, np.array(position.samples, np.int64)
        seats = np.bitwise_count(ballots[:, :, None] & committees)  # Sample, voter, proposal.
        if self.table and position.shares is None:
            digits, scores = self.table
            danger, pav = scores.take(digits.take(seats).sum(axis=1), axis=1)
        else:
            shares = np.array(position.shares or [1 / ballots.shape[1]] * ballots.shape[1])
            below = seats.swapaxes(1, 2)[:, :, None] <= np.arange(k)[:, None]
            danger, pav = _scores(self.rules, below @ shares)
        # Samples in which some proposal already scores well will not last long.
        total = DECAY ** (-1.5 * k * pav.max(axis=1)) @ danger if len(danger) > 1 else danger[0]
        if self.counts_replies:  # The fewer replies there are, the smaller the proof.
            total += 100 * _replies(self.rules, position, committees, seats[0])
        order: list[int] = total.argsort(kind="stable").tolist()
        return order


def _replies(rules: Rules, position: Position, committees: Ints, seats: NDArray[np.uint8]) -> Ints:
    """The number of legal full witnesses against each committee; an upper bound under PJR+."""
    ballots = position.samples[0]
    free = [-1] * len(ballots)  # What each voter may approve without spoiling a round.
    for committee, _, level, group, _ in position.history:
        for voter, ballot in enumerate(ballots):
            if group and group >> voter & 1 and (ballot & committee).bit_count() + 1 == level:
                free[voter] &= ballot | ~committee
    levels, groups, bits = _groups(rules, position.known)
    eligible = np.minimum(bits & free, 1) @ (seats < levels)  # Level, candidate, proposal.
    eligible += (len(ballots) + 1) * np.arange(len(levels))[:, None, None]
    return np.asarray((groups.take(eligible) * (bits & committees == 0)).sum(axis=(0, 1)))


@cache
def _groups(rules: Rules, known: int) -> tuple[Ints, Ints, Ints]:
    """The tight levels, the groups that 0, 1, …, n voters form at each, and the candidates."""
    sizes, n = rules.tight_sizes, rules.voters
    groups = [[comb(voters, size) for voters in range(n + 1)] for size in sizes.values()]
    return np.array(list(sizes))[:, None, None], np.array(groups), 1 << np.arange(known)[:, None]


@cache
def _table(rules: Rules, n: int) -> tuple[Ints, Floats] | None:
    if (n + 1) ** rules.k > MAX_TABLE:
        return None
    digits = (n + 1) ** np.arange(rules.k)
    counts = np.arange((n + 1) ** rules.k)[:, None] // digits % (n + 1)
    return np.append(digits, 0), np.array(_scores(rules, counts.cumsum(axis=1) / n))
