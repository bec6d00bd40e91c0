"""Compare learners' mean rejections on the planted pool with the theorem's explicit bound."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from fractions import Fraction
from random import Random

from checker import bounds
from checker.conjecture.answer import IN_JSON
from checker.display import Displayed, DisplayedList, Json, View
from checker.errors import InputError
from checker.game.clock import Clock
from checker.game.players import named_learner
from checker.play import learners as paper
from checker.play.loader import LearnerLike, LearnerSpec, load_learner
from checker.play.watchdog import CALL_SECONDS, time_limited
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


@dataclass(frozen=True, repr=False)
class Trial(Displayed):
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

    def view(self) -> View:
        return Trials([self]).view()

    def _document(self) -> Json:
        return asdict(self) | {"consistent": self.consistent}


class Trials(DisplayedList[Trial]):
    """Trials of one pool."""

    def view(self) -> View:
        if not self:
            return View("No trials")
        first = self[0]
        sizes = f"n = k = {first.k}, m = {first.m:,}"
        title = f"The planted pool at {sizes}: {first.early.plays} plays each"
        means = (f"mean in {each.cap} rounds" for each in (first.early, first.whole))
        rows = (
            (t.learner, _mean(t.early), _mean(t.whole), "met" if t.consistent else "CONTRADICTED")
            for t in self
        )
        notes = [f"The brackets are {1 - RISK:.1%} confidence intervals."]
        return View(title, ("learner", *means, "the bound is"), rows, len(self), notes)

    def _document(self) -> Json:
        return {"trials": list(self)} | IN_JSON


def _mean(found: Estimate) -> str:
    return f"{float(found.mean):.3f} [{found.low:.3f}, {found.high:.3f}]"


def pool_trials(
    k: int,
    m: int | None = None,
    learners: Iterable[LearnerLike] = tuple(RANDOMIZED),
    plays: int = PLAYS,
    seed: int = 0,
    progress: Callable[[str], None] = lambda message: None,
    time_limit: float = CALL_SECONDS,
) -> Trials:
    """Each play has its own labelling, since the theorem bounds the average over them.

    `time_limit` is for each call of a learner of your own.
    """
    require_plays(plays)
    m = max(M, ample_m(k)) if m is None else m
    rounds, cap, trials = PlantedPool(k, m).rounds, 2 * bounds.pav_upper(k), Trials()
    counts: list[int] = []
    clock = Clock.telling(
        math.inf, progress, lambda: f"{learner.name}: {len(counts):,} of {plays:,} plays"
    )
    for learner in map(find_learner, learners):
        seeds, counts = Random(f"trials {seed}"), []
        with time_limited(time_limit, patience=time_limit):
            for _ in range(plays):
                clock.tick()
                pool = PlantedPool(k, m, seeds.getrandbits(64))
                counts.append(rejections(play_pool(pool, learner, seeds.getrandbits(64), cap), cap))
        means = estimate(counts, rounds, RISK), estimate(counts, cap, RISK)
        trials.append(Trial(learner.name, k, m, guaranteed_mean(k, m), *means))
    return trials
