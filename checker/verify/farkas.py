"""Legality by shares: a history is refuted by case splits and Farkas multipliers.

For each fact, pay a voter 1/q, where q is the lowest threshold of a demand that the voter meets.
If an electorate explains the fact, its mean pay is at least 1. So for any multipliers y ≥ 0, some
voter earns Σ y·pay ≥ Σ y. Multipliers refute the history if no kind of voter does.
"""

from collections.abc import Sequence
from math import lcm
from typing import Any

from checker.verify.claim import Claim, integer, limit, require
from checker.verify.demands import MAX_ENTRIES, Demands, rejections_behind
from checker.verify.facts import PARTS, Fact, ShareTest
from checker.verify.kinds import Vector

MAX_K, BITS = 8, 32

Span = tuple[int, int]  # The start and the stop of a part of a fact's list of demands.


class _Refutation:
    def __init__(self, claim: Claim, named: list[Fact], history: Sequence[Fact]) -> None:
        limit(claim.k, MAX_K, "seats in a Farkas refutation")
        # Both sides of the inequality are multiplied by `scale`, which makes every pay whole.
        self.scale = lcm(*(threshold.share.numerator for threshold in claim.thresholds.values()))
        self.highest_pay = PARTS * claim.k
        bits = BITS + self.scale.bit_length() * isinstance(claim.n, int)
        demands = Demands(claim, named, history, bits)
        self.kinds, self.possible = demands.kinds, demands.possible
        self.demands = list(map(demands.of, named))
        self.units = [_unit(fact, claim.k) * self.scale for fact in named]
        self.pays: dict[tuple[int, Span], Vector] = {}

    def pay(self, fact: int, span: Span) -> Vector:
        """What each kind earns from the fact, times the fact's unit."""
        if (fact, span) not in self.pays:
            if len(self.pays) >= MAX_ENTRIES >> len(self.kinds.holding):
                self.pays.clear()
            pay, unpaid = 0, self.possible
            for (share, _), met_by in self.demands[fact][slice(*span)]:
                pay += (met_by & unpaid) * (self.units[fact] * share.denominator // share.numerator)
                unpaid &= self.kinds.others(met_by)
            self.pays[fact, span] = pay
        return self.pays[fact, span]

    def check_case(self, case: Any, spans: list[Span]) -> None:
        if "split" not in case:
            self.check_leaf([integer(y, 0, 1 << BITS) for y in case["multipliers"]], spans)
            return
        fact = integer(case["split"], 0, len(spans) - 1)
        start, stop = spans[fact]
        cut = integer(case["at"], start + 1, stop - 1)
        for part, half in zip([(start, cut), (cut, stop)], case["cases"], strict=True):
            self.check_case(half, [*spans[:fact], part, *spans[fact + 1 :]])

    def check_leaf(self, multipliers: list[int], spans: list[Span]) -> None:
        require(len(multipliers) == len(spans), "a refutation needs one multiplier a round")
        used = [(fact, y) for fact, y in enumerate(multipliers) if y]
        due = sum(y * self.units[fact] for fact, y in used)
        require(due * self.highest_pay < self.kinds.capacity, "the multipliers are too large")
        earned = sum(y * self.pay(fact, spans[fact]) for fact, y in used)
        # If all the demands left to one fact are strict, some voter earns more than is due.
        strict = any(
            all(demand.threshold.strict for demand in self.demands[fact][slice(*spans[fact])])
            for fact, _ in used
        )
        refuted = self.kinds.below(earned, due + 1 if strict else due) == self.kinds.all
        require(refuted, "Farkas multipliers do not refute their case")


def _unit(fact: Fact, k: int) -> int:
    """A test's multiplier counts once for each part that it is about, to keep its pay whole."""
    if isinstance(fact, ShareTest):
        return fact.parts if fact.passed else PARTS * k - fact.parts
    return 1


def check_refutation(
    claim: Claim, history: Sequence[Fact], refutation: Any, passed: set[object] | None = None
) -> None:
    """Raise Invalid unless no electorate of the claim explains the facts that are named.

    Most refutations of a proof repeat an earlier one. `passed` collects those of one claim.
    """
    named = [history[integer(index, 0, len(history) - 1)] for index in refutation["rounds"]]
    require(len(set(named)) == len(named), "a refutation names a round twice")
    rejections = rejections_behind(named, history)
    key = tuple(named), tuple(rejections), repr(refutation | {"rounds": None})
    if passed is None or key not in passed:
        checked = _Refutation(claim, named, rejections)
        checked.check_case(refutation, [(0, len(demands)) for demands in checked.demands])
    if passed is not None:
        passed.add(key)
