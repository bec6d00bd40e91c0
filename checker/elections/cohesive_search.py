"""Narrow down the cohesive groups of one level (docs/proofs/checking.md).

Weights become whole units, rounded up if they are too large, so no violation is lost.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from checker.elections.axioms import Audit
from checker.elections.numbers import common_denominator
from checker.elections.profile import Profile, listed_supporters

MAX_UNITS = 2**40  # The electorate's weight. Sums of this size are exact in floats too.
BLOCK = 256  # Voters in one matrix product.

Tick = Callable[[], None]  # Called now and then; it may raise to abandon the work.


class Approvals:
    """The approvals of the candidates with a quota of support, and the weights in whole units."""

    def __init__(self, profile: Profile, audit: Audit) -> None:
        self.profile, self.audit = profile, audit
        self.scale = min(
            Fraction(common_denominator(profile.weights)), Fraction(MAX_UNITS, profile.n)
        )
        self.units = np.array([math.ceil(w * self.scale) for w in profile.weights], np.int64)
        self.satisfaction = np.array(list(map(audit.satisfaction, range(len(self.units)))))
        supporters = {c: list(listed_supporters(profile, c)) for c in profile.approved()}
        popular = [c for c in supporters if self.units[supporters[c]].sum() >= self.needed(1)]
        self.candidates = np.array(popular, np.intp)
        self.approves = np.zeros((len(self.units), len(popular)), bool)
        for column, candidate in enumerate(popular):
            self.approves[supporters[candidate], column] = True

    def needed(self, level: int) -> int:
        """The least units of a group that can claim this level."""
        claim = level * self.audit.quota.value * self.scale
        return math.floor(claim) + 1 if self.audit.quota.strict else math.ceil(claim)

    def core(
        self, level: int, tick: Tick
    ) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.bool_]]:
        """The voters and columns that a violation may use, and which columns may go together."""
        voters, columns = np.flatnonzero(self.satisfaction < level), np.arange(len(self.candidates))
        omitted = ~np.isin(self.candidates, list(self.audit.committee))
        while True:
            approves = self.approves[voters][:, columns]
            fit = (approves.sum(axis=1) >= level) & approves[:, omitted[columns]].any(axis=1)
            voters, approves = voters[fit], approves[fit]
            both = np.zeros((len(columns), len(columns)))
            for start in range(0, len(voters), BLOCK):
                tick()
                block = approves[start : start + BLOCK].astype(np.float64)
                both += (block.T * self.units[voters[start : start + BLOCK]]) @ block
            together = both >= min(self.needed(level), 2 * MAX_UNITS)
            if (keep := together.sum(axis=1) >= level).all():
                return voters, columns, together
            columns = columns[keep]

    def heavy_set(self, level: int, tick: Tick) -> frozenset[int] | None:
        """Some `level` candidates whose common supporters below that level weigh enough, if any."""
        needed = min(self.needed(level), 2 * MAX_UNITS)

        def extend(
            approves: NDArray[np.bool_],
            units: NDArray[np.int64],
            names: NDArray[np.intp],
            more: int,
        ) -> list[int] | None:
            tick()
            fit = approves.sum(axis=1) >= more
            approves, units = approves[fit], units[fit]
            weights = np.einsum("v,vc->c", units, approves)
            order = np.argsort(weights, kind="stable")  # The lightest leave the fewest voters.
            order = order[weights[order] >= needed]
            if len(order) < more:
                return None
            approves, names = approves[:, order], names[order]
            if more == 1 or units[approves[:, -more:].all(axis=1)].sum() >= needed:
                return names[-more:].tolist()
            for first in range(len(order) - more + 1):
                stay, later = approves[:, first], slice(first + 1, None)
                if rest := extend(approves[stay, later], units[stay], names[later], more - 1):
                    return [int(names[first]), *rest]
            return None

        short = self.satisfaction < level
        found = extend(self.approves[short], self.units[short], self.candidates, level)
        return frozenset(found) if found else None
