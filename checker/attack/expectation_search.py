"""Profiles on which a user's randomized learner expects the most rejections."""

from collections.abc import Iterator
from itertools import product
from math import inf
from random import Random

from checker.attack.beliefs import Beliefs
from checker.attack.climb import climb, seeds
from checker.attack.expectation import Expectation, TooManyBeliefs
from checker.attack.supports import Supports, profile_of, universal
from checker.game.clock import Clock
from checker.play.loader import LearnerSpec
from checker.play.protocol import Setting

MAX_PROFILES, SEARCHED_BELIEFS, UNIVERSAL_N = 5000, 1500, 4
CLOSE = 1e-6


def ample_m(setting: Setting) -> int:
    """Room for the first committee and the universal profile, if there are few voters."""
    few = len(setting.weights) <= UNIVERSAL_N
    return setting.k + (len(universal(setting.rules)) if few else 4 * setting.k)


class ExpectationSearch:
    """`exhausted` says that `best` has been compared exactly with every other profile."""

    def __init__(self, spec: LearnerSpec, setting: Setting) -> None:
        self.setting, self.n, self.beliefs = setting, len(setting.weights), Beliefs(spec, setting)
        self.best = Expectation(self.beliefs, profile_of((0,) * setting.m, setting.weights))
        self.exhausted = False

    def run(self, clock: Clock, rng: Random) -> None:
        self.beliefs.tick = clock.tick
        with clock.until_stopped():
            if 1 << self.n * self.setting.m <= MAX_PROFILES:
                self.exhausted = all(list(self._compare_all()))
                return
            for estimate, _ in climb(self._starts(rng), self.n, self._estimate, rng):
                if estimate == inf:
                    return

    def _starts(self, rng: Random) -> list[Supports]:
        """The usual seeds, with ever more of their candidates: a whole one may be too large."""
        k, m, whole = self.setting.k, self.setting.m, seeds(self.setting, rng)
        cuts = [k + (1 << bit) for bit in range((m - k).bit_length() + 1)]
        return list(dict.fromkeys((seed[:cut] + (0,) * m)[:m] for cut in cuts for seed in whole))

    def _process(self, supports: Supports) -> Expectation | None:
        profile = profile_of(supports, self.setting.weights)
        try:
            return Expectation(self.beliefs, profile, SEARCHED_BELIEFS)
        except TooManyBeliefs:
            return None

    def _compare_all(self) -> Iterator[bool]:
        """For each profile, whether it could be solved."""
        for supports in product(range(1 << self.n), repeat=self.setting.m):
            process = self._process(supports)
            if process and _size(process) > _size(self.best):
                self.best = process
            yield process is not None

    def _estimate(self, supports: Supports) -> float:
        if (process := self._process(supports)) is None:
            return -1
        if process.estimate > self.best.estimate + CLOSE:
            self.best = process
        return process.estimate


def _size(process: Expectation) -> tuple[bool, object]:
    return process.value is None, process.value or 0
