"""Compare learners' mean rejections on the planted pool with the theorem's explicit bound."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from checker import bounds
from checker.errors import InputError
from checker.game.players import named_learner
from checker.play import learners as paper
from checker.play.loader import LearnerLike, LearnerSpec, load_learner
from checker.randomized.learners import LEARNERS
from checker.randomized.pool import PlantedPool, ample_m, guaranteed_mean
from checker.randomized.sampling import Estimate, estimate, play_pool, rejections

RANDOMIZED = [name for name, kind in (paper.LEARNERS | LEARNERS).items() if kind.randomized]
M, PLAYS, MAX_PLAYS, RISK = 10**12, 400, 1_000_000, 0.001


def find_learner(learner: LearnerLike) -> LearnerSpec:
    """`named_learner`, which here also knows the learners that attack the pool."""
    if isinstance(learner, str) and learner in LEARNERS:
        return load_learner(learner, LEARNERS)
    return named_learner(learner)


def require_plays(plays: int) -> None:
    if type(plays) is not int or not 1 <= plays <= MAX_PLAYS:
        raise InputError(f"the number of plays must be from 1 to {MAX_PLAYS:,}")


@dataclass(frozen=True)
class Trial:
    """`early` counts the first T rounds, which the theorem bounds; `whole` has a far later cap."""

    learner: str
    k: int
    m: int
    bound: Fraction
    early: Estimate
    whole: Estimate

    @property
    def consistent(self) -> bool:
        return self.early.high >= self.bound


def pool_trials(
    k: int,
    m: int | None = None,
    learners: Iterable[LearnerLike] = tuple(RANDOMIZED),
    plays: int = PLAYS,
    seed: int = 0,
) -> list[Trial]:
    """Each play has its own labelling, since the theorem bounds the average over them."""
    require_plays(plays)
    m = max(M, ample_m(k)) if m is None else m
    rounds, cap, trials = PlantedPool(k, m).rounds, 2 * bounds.pav_upper(k), []
    for learner in map(find_learner, learners):
        seeds, counts = Random(f"trials {seed}"), []
        for _ in range(plays):
            pool = PlantedPool(k, m, seeds.getrandbits(64))
            counts.append(rejections(play_pool(pool, learner, seeds.getrandbits(64), cap), cap))
        means = estimate(counts, rounds, RISK), estimate(counts, cap, RISK)
        trials.append(Trial(learner.name, k, m, guaranteed_mean(k, m), *means))
    return trials
