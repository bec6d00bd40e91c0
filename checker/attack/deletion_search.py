"""Profiles on which uniform random deletion expects the most rejections."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement as multisets
from math import comb
from random import Random
from typing import NamedTuple

from checker.attack.climb import climb, seeds
from checker.attack.deletion import Process, TooManyStates
from checker.attack.supports import Supports, canonical, judge_for, universal
from checker.game.clock import Clock
from checker.play.protocol import Setting

MAX_COMMITTEES, MAX_PROFILES, UNIVERSAL_N = 20_000, 5000, 8
SEARCHED_STATES = 1000  # A local search passes over larger processes.
CLOSE = 1e-6


class Found(NamedTuple):
    supports: Supports
    process: Process
    value: Fraction
    method: str


class DeletionSearch:
    """`ceiling` is the worst case over every m, if the universal process is small enough."""

    def __init__(self, setting: Setting) -> None:
        self.n, self.k, self.rejects = len(setting.weights), setting.k, judge_for(setting)
        self.setting = setting
        self.worst = self._universal()
        self.ceiling = self.worst.value if self.worst else None
        self.exhausted = False
        self.highest = 0.0  # The best expectation met so far, for the progress line only.

    def best(self, m: int, clock: Clock, rng: Random) -> Found:
        """The best profile with m candidates that is found in time."""
        if self.worst and m >= len(self.worst.supports):
            return self.worst._replace(supports=(self.worst.supports + (0,) * m)[:m])
        starts = seeds(replace(self.setting, m=m), rng)
        found = self._exact(max(starts, key=self._estimate), "local search")
        kinds = 1 << self.n
        few = comb(kinds + self.k - 1, self.k) * comb(kinds + m - self.k - 1, m - self.k)
        with clock.until_stopped():
            if few <= MAX_PROFILES:
                for supports in self._profiles(m):
                    clock.tick()
                    found = max(found, self._exact(supports, ""), key=lambda each: each.value)
                self.exhausted = True
                return found._replace(method="all profiles")
        score, supports = float(found.value), found.supports
        with clock.until_stopped():
            for tried in climb(starts, self.n, self._estimate, rng):
                if tried[0] > score + CLOSE:
                    score, supports = tried
                if self.ceiling is not None and score > self.ceiling - CLOSE:
                    break
                clock.tick()
        return found if supports == found.supports else self._exact(supports, "local search")

    def _profiles(self, m: int) -> Iterator[Supports]:
        kinds = range(1 << self.n)
        for seated in multisets(kinds, self.k):
            yield from (seated + others for others in multisets(kinds, m - self.k))

    def _process(self, supports: Supports) -> Process:
        return Process(
            supports, [tuple(sorted(supports[: self.k]))], self.rejects, most=SEARCHED_STATES
        )

    def _estimate(self, supports: Supports) -> float:
        try:
            estimate = self._process(supports).estimates[0]
        except TooManyStates:
            return -1
        self.highest = max(self.highest, estimate)
        return estimate

    def _exact(self, supports: Supports, method: str) -> Found:
        process = self._process(supports)
        self.highest = max(self.highest, float(process.values[0]))
        return Found(supports, process, process.values[0], method)

    def _universal(self) -> Found | None:
        """The worst start on a profile in which the oracle never wants for a candidate."""
        n, k = self.n, self.k
        if n > UNIVERSAL_N or comb((1 << n) + k - 1, k) > MAX_COMMITTEES:
            return None
        stock = universal(self.setting.rules)
        try:
            process = Process(
                stock, multisets(range(1 << n), k), self.rejects, lambda s: canonical(n, s)[0]
            )
        except TooManyStates:
            return None
        value = max(process.values)
        start = process.states[process.values.index(value)]
        return Found(start + stock, process, value, "universal profile")
