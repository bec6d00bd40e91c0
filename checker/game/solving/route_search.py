"""The search along one route of one problem: what to ask next, and what an answer proves."""

from collections.abc import Callable
from dataclasses import replace
from math import comb

from checker.encodings.legality.covering.model import MAX_TOKENS
from checker.game.certificates.proofs import learner_proof, oracle_proof
from checker.game.runs.dispatcher import Dispatcher
from checker.game.search.strategy import LearnerNode, OracleNode
from checker.game.solving.interval import Interval
from checker.game.solving.routes import Route

MAX_WIDTH = 8  # With m fixed, guessing can pay, and so every proposal is tried in the end.
QUICK_K = 3  # Up to here, whether the oracle forces k + 1 is answered at once.


class RouteSearch:
    def __init__(self, interval: Interval, route: Route) -> None:
        self.interval, (self.game, self.side) = interval, route
        self.width = 1  # The proposals that a learner by shares may try at each position.
        self.failed = 0  # No such learner was found that allows fewer rejections than this.
        self.exhausted = False
        self.obstacle: str | None = None  # The limit or failure that ended the route, if any.

    @property
    def over(self) -> bool:
        return self.exhausted or self.interval.closed

    @property
    def widened(self) -> bool:
        """The learner's first choices have failed, so the route is unlikely to pay."""
        return self.width > 1

    @property
    def priority(self) -> float:
        """Its part of a turn. With m unbounded, later choices seldom do better than the first."""
        return 1 if self.game.m else 1 / self.width**2

    def question(self) -> int:
        """Can the oracle force this many rejections?

        A learner is first sought close to the lower bound, where it fails quickly or gains much.
        From k = 4 on, one spare rejection makes the first success several times cheaper. At
        k = 4 a learner with readings first tries without it, since its proofs are long to check.
        """
        lower, upper = int(self.interval.lower.value), self.interval.upper
        if self.side == "both" and not (lower or upper) and self.game.k <= QUICK_K:
            return self.game.k + 1  # Either answer is a bound, and the value is seldom less.
        if self.side != "upper":
            return lower + 1
        spare = self.game.k > (4 if self.game.reads_profile and not self.failed else 3)
        hope = max(lower, self.failed) + 1 + spare
        return min(hope, int(upper.value)) if upper else hope

    def goal(self, rejections: int) -> str:
        if self.side == "upper":
            return f"seeking a learner that needs at most {rejections - 1}"
        return f"can the oracle force {rejections}?"

    def ask(
        self, rejections: int, dispatcher: Dispatcher, until: float, tick: Callable[[], None]
    ) -> None:
        """Search for the answer to one question, until `tick` raises."""
        self.record(rejections, dispatcher.decide(self.game, rejections, self.width, until))

    def record(self, rejections: int, winner: OracleNode | LearnerNode | None) -> None:
        game, problem = self.game, self.interval.problem
        if isinstance(winner, LearnerNode) and self.side != "lower":
            self.interval.prove("upper", winner.worst, learner_proof(game, winner), game.problem)
        elif self.side == "upper":
            self._no_learner(rejections)
        elif isinstance(winner, OracleNode) and self._has_room(winner):
            base = replace(game.problem, m=game.m or problem.m, randomized=problem.randomized)
            self.interval.prove("lower", winner.forced, oracle_proof(game, winner), base)
        else:
            self.exhausted = True

    def give_up(self, obstacle: str | None) -> None:
        self.exhausted, self.obstacle = True, obstacle

    def _has_room(self, oracle: OracleNode) -> bool:
        """Whether the problem has enough candidates to keep the oracle's replies fresh."""
        m = self.interval.problem.m
        return bool(self.game.m) or m is None or m >= (self.game.k + 1) * oracle.forced

    def _no_learner(self, rejections: int) -> None:
        game, upper = self.game, self.interval.upper
        self.failed = rejections
        if upper is None or rejections < upper.value:
            if game.by_shares and rejections > MAX_TOKENS:
                self.give_up(f"learners are sought only for plays of up to {MAX_TOKENS} rejections")
        elif game.by_shares and self.width < (comb(game.m, game.k) if game.m else MAX_WIDTH):
            self.width *= 2
        else:
            self.exhausted = True
