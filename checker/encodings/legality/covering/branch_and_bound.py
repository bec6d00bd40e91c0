"""Legality by branch and bound over covering LPs (encodings/covering-lp.md).

The LP relaxes a span of a fact's demands to their convex hull, and a split cuts the span in two.
"""

from collections import deque
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from checker.encodings.legality.covering import multipliers
from checker.encodings.legality.covering.model import Covering, CoveringSolver, Floats, Kinds
from checker.encodings.legality.verdict import Refutation, Split, Verdict, facts_used
from checker.rules import Fact, History, Rules, ShareTest
from checker.rules.facts import rejections_in

TOLERANCE = 1e-6
MARGIN = 1e-3  # In the LP, a strict threshold must be passed by this part of itself.
REMEMBERED, PER_FACT = 200_000, 200  # Refutations kept in all, and for one last fact.
LONG_PLAY = 9  # Rejections.

Span = tuple[int, int]


class CoveringLp:
    """Floats guide it. The verifier checks its refutations in integers."""

    def __init__(
        self, rules: Rules, solver: CoveringSolver, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.rules, self.solver, self.tick = rules, solver, tick
        self.calls = 0
        # A search that waits for workers asks about the top of its tree again and again.
        self._recent = lru_cache(2000)(self._solve)
        self._refuted: dict[Fact, deque[tuple[set[Fact], Verdict]]] = {}
        self._remembered = 0

    def judge(self, history: History) -> Verdict:
        """A refutation serves again for every history that holds the facts that it uses."""
        facts = set(history)
        for used, verdict in self._refuted.get(history[-1], ()) if history else ():
            if used <= facts:
                return verdict
        return self._recent(history)

    def _remember(self, last: Fact, verdict: Verdict, used: set[Fact]) -> None:
        if any(isinstance(fact, ShareTest) and not fact.passed for fact in used):
            return  # It rests on all the rejections of its history.
        self._remembered += 1
        if self._remembered % REMEMBERED == 0:
            self._refuted.clear()
        self._refuted.setdefault(last, deque(maxlen=PER_FACT)).appendleft((used, verdict))

    def _solve(self, history: History) -> Verdict:
        covering = Covering(self.rules, tuple(dict.fromkeys(history)), _never_proposed(history))
        spans = [(0, len(demands.pay)) for demands in covering.demands]
        hull = np.array([demands.hull for demands in covering.demands])
        verdict = self._branch(covering, spans, hull, np.zeros(0, np.int64))
        if verdict.refutation is not None:
            self._remember(history[-1], verdict, facts_used(verdict.refutation))
        return verdict

    def _branch(self, covering: Covering, spans: list[Span], pay: Floats, hints: Kinds) -> Verdict:
        self.calls += 1
        self.tick()
        strict = [all(d.strict[a:b]) for d, (a, b) in zip(covering.demands, spans, strict=True)]
        due = 1 + MARGIN * np.array(strict)
        kinds, masses, dual = self.solver(pay / due[:, None], covering.codes, hints)
        if dual.sum() > 1 + TOLERANCE and (leaf := _leaf(covering, dual / due, pay, strict)):
            return Verdict(None, refutation=leaf)
        shares = masses / masses.sum()
        split = _split(covering, spans, kinds, shares, dual)
        if split is None:
            found = tuple(kinds.tolist())
            return Verdict(tuple(map(covering.ballot, found)), tuple(shares.tolist()), found)
        row, at = split
        fact, (start, stop), cases = covering.history[row], spans[row], []
        for part in (start, at), (at, stop):
            narrowed = pay.copy()
            narrowed[row] = covering.demands[row].pay[part[0] : part[1]].max(axis=0)
            verdict = self._branch(
                covering, [*spans[:row], part, *spans[row + 1 :]], narrowed, kinds
            )
            if verdict.refutation is None or fact not in facts_used(verdict.refutation):
                return verdict
            cases.append(verdict.refutation)
        return Verdict(None, refutation=Split(fact, at, *cases))


def _never_proposed(history: History) -> int | None:
    """The last reply's candidate, if all may as well approve it. That halves a long play's LP."""
    rejections = rejections_in(history)
    if len(rejections) < LONG_PLAY or rejections[-1].time is not None:
        return None
    last = rejections[-1].candidate
    return None if any(each.committee >> last & 1 for each in rejections) else last


def _leaf(covering: Covering, dual: Floats, pay: Floats, strict: list[bool]) -> Refutation | None:
    if dual.sum() > 1 + TOLERANCE:
        return multipliers.rounded_down(covering, dual)
    return multipliers.at_a_tie(covering, dual, pay, strict)


def _split(
    covering: Covering, spans: list[Span], kinds: Kinds, shares: Floats, dual: Floats
) -> tuple[int, int] | None:
    """Where to cut a fact none of whose demands is met. None if there is no such fact."""
    best, codes = None, covering.codes.take(kinds, axis=1)
    for row, (start, stop) in enumerate(spans):
        if stop - start > 1:
            demands = covering.demands[row]
            pay = demands.pay[start:stop].take(codes[row], axis=1)
            if any(demands.strict):
                pay = pay / (1 + MARGIN * np.array(demands.strict[start:stop]))[:, None]
            shortfall = 1 - max(pay.dot(shares).tolist())
            urgency = shortfall * (dual[row] + 0.01)
            if shortfall > 2 * TOLERANCE and (best is None or urgency > best[0]):
                best = urgency, row, pay
    if best is None:
        return None
    _, row, pay = best
    before = np.maximum.accumulate(pay)[:-1] @ shares
    after = (np.maximum.accumulate(pay[::-1])[:-1] @ shares)[::-1]
    return row, spans[row][0] + 1 + int(np.maximum(before, after).argmin())
