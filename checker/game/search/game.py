"""A game as a search plays it: the rules, the feedback, the candidates and the method."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from checker.encodings.legality.revealed import RevealedProfile
from checker.encodings.legality.verdict import Legality
from checker.game.problem import Problem
from checker.rules import FEEDBACKS, Rules

ENGINES = ("sat", "cpsat")


class Method(StrEnum):
    """How a game is searched. Only the first finds the strategies of both sides."""

    TWO_SIDED = "two-sided"
    FRESH_ONLY = "fresh-only"  # An oracle that never returns a candidate twice.
    PROFILE_SETS = "profile-sets"  # An oracle that fixes each new candidate's support in secret.
    REVEALING = "revealing"  # As PROFILE_SETS, but it falls back on one profile when it can.
    BOXES = "boxes"  # An oracle for a fixed m that shares its strategies among positions.
    ADVISED = "advised"  # As SHARES for a fixed m, with advice from the game with a few voters.
    SHARES = "shares"  # A learner, against every electorate whose shares reach the thresholds.
    SCHEDULE = "schedule"  # A learner that evicts its seats in a fixed order.
    POTENTIAL = "potential"  # A full-witness learner whose every swap raises a potential.


@dataclass(frozen=True)
class Game:
    """An m of None is unbounded. The searches for an oracle need rules with a fixed n."""

    rules: Rules
    feedback: str
    m: int | None = None
    method: Method = Method.TWO_SIDED
    engine: str = "sat"

    @property
    def k(self) -> int:
        return self.rules.k

    @property
    def problem(self) -> Problem:
        rules = self.rules
        return Problem(rules.axiom, self.feedback, rules.k, rules.n, self.m, quota=rules.quota)

    @cached_property
    def by_shares(self) -> bool:
        return self.method in (Method.SHARES, Method.ADVISED)

    @cached_property
    def reads_profile(self) -> bool:
        """Whether the learner's moves are built from readings of the revealed profile."""
        return self.by_shares and FEEDBACKS[self.feedback].shows_group

    @cached_property
    def voters(self) -> int:
        """The number of voters whom the learner can tell apart."""
        shown = FEEDBACKS[self.feedback].shows_group and not self.by_shares
        return self.rules.voters if shown else 0

    @cached_property
    def sample_rules(self) -> Rules:
        """Those of the sample profiles. By shares, a few voters whose groups are all legal."""
        if not self.by_shares:
            return self.rules
        wanted = self.rules.thresholds
        few = (replace(self.rules, n=n) for n in (self.k, *range(self.k + 1, 0, -1)))
        return next(r for r in few if all(r.thresholds[j] >= wanted[j] for j in wanted))

    def legality(self, tick: Callable[[], None]) -> Legality[Any]:
        """Solvers load here, on first use."""
        if self.by_shares:
            from checker.encodings.legality.covering.branch_and_bound import CoveringLp

            if self.k <= 3 or self.rules.joint or len(self.rules.levels) == 1:  # Short plays.
                from checker.encodings.legality.covering.glop import solve_covering
            else:
                from checker.encodings.legality.covering.simplex import solve_covering
            return CoveringLp(self.rules, solve_covering, tick)
        if self.voters:
            return RevealedProfile(self.rules)
        if self.engine == "cpsat":
            from checker.encodings.legality.cpsat import HistoryCpSat

            return HistoryCpSat(self.rules, tick)
        from checker.encodings.legality.sat import HistorySat

        return HistorySat(self.rules, tick)
