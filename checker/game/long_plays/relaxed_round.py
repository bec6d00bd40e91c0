"""From the potentials after a round to a potential before it (docs/proofs/potential.md)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from checker.encodings.long_plays.round_lp import Columns, Floats, RoundProgram
from checker.game.long_plays.potentials import Family, Labels, Potential, Reply, Seats, Swap
from checker.verify.potential import patterns_after

MAX_CUTS = 120  # Past this the program starts anew, since most of its cuts are stale.
MIN_MASS = 1e-6
MIN_GAIN = 2e-3  # A potential is kept if it raises the mean by this part.
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Eviction:
    """A choice of the learner: one seat, or the average over seats that are treated alike."""

    labels: Labels
    alternatives: list[Seats]
    patterns: Floats  # By column of the program, how its voters spread over the new patterns.


@dataclass(frozen=True)
class Outcome:
    """A level that the oracle gives this mass of voters, and where each eviction takes them."""

    mass: float
    positions: list[tuple[Labels, Floats]]


class RelaxedRound:
    """A round from these labels. If `symmetric`, equally labelled seats are not told apart."""

    def __init__(
        self, labels: Labels, symmetric: bool, discount: float, family: Callable[[Labels], Family]
    ) -> None:
        k = len(labels)
        self.labels, self.discount, self.family = labels, discount, family
        names = np.array(labels if symmetric else range(k))
        self._alike = np.unique(names)[:, None] == names  # By class of seats, its seats.
        bits = np.arange(2 << k)[:, None] >> np.arange(k + 1) & 1
        counts = bits[: 1 << k, :k] @ self._alike.T
        kinds, self._kind = np.unique(counts, axis=0, return_inverse=True)
        spread = np.arange(len(kinds))[:, None] == self._kind
        spread = spread / spread.sum(axis=1, keepdims=True)

        classes = self._alike[:1] if labels[0] == 0 else self._alike  # An empty seat goes first.
        self._columns, self._evictions = [], []
        for level in range(1, k + 1):
            may_join = np.flatnonzero(kinds.sum(axis=1) < level)
            joined = np.vstack([np.kron([1, 0], spread), np.kron([0, 1], spread[may_join])])
            equations = (joined @ (k * bits - [*labels, level])).T
            self._columns.append(Columns([*range(len(kinds)), *may_join.tolist()], equations))
            self._evictions.append([self._eviction(level, seats, joined) for seats in classes])
        self._restart()

    def improve(self, electorate: Floats) -> list[Outcome]:
        """Add a better potential for this electorate if there is one. Returns the oracle's play."""
        if sum(map(len, self._cuts)) > MAX_CUTS:
            self._restart()
        supply = np.bincount(self._kind, electorate).astype(float)
        while True:
            if not self._program.solve(supply):
                self._restart()
                return []
            levels = range(len(self.labels))
            played = {i: m for i in levels if (m := self._program.masses(i)).sum() > MIN_MASS}
            costs = {i: self._program.greatest_cut(i) for i in played}
            if not sum(self._add_cuts(i, played[i], costs[i]) for i in played):
                break
        values, family = self._program.prices()[self._kind], self.family(self.labels)
        if values @ electorate > family.value(electorate) * (1 + MIN_GAIN) + TOLERANCE:
            family.add(Potential(self.labels, values, [self._reply(i) for i in levels]), electorate)
        return [
            Outcome(m.sum(), [(e.labels, m @ e.patterns / m.sum()) for e in self._evictions[i]])
            for i, m in played.items()
        ]

    def _restart(self) -> None:
        self._program = RoundProgram(self._kind.max() + 1, self._columns, self.discount)
        self._cuts: list[dict[tuple[int, Potential, Seats], None]] = [{} for _ in self.labels]

    def _eviction(self, level: int, evicted: Floats, joined: Floats) -> Eviction:
        k, labels = len(self.labels), [*self.labels, level]
        alternatives = [
            tuple(sorted((old for old in range(k + 1) if old != seat), key=labels.__getitem__))
            for seat in np.flatnonzero(evicted)
        ]
        moves = np.mean([np.eye(1 << k)[patterns_after(seats)] for seats in alternatives], axis=0)
        return Eviction(tuple(labels[old] for old in alternatives[0]), alternatives, joined @ moves)

    def _add_cuts(self, i: int, masses: Floats, cost: float) -> bool:
        """Whether some eviction at the i-th level has a better potential than the program knew."""
        known = len(self._cuts[i])
        for choice, eviction in enumerate(self._evictions[i]):
            family, electorate = self.family(eviction.labels), masses @ eviction.patterns
            if family.value(electorate) > cost * (1 + MIN_GAIN / 4) + TOLERANCE:
                successor, order, values = family.best(electorate)
                if (choice, successor, order) not in self._cuts[i]:
                    self._cuts[i][choice, successor, order] = None
                    self._program.add_cut(i, eviction.patterns @ values)
        return len(self._cuts[i]) > known

    def _reply(self, i: int) -> Reply:
        multipliers = self._program.multipliers(i)
        for seats in self._alike:
            multipliers[:-1][seats] = multipliers[:-1][seats].mean()
        swaps = []
        weights = self._program.cut_weights(i).tolist()
        for (choice, successor, order), weight in zip(self._cuts[i], weights, strict=True):
            alternatives = self._evictions[i][choice].alternatives if weight > TOLERANCE else []
            for seats in alternatives:
                ordered = tuple(seats[seat] for seat in order)
                swaps.append(Swap(ordered, successor, weight / len(alternatives)))
        return Reply(multipliers, swaps)
