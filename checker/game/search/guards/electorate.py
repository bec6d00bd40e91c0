"""One electorate that explains a full-witness history, as the learner by shares would see it."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from math import lcm

import numpy as np
from numpy.typing import NDArray

from checker.encodings.legality.verdict import Verdict
from checker.game.search.position import Position
from checker.game.search.proposals import committees
from checker.rules import OpenLevel, Rejections, Rules, ShareTest
from checker.rules.facts import PARTS, Reading
from checker.rules.masks import mask_of

SLACK = 1e-5
MAX_VOTERS = 16


@cache
def _least_open(rules: Rules) -> NDArray[np.float64]:
    """[level - 1, 0]: the seats' worth of voters from which the level counts as open."""
    thresholds = rules.thresholds.values()
    return np.array(
        [[q * rules.k + (SLACK if strict else -SLACK)] for q, strict in thresholds], float
    )


@cache
def _options(k: int, known: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The committees, and for each candidate which of them hold it."""
    options = np.array(committees(k, known))
    return options, options >> np.arange(known)[:, None] & 1


class Electorate:
    """The LP's solution may come from later in the play; it is cut down to the rounds `played`."""

    def __init__(self, rules: Rules, played: Rejections, known: int, solution: Verdict) -> None:
        self.rules, self.k = rules, rules.k
        self.played, self.known, self.solution = played, known, solution
        merged: dict[int, float] = {}
        for kind, share in zip(solution.kinds, solution.shares or (), strict=True):
            kind = self._as_witness(kind)
            merged[kind] = merged.get(kind, 0) + share
        self.kinds, self.shares = list(merged), np.array(list(merged.values()))
        self.ballots = np.array([self._ballot(kind) for kind in self.kinds])

    def _ballot(self, kind: int) -> int:
        return mask_of({r.candidate for time, r in enumerate(self.played) if kind >> time & 1})

    def _as_witness(self, kind: int) -> int:
        """The rounds so far in whose witness group this kind of voter really stands."""
        ballot = self._ballot(kind)
        return kind & mask_of(
            time
            for time, rejection in enumerate(self.played)
            if (ballot & rejection.committee).bit_count() < (rejection.level or 0)
        )

    def few(self, sets: NDArray[np.int64]) -> NDArray[np.float64]:
        """[level - 1, set]: the seats' worth of voters with fewer members than the level."""
        seats = np.bitwise_count(sets[:, None] & self.ballots)
        return (seats < np.arange(1, self.k + 1)[:, None, None]) @ self.shares * self.k

    def closed(self, sets: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each committee, how many levels from 1 upwards are closed."""
        return self._closed(self.few(sets))

    def _closed(self, few: NDArray[np.float64]) -> NDArray[np.int64]:
        shut = few < _least_open(self.rules)
        return np.asarray(shut.cumprod(axis=0).sum(axis=0))

    def ranking(self) -> list[tuple[int, int]]:
        """Each committee with its closed levels: the most closed first, then by PAV score."""
        options, holds = _options(self.k, self.known)
        few = self.few(options)
        closed, pav = self._closed(few), (1 / np.arange(1, self.k + 1)) @ (self.k - few)
        played = np.array([(r.committee, r.candidate, r.level or 0) for r in self.played], int)
        proposed, returned, shown = played.reshape(-1, 3).T
        levels, rejected = shown @ holds[returned], (proposed[:, None] == options).any(axis=0)
        order = np.argsort(1000 * rejected - 100 * closed - pav - 0.01 * levels, kind="stable")
        return list(zip(options[order].tolist(), closed[order].tolist(), strict=True))

    def difference(self, other: "Electorate") -> ShareTest | None:
        """A test that passes for one of the two and clearly fails for the other."""
        sets = np.array([s for size in range(1, self.k + 1) for s in committees(size, self.known)])
        ours, theirs = self.few(sets).T, other.few(sets).T
        gaps = np.minimum(abs(ours - theirs), 1).round(3)
        index, level = np.unravel_index(gaps.argmax(), gaps.shape)
        if gaps[index, level] * PARTS < 2:
            return None
        parts = round((ours + theirs)[index, level] / 2 * PARTS)
        return ShareTest(int(sets[index]), int(level) + 1, parts, True, len(self.played))

    def shows(self, reading: Reading) -> bool:
        if isinstance(reading, OpenLevel):
            return bool(self.closed(np.array([reading.committee]))[0] < reading.highest)
        few = self.few(np.array([reading.of]))[reading.below - 1, 0]
        share = few if reading.passed else self.k - few
        return bool(share * PARTS > reading.parts_on_its_side(self.k) - SLACK)

    @cached_property
    def voters(self) -> list[int] | None:
        """The kind of each voter, if a few voters with the game's thresholds make up the shares."""
        shares = [Fraction(share).limit_denominator(MAX_VOTERS) for share in self.shares]
        quotas = [threshold.share for threshold in self.rules.thresholds.values()]
        n = lcm(*(share.denominator for share in quotas + shares))
        if replace(self.rules, n=n).thresholds != self.rules.thresholds:
            return None
        if n > MAX_VOTERS or max(abs(np.array(shares, float) - self.shares)) > SLACK:
            return None
        return [kind for kind, s in zip(self.kinds, shares, strict=True) for _ in range(int(s * n))]

    @cached_property
    def position(self) -> Position:
        """The same play in the game with `voters` as its fixed electorate."""
        voters = self.voters or []
        history = tuple(
            r._replace(time=None, group=mask_of(i for i, v in enumerate(voters) if v >> time & 1))
            for time, r in enumerate(self.played)
        )
        return Position(history, self.known, (tuple(map(self._ballot, voters)),))
