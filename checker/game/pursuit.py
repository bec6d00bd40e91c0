"""One route of one problem: what to ask its search next, and what an answer proves."""

from dataclasses import replace
from math import comb

from checker.encodings.covering import MAX_TOKENS
from checker.game.interval import Interval
from checker.game.problem import Problem
from checker.game.proofs import learner_proof, oracle_proof
from checker.game.routes import Route
from checker.game.strategy import LearnerNode, OracleNode


class Pursuit:
    def __init__(self, interval: Interval, route: Route) -> None:
        self.interval, (self.game, self.side) = interval, route
        self.width, self.failed, self.exhausted = 1, 0, False

    @property
    def over(self) -> bool:
        return self.exhausted or self.interval.closed

    @property
    def long_shot(self) -> bool:
        """The learner's first choices have failed."""
        return self.width > 1

    def question(self) -> int:
        """Can the oracle force this many rejections?

        A learner is first sought close to the lower bound, where it fails quickly or gains much.
        From k = 4 on, one spare rejection makes the first success several times cheaper.
        """
        lower, upper = int(self.interval.lower.value), self.interval.upper
        if self.side != "upper":
            return lower + 1
        hope = max(lower, self.failed) + (1 if self.game.k <= 3 else 2)
        return min(hope, int(upper.value)) if upper else hope

    def goal(self, rejections: int) -> str:
        if self.side == "upper":
            return f"seeking a learner that needs at most {rejections - 1}"
        return f"can the oracle force {rejections}?"

    def record(self, rejections: int, winner: OracleNode | LearnerNode | None) -> None:
        game, problem = self.game, self.interval.problem
        base = Problem(game.axiom, game.feedback, game.k, game.n, game.m)
        if isinstance(winner, LearnerNode) and self.side != "lower":
            self.interval.lower_to(winner.worst, learner_proof(game, winner), base)
        elif self.side == "upper":
            self._no_learner(rejections)
        elif isinstance(winner, OracleNode) and self._has_room(winner):
            base = replace(base, m=game.m or problem.m, randomized=problem.randomized)
            self.interval.raise_to(winner.forced, oracle_proof(game, winner), base)
        else:
            self.exhausted = True

    def _has_room(self, oracle: OracleNode) -> bool:
        """Whether the problem has enough candidates to keep the oracle's replies fresh."""
        m = self.interval.problem.m
        return bool(self.game.m) or m is None or m >= (self.game.k + 1) * oracle.forced

    def _no_learner(self, rejections: int) -> None:
        game, upper = self.game, self.interval.upper
        self.failed = rejections
        if upper is None or rejections < upper.value:
            self.exhausted = game.n is None and rejections > MAX_TOKENS
            return
        if game.n is None and game.m and self.width < comb(game.m, game.k):
            self.width *= 2  # Where guessing can pay, the best proposal is harder to foresee.
        else:
            self.exhausted = True
