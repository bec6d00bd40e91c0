"""The covering problem of one history (encodings/covering-lp.md).

A kind of voter is a set of tokens, each one certified approval. A fact has a list of demands, one
of which must be met by a share of the voters that reaches the demand's threshold q. A kind that
meets the demand is paid 1/q, so that the electorate's mean pay is at least 1.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.encodings.legality.verdict import TooLarge
from checker.rules import History, OpenLevel, Rejection, Rules, ShareTest, Threat
from checker.rules.facts import PARTS, rejections_in
from checker.rules.masks import mask_of, members

Floats = NDArray[np.float64]
Codes = NDArray[np.uint8]
Kinds = NDArray[np.int64]
# From pay[fact, code], code[fact, kind] and promising kinds: the kinds and masses of a lightest
# electorate that earns 1 from every fact, and the multipliers of the dual.
CoveringSolver = Callable[[Floats, Codes, Kinds], tuple[Kinds, Floats, Floats]]

MAX_TOKENS = 18

_members = lru_cache(1 << 14)(members)


class Demands(NamedTuple):
    """Those of one fact, in the verifier's order."""

    pay: Floats  # [demand, code]
    strict: tuple[bool, ...]
    hull: Floats  # The most that any of them pays.


@lru_cache(1 << 10)
def _codes(joint: bool, k: int, tokens: int, needed: int, seats: tuple[int, ...]) -> Codes:
    """What each kind has of a committee: which seats if they count jointly, or else how many.

    Kinds without the `needed` token get the code 2^k, which meets no demand.
    """
    kinds = np.arange(1 << tokens, dtype=np.uint32)
    codes = np.zeros(1 << tokens, np.uint8)
    for place, seat in enumerate(seats):
        codes += (kinds & seat != 0) * np.uint8(1 << place if joint else 1)
    codes[kinds & needed != needed] = 1 << k
    return codes


@cache
def _level_demands(rules: Rules, joint: bool, seats: int, levels: range) -> Demands:
    codes, rows, strict = np.arange((1 << rules.k) + 1), [], []
    for level in levels:
        meeting = [codes < level]
        if joint:
            allowed = combinations(range(seats), min(level - 1, seats))
            meeting = [codes & ~mask_of(inside) == 0 for inside in allowed]
        rows += [met / float(rules.thresholds[level].share) for met in meeting]
        strict += [rules.thresholds[level].strict] * len(meeting)
    return Demands(np.array(rows), tuple(strict), np.max(rows, axis=0))


@cache
def _share_demand(k: int, below: int, passed: bool, parts: int) -> Demands:
    codes = np.arange((1 << k) + 1)
    met = codes < below if passed else (codes >= below) & (codes < 1 << k)
    pay = np.array(met, np.float64) * (PARTS * k / parts)
    return Demands(np.array([pay]), (False,), pay)


class Covering:
    def __init__(self, rules: Rules, history: History, universal: int | None = None) -> None:
        """Every voter approves the `universal` candidate, which therefore needs no token."""
        self.rules, self.history, self.universal = rules, history, universal
        returned = {(r.time or 0, r.candidate) for r in rejections_in(history)}
        self.tokens = sorted(token for token in returned if token[1] != universal)
        phantoms = [(0, fact.phantom) for fact in history if isinstance(fact, Threat)]
        self._phantoms = (1 << len(phantoms)) - 1 << len(self.tokens)
        self.tokens += phantoms
        if len(self.tokens) > MAX_TOKENS:
            raise TooLarge(f"a play passed the LP's limit of {MAX_TOKENS} returned candidates")
        self._bit = {token: 1 << place for place, token in enumerate(self.tokens)}
        self._held: dict[int, int] = {}  # The tokens of each candidate.
        for (_, candidate), bit in self._bit.items():
            self._held[candidate] = self._held.get(candidate, 0) | bit
        rows = [
            self._rejection(f) if isinstance(f, Rejection) else self._reading(f) for f in history
        ]
        self.codes: Codes = np.array([codes for codes, _ in rows])
        self.demands = [demands for _, demands in rows]
        if any(isinstance(fact, ShareTest) and not fact.passed for fact in history):
            # A token now pays by itself, so only true witnesses may hold it.
            for fact, (codes, _) in zip(history, rows, strict=True):
                if isinstance(fact, Rejection) and fact.level:
                    self.codes[:, (codes >= fact.level) & (codes < 1 << rules.k)] = 1 << rules.k

    def ballot(self, kind: int) -> int:
        approved = {self.tokens[token][1] for token in _members(kind)}
        return mask_of(approved if self.universal is None else approved | {self.universal})

    def _rejection(self, rejection: Rejection) -> tuple[Codes, Demands]:
        rules, level = self.rules, rejection.level
        seats = tuple([self._held.get(c, 0) for c in _members(rejection.committee)])
        needed = self._bit.get((rejection.time or 0, rejection.candidate), 0)
        levels = range(level, level + 1) if level else rules.levels
        codes = _codes(rules.joint, rules.k, len(self.tokens), needed, seats)
        return codes, _level_demands(rules, rules.joint, len(seats), levels)

    def _reading(self, reading: OpenLevel | ShareTest | Threat) -> tuple[Codes, Demands]:
        """Each rejection has a token of its own here, so the earlier ones are the first bits."""
        rules, earlier, needed = self.rules, (1 << reading.time) - 1 | self._phantoms, 0
        if isinstance(reading, Threat):
            counted, needed = reading.committee, self._held[reading.phantom]
            demands = _level_demands(rules, False, 0, rules.levels)
        elif isinstance(reading, OpenLevel):
            counted = reading.committee
            demands = _level_demands(rules, False, 0, rules.levels[: reading.highest])
        else:
            counted, parts = reading.of, reading.parts_on_its_side(rules.k)
            demands = _share_demand(rules.k, reading.below, reading.passed, parts)
        seats = tuple([self._held.get(c, 0) & earlier for c in _members(counted)])
        return _codes(False, rules.k, len(self.tokens), needed, seats), demands
