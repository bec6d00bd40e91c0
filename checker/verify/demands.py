"""What each fact of a history demands of the voters (docs/proofs/verifier.md, §9 and §10).

A token is one certified approval, and a kind of voter is a set of tokens. In an electorate that
explains a fact, the voters who meet one of its demands reach that demand's threshold.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from checker.verify.claim import Claim, limit
from checker.verify.facts import PARTS, Fact, OpenLevel, Rejection, ShareTest, Threat
from checker.verify.kinds import Vector, kinds_of
from checker.verify.masks import members
from checker.verify.rules import Threshold

MAX_TOKENS, MAX_ENTRIES = 20, 1 << 27


class Demand(NamedTuple):
    threshold: Threshold
    met_by: Vector


def _has_failed_test(facts: list[Fact]) -> bool:
    return any(isinstance(fact, ShareTest) and not fact.passed for fact in facts)


def rejections_behind(named: list[Fact], history: Sequence[Fact]) -> list[Rejection]:
    """Those whose tokens count. Leaving tokens out only helps voters to meet demands, except
    those of a failed test."""
    facts = history if _has_failed_test(named) else named
    return [fact for fact in facts if isinstance(fact, Rejection)]


class Demands:
    """For the `named` facts of a history. Vectors have `bits` bits for each kind."""

    def __init__(self, claim: Claim, named: list[Fact], history: Sequence[Fact], bits: int) -> None:
        self.rules, self.thresholds = claim.rules, claim.thresholds
        exact, rejections = _has_failed_test(named), rejections_behind(named, history)
        phantoms = {(0, fact.phantom) for fact in named if isinstance(fact, Threat)}
        tokens = sorted({(r.time or 0, r.candidate) for r in rejections} | phantoms)
        limit(len(tokens), MAX_TOKENS, "approvals in one refutation")
        most = len(named) * (1 << claim.k if self.rules.joint else claim.k)
        limit(most << len(tokens), MAX_ENTRIES, "demands times kinds of voter in one refutation")
        self.kinds = kinds_of(len(tokens), bits)
        self.holding = dict(zip(tokens, self.kinds.holding, strict=True))
        self.possible = self.kinds.all
        for rejection in rejections if exact else ():  # Who holds its token was in its group.
            consistent = self.kinds.others(self.holding[rejection.time or 0, rejection.candidate])
            for demand in self.of(rejection):
                consistent |= demand.met_by
            self.possible &= consistent

    def of(self, fact: Fact) -> list[Demand]:
        """Each way in which the fact may be true, by rising threshold."""
        if isinstance(fact, ShareTest):
            few = self.kinds.below(sum(self._approving(fact.of, fact.time)), fact.below)
            share = Fraction(fact.parts, PARTS * self.rules.k)
            if fact.passed:
                return [Demand(Threshold(share, False), few)]
            return [Demand(Threshold(1 - share, False), self.kinds.others(few))]
        if isinstance(fact, OpenLevel):
            seats = sum(self._approving(fact.committee, fact.time))
            levels = self.rules.levels[: fact.highest]
            return [Demand(self.thresholds[j], self.kinds.below(seats, j)) for j in levels]
        if isinstance(fact, Threat):
            seats = sum(self._approving(fact.committee, fact.time))
            group = self.holding[0, fact.phantom]
            return [
                Demand(self.thresholds[j], group & self.kinds.below(seats, j))
                for j in self.rules.levels
            ]
        supporters = self.holding[fact.time or 0, fact.candidate]
        approving = self._approving(fact.committee, None)
        return [
            Demand(self.thresholds[level], supporters & short)
            for level in ([fact.level] if fact.level else self.rules.levels)
            for short in self._underrepresented(approving, level)
        ]

    def _approving(self, candidates: int, before: int | None) -> list[Vector]:
        """For each of the candidates, the kinds that hold a token for it, from before a time."""
        approving = dict.fromkeys(members(candidates), 0)
        for (time, candidate), holders in self.holding.items():
            if candidate in approving and (before is None or time < before):
                approving[candidate] |= holders
        return list(approving.values())

    def _underrepresented(self, approving: list[Vector], level: int) -> list[Vector]:
        """Sets of kinds, one of which holds any group with fewer than `level` members."""
        seats = sum(approving)
        if not self.rules.joint:
            return [self.kinds.below(seats, level)]
        allowed = combinations(approving, min(level - 1, len(approving)))
        return [self.kinds.below(seats - sum(inside), 1) for inside in allowed]
