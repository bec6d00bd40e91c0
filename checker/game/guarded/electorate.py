"""One electorate that explains a full-witness history, as the all-n learner would see it."""

from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np
from numpy.typing import NDArray

from checker.encodings.history import FEW, PARTS, PROBE, History, Round, Verdict, mask_of
from checker.game.position import Position
from checker.game.proposals import committees

SLACK = 1e-5
MAX_VOTERS = 16


class Electorate:
    """The LP's solution may come from later in the play; it is cut down to the rounds `played`."""

    def __init__(self, k: int, played: History, known: int, solution: Verdict) -> None:
        self.k, self.played, self.known, self.solution = k, played, known, solution
        merged: dict[int, float] = {}
        for kind, share in zip(solution.kinds, solution.shares or (), strict=True):
            kind = self._as_witness(kind)
            merged[kind] = merged.get(kind, 0) + share
        self.kinds, self.shares = list(merged), np.array(list(merged.values()))
        self.ballots = np.array([self._ballot(kind) for kind in self.kinds])

    def _ballot(self, kind: int) -> int:
        return mask_of({r.candidate for r in self.played if kind >> r.time & 1})

    def _as_witness(self, kind: int) -> int:
        """The rounds so far in whose witness group this kind of voter really stands."""
        ballot = self._ballot(kind)
        short = (r.time for r in self.played if (ballot & r.committee).bit_count() < r.level)
        return kind & mask_of(short)

    def few(self, sets: NDArray[np.int64]) -> NDArray[np.float64]:
        """[level - 1, set]: the seats' worth of voters with fewer members than the level."""
        seats = np.bitwise_count(sets[:, None] & self.ballots)
        return (seats < np.arange(1, self.k + 1)[:, None, None]) @ self.shares * self.k

    def closed(self, sets: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each committee, how many levels from 1 upwards are closed."""
        shut = self.few(sets) < np.arange(1, self.k + 1)[:, None] - SLACK
        return np.asarray(shut.cumprod(axis=0).sum(axis=0))

    def ranking(self) -> list[tuple[int, int]]:
        """Each committee with its closed levels: the most closed first, then by PAV score."""
        options = np.array(committees(self.k, self.known))
        closed = self.closed(options)
        pav = (1 / np.arange(1, self.k + 1)) @ (self.k - self.few(options))
        levels = sum((options >> r.candidate & 1) * r.level for r in self.played)
        rejected = np.isin(options, [r.committee for r in self.played])
        order = np.argsort(1000 * rejected - 100 * closed - pav - 0.01 * levels, kind="stable")
        return list(zip(options[order].tolist(), closed[order].tolist(), strict=True))

    def difference(self, other: "Electorate") -> Round | None:
        """A FEW reading that holds for one of the two and clearly fails for the other."""
        sets = np.array([s for size in range(1, self.k + 1) for s in committees(size, self.known)])
        ours, theirs = self.few(sets).T, other.few(sets).T
        gaps = np.minimum(abs(ours - theirs), 1).round(3)
        index, level = np.unravel_index(gaps.argmax(), gaps.shape)
        if gaps[index, level] * PARTS < 2:
            return None
        parts = round((ours + theirs)[index, level] / 2 * PARTS)
        return Round(len(self.played), int(sets[index]), FEW, int(level) + 1, parts)

    def shows(self, reading: Round) -> bool:
        committee = np.array([reading.committee])
        if reading.candidate == PROBE:
            return bool(self.closed(committee)[0] < reading.level)
        few = self.few(committee)[reading.level - 1, 0]
        share = few if reading.candidate == FEW else self.k - few
        return bool(share * PARTS > reading.voters - SLACK)

    @cached_property
    def voters(self) -> list[int] | None:
        """The kind of each voter, if a few voters, a multiple of k, make up these shares."""
        shares = [Fraction(share).limit_denominator(MAX_VOTERS) for share in self.shares]
        n = lcm(self.k, *(share.denominator for share in shares))
        if n > MAX_VOTERS or max(abs(np.array(shares, float) - self.shares)) > SLACK:
            return None
        return [kind for kind, s in zip(self.kinds, shares, strict=True) for _ in range(int(s * n))]

    @cached_property
    def position(self) -> Position:
        """The same play in the game with `voters` as its fixed electorate."""
        voters = self.voters or []
        history = tuple(
            r._replace(time=0, voters=mask_of(i for i, v in enumerate(voters) if v >> r.time & 1))
            for r in self.played
        )
        return Position(history, self.known, (tuple(map(self._ballot, voters)),))
