"""Legality for all n at once: branch and bound over covering LPs (encodings/covering-lp.md).

A kind of voter is a set of tokens, each one certified approval. A round has a list of demands, one
of which a share of level/k of the voters must meet. The LP relaxes a range of a round's demands to
their convex hull, and a split cuts the range in two.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from checker.encodings.history import (
    FEW,
    MANY,
    PARTS,
    PROBE,
    History,
    Refutation,
    Round,
    Split,
    TooLarge,
    Verdict,
    mask_of,
    members,
)

Floats = NDArray[np.float64]
Codes = NDArray[np.uint8]
Kinds = NDArray[np.int64]
# From pay[round, code], code[round, kind] and promising kinds: the kinds and masses of a lightest
# electorate that earns 1 in every round, and the multipliers of the dual.
CoveringSolver = Callable[[Floats, Codes, Kinds], tuple[Kinds, Floats, Floats]]

TOLERANCE = 1e-6
MAX_TOKENS = 18


@lru_cache(1 << 11)
def _codes(axiom: str, k: int, tokens: int, needed: int, seats: tuple[int, ...]) -> Codes:
    """What each kind has of the committee: how many seats (EJR+) or which (PJR+).

    Kinds without the `needed` token get the code 2^k, which meets no demand.
    """
    kinds = np.arange(1 << tokens, dtype=np.uint32)
    codes = np.zeros(1 << tokens, np.uint8)
    for place, seat in enumerate(seats):
        codes += (kinds & seat != 0) * np.uint8(1 << place if axiom == "pjr+" else 1)
    codes[kinds & needed != needed] = 1 << k
    return codes


@cache
def _demands(axiom: str, k: int, seats: int, lowest: int, highest: int) -> Floats:
    """For each demand, in the verifier's order, k/level for the codes that meet it."""
    codes, rows = np.arange((1 << k) + 1), []
    for level in range(lowest, highest + 1):
        if axiom == "ejr+":
            rows.append((codes < level) * (k / level))
        else:
            for shared in combinations(range(seats), min(level - 1, seats)):
                rows.append((codes & ~mask_of(shared) == 0) * (k / level))
    return np.array(rows)


@cache
def _share(k: int, level: int, few: bool) -> Floats:
    codes = np.arange((1 << k) + 1)
    return np.array([codes < level if few else (codes >= level) & (codes < 1 << k)], float)


class Covering:
    """The covering problem of one history."""

    def __init__(self, axiom: str, k: int, history: History) -> None:
        self.history = history
        self.tokens = sorted({(r.time, r.candidate) for r in history if r.candidate >= 0})
        if len(self.tokens) > MAX_TOKENS:
            raise TooLarge
        bit = {token: 1 << place for place, token in enumerate(self.tokens)}
        held: dict[int, int] = {}
        for token, mask in bit.items():
            held[token[1]] = held.get(token[1], 0) | mask
        codes, self.demands = [], []
        for time, committee, candidate, level, parts in history:
            probe = candidate < 0  # Then token t is that of time t.
            visible, needed = ((1 << time) - 1, 0) if probe else (-1, bit[time, candidate])
            seats = tuple([held.get(c, 0) & visible for c in members(committee)])
            codes.append(_codes(axiom, k, len(bit), needed, seats))
            if candidate in (FEW, MANY):
                self.demands.append(_share(k, level, candidate == FEW) * (PARTS * k / parts))
            else:
                levels = (1, level) if probe else (level or 1, level or k)
                self.demands.append(_demands(axiom, k, len(seats), *levels))
        self.codes: Codes = np.array(codes)
        if any(round.candidate == MANY for round in history):
            # A token now pays by itself, so only true witnesses may hold it.
            for round, code in zip(history, codes, strict=True):
                if round.candidate >= 0:
                    self.codes[:, (code >= round.level) & (code < 1 << k)] = 1 << k

    def hull(self) -> Floats:
        """The pay of each code in each round, while all of its demands are possible."""
        return np.array([demands.max(axis=0) for demands in self.demands])

    def ballot(self, kind: int) -> int:
        return mask_of({self.tokens[token][1] for token in members(kind)})


