"""Prove a bound for a full-witness learner by sampled plays (docs/proofs/potential.md)."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import log
from random import Random
from typing import Any

import numpy as np

from checker.encodings.long_plays.round_lp import Floats
from checker.game.long_plays.potentials import Family, Labels, exact_proof
from checker.game.long_plays.relaxed_round import MIN_GAIN, TOLERANCE, Outcome, RelaxedRound

MAX_K = 6
RANGE = 10**4  # From the root's potential to the top. More is sharper, but strains the floats.
PATIENCE = 2  # Plays without progress, for each pattern, before a phase is given up.
NOISE = 0.7  # In rejections: how far the sampled learner may stray from its best eviction.


def find_potential(k: int, rejections: int, tick: Callable[[], None]) -> dict[str, Any] | None:
    """A `potential` proof that full-witness EJR+ takes at most this many rejections.

    None if the search finds none, as always for k > 6. `tick` is called often, and may raise.
    """
    if k > MAX_K or rejections < 1:
        return None
    growth = 1 + Fraction(RANGE ** (1 / (rejections + 1)) - 1).limit_denominator(20)
    empty, family = np.eye(1 << k)[0], cache(Family)
    root = family((0,) * k)
    for symmetric in True, False:  # The small programs go first, and get most of the way.
        plays = _Plays(k, symmetric, float(1 / growth), family, tick)
        best, idle = 0.0, 0
        while idle < PATIENCE << k:
            additions = plays.additions
            plays.play(2 * rejections)
            value = root.value(empty)
            if value <= best * (1 + MIN_GAIN):
                # Until a potential reaches the root, one anywhere counts as progress.
                idle = 0 if not value and plays.additions > additions else idle + 1
                continue
            best, idle = value, 0
            if value * growth ** (rejections + 1) > 1 and (
                proof := exact_proof(root.best(empty)[0], growth, rejections)
            ):
                return proof
    return None


class _Plays:
    """Plays of the relaxed game, which improve the potentials wherever they pass."""

    def __init__(
        self,
        k: int,
        symmetric: bool,
        discount: float,
        family: Callable[[Labels], Family],
        tick: Callable[[], None],
    ) -> None:
        self.k, self.discount, self.family, self.tick, self.rng = (
            k,
            discount,
            family,
            tick,
            Random(0),
        )
        self.round = cache(lambda labels: RelaxedRound(labels, symmetric, discount, family))
        self.additions = 0
        harmonic = np.cumsum([0, *(1 / j for j in range(1, k + 1))])
        self.pav_shortfall = harmonic[k] - harmonic[np.bitwise_count(np.arange(1 << k))]

    def play(self, most_rounds: int) -> None:
        path = [((0,) * self.k, np.eye(1 << self.k)[0])]
        while len(path) <= most_rounds and (outcomes := self._improve(*path[-1])):
            (outcome,) = self.rng.choices(outcomes, [outcome.mass**0.5 for outcome in outcomes])
            for position in outcome.positions:
                self._improve(*position)
            path.append(min(outcome.positions, key=lambda position: self._guess(*position)))
        for position in reversed(path):
            self._improve(*position)

    def _improve(self, labels: Labels, electorate: Floats) -> list[Outcome]:
        self.tick()
        before = self.family(labels).additions
        outcomes = self.round(labels).improve(electorate)
        self.additions += self.family(labels).additions - before
        return outcomes

    def _guess(self, labels: Labels, electorate: Floats) -> float:
        """The rejections still to come, with noise. The PAV score stands in for a potential."""
        value = self.family(labels).value(electorate)
        rounds = log(max(value, TOLERANCE), self.discount)
        if value <= TOLERANCE:
            rounds += self.k**2 * float(self.pav_shortfall @ electorate)
        return rounds + self.rng.gauss(0, NOISE)
