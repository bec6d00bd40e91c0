"""Plays against the planted pool, and confidence intervals for their mean length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from checker.elections.axioms import Audit
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED, Round, Transcript
from checker.play.loader import LearnerSpec
from checker.play.protocol import Setting
from checker.play.referee import Player, check_answer
from checker.randomized.pool import PlantedPool, PoolOracle
from checker.rules import EJR_PLUS


def play_pool(pool: PlantedPool, learner: LearnerSpec, seed: int, limit: int) -> Transcript:
    """At most `limit` rounds, with every rejection checked against the profile.

    Unlike `referee`, this does not audit the acceptance: that reads all T·(2^k − 1) candidates,
    and a false acceptance could only lower the count.
    """
    player = Player(learner, Setting(pool.weights, pool.m, pool.k, EJR_PLUS), seed)
    oracle, outcome, accepted = PoolOracle(pool), UNFINISHED, None
    rounds: list[Round] = []
    while len(rounds) < limit:
        if (committee := player.propose()) is None:
            outcome = OVERFLOW
            break
        if (violation := oracle.answer(committee)) is None:
            outcome, accepted = ACCEPTED, committee
            break
        check_answer(Audit(pool, committee, EJR_PLUS), violation, len(rounds) + 1)
        rounds.append(Round(committee, violation))
        player.observe(violation)
    names = learner.name, oracle.name
    return Transcript(
        EJR_PLUS, learner.feedback, pool.k, tuple(rounds), outcome, accepted, *names, seed
    )


def rejections(play: Transcript, cap: int) -> int:
    """The rejections up to `cap`. A learner that overflows is never accepted."""
    return cap if play.outcome == OVERFLOW else min(cap, play.rejections)


@dataclass(frozen=True)
class Estimate:
    """The mean of min(rejections, cap). It misses [low, high] with probability at most `risk`."""

    mean: Fraction
    low: float
    high: float
    cap: int
    plays: int
    risk: float


def estimate(counts: Sequence[int], cap: int, risk: float) -> Estimate:
    """By Hoeffding's relative-entropy inequality, which asks only for independence and the cap."""
    mean = Fraction(sum(min(count, cap) for count in counts), len(counts))
    budget = math.log(2 / risk) / len(counts)
    low = _least_mean(float(mean / cap), budget)
    high = 1 - _least_mean(float(1 - mean / cap), budget)
    return Estimate(mean, cap * low, cap * high, cap, len(counts), risk)


def _least_mean(observed: float, budget: float) -> float:
    """The least mean in [0, 1] within this relative entropy of the observed one."""
    low, high = 0.0, observed
    while high - low > 1e-12:
        middle = (low + high) / 2
        pairs = (observed, middle), (1 - observed, 1 - middle)
        if sum(p * math.log(p / q) for p, q in pairs if p) > budget:
            low = middle
        else:
            high = middle
    return low