def used_rounds(refutation: Refutation) -> set[Round]:
    if isinstance(refutation, Split):
        return {refutation.round} | used_rounds(refutation.before) | used_rounds(refutation.after)
    return set(refutation)


def _whole(history: History, multipliers: Floats) -> dict[Round, int]:
    """Small integers that still refute: rounding down raises no kind's earnings."""
    scale, due = 6, np.array([r.voters if r.candidate < PROBE else 1 for r in history])
    while (whole := np.floor(multipliers * scale / due + 1e-7)) @ due <= scale:
        scale *= 2
    return {round: int(y) for round, y in zip(history, whole, strict=True) if y}


class CoveringLp:
    """Floats guide it. The verifier checks its refutations in integers."""

    def __init__(
        self, axiom: str, k: int, solver: CoveringSolver, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.axiom, self.k, self.solver, self.tick = axiom, k, solver, tick
        self.calls = 0
        # A search that waits for workers asks about the top of its tree again and again.
        self._recent = lru_cache(2000)(self._solve)

    def judge(self, history: History) -> Verdict:
        return self._recent(history)

    def _solve(self, history: History) -> Verdict:
        covering = Covering(self.axiom, self.k, tuple(dict.fromkeys(history)))
        ranges = [(0, len(demands)) for demands in covering.demands]
        return self._branch(covering, ranges, covering.hull(), np.zeros(0, np.int64))

    def _branch(
        self, covering: Covering, ranges: list[tuple[int, int]], pay: Floats, hints: Kinds
    ) -> Verdict:
        self.calls += 1
        self.tick()
        kinds, masses, multipliers = self.solver(pay, covering.codes, hints)
        if multipliers.sum() > 1 + TOLERANCE:
            return Verdict(None, refutation=_whole(covering.history, multipliers))
        shares = masses / masses.sum()
        split = self._split(covering, ranges, kinds, shares, multipliers)
        if split is None:
            found = tuple(kinds.tolist())
            return Verdict(tuple(map(covering.ballot, found)), tuple(shares.tolist()), found)
        row, at = split
        round, (start, stop), cases = covering.history[row], ranges[row], []
        for part in (start, at), (at, stop):
            narrowed = pay.copy()
            narrowed[row] = covering.demands[row][part[0] : part[1]].max(axis=0)
            verdict = self._branch(
                covering, [*ranges[:row], part, *ranges[row + 1 :]], narrowed, kinds
            )
            if verdict.refutation is None or round not in used_rounds(verdict.refutation):
                return verdict
            cases.append(verdict.refutation)
        return Verdict(None, refutation=Split(round, at, *cases))

    def _split(
        self,
        covering: Covering,
        ranges: list[tuple[int, int]],
        kinds: Kinds,
        shares: Floats,
        multipliers: Floats,
    ) -> tuple[int, int] | None:
        """Where to cut a round none of whose demands is met. None if there is no such round."""
        best, codes = None, covering.codes[:, kinds]
        for row, (start, stop) in enumerate(ranges):
            if stop - start > 1:
                pay = covering.demands[row][start:stop, codes[row]]
                shortfall = 1 - (pay @ shares).max()
                urgency = shortfall * (multipliers[row] + 0.01)
                if shortfall > 2 * TOLERANCE and (best is None or urgency > best[0]):
                    best = urgency, row, pay
        if best is None:
            return None
        _, row, pay = best
        before = np.maximum.accumulate(pay)[:-1] @ shares
        after = (np.maximum.accumulate(pay[::-1])[:-1] @ shares)[::-1]
        return row, ranges[row][0] + 1 + int(np.maximum(before, after).argmin())
