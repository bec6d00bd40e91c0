"""Hunt for a profile and an oracle that refute a learner's claim of slope·k rejections."""

import math
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random

from checker import bounds
from checker.attack import attack
from checker.conjecture.answer import IN_JSON
from checker.conjecture.counterexample import Counterexample
from checker.conjecture.table import first_excess
from checker.conjecture.trials import find_learner, require_plays
from checker.display import Displayed, Json, View, braced, plain
from checker.elections.numbers import Weight, exact
from checker.elections.profile import Profile
from checker.elections.transcript import OVERFLOW, Transcript
from checker.errors import InputError
from checker.game.clock import OutOfTime
from checker.play.learners import RandomDeletion
from checker.play.loader import LearnerLike, LearnerSpec
from checker.play.loops import EndlessPlay
from checker.play.oracles import LeastHelpful
from checker.play.referee import referee
from checker.play.watchdog import time_limited
from checker.progress import Stage
from checker.randomized.pool import MAX_K, PlantedPool, ample_m, pool_size
from checker.randomized.sampling import estimate, play_pool, rejections
from checker.rules import EJR_PLUS

TIME_LIMIT, PLAYS = 40.0, 1024
RISK = 1e-6  # Of each statistical test. There are at most two for each k.
PILOT, REPEATS = 16, 3  # First plays of a randomized learner, and of a deterministic one.
SEARCHED_K, SEARCH_SHARE = 6, 1 / 16  # The solver's largest k, and its share of the time for each.
SPARE_K = 3  # Sizes past the first excess, whose margin may be too thin for a sample to show.

Play = Callable[[int, int], Transcript]  # From the learner's seed and the most rounds.


@dataclass(frozen=True, repr=False)
class Hunt(Displayed):
    """At `first_excess` our theorem refutes the learner's bound, whether or not the hunt does."""

    learner: str
    slope: Weight
    first_excess: int
    lower_bound: int
    tried: tuple[int, ...]
    counterexample: Counterexample | None

    @property
    def claim(self) -> str:
        """What the hunt tests. It is about one learner, and is not the conjecture."""
        return f"{self.learner} incurs at most {self.slope}·k expected EJR+ rejections"

    def view(self) -> View:
        excess = f"By our theorem, every learner exceeds that bound at k = {self.first_excess}."
        if self.counterexample:
            found = self.counterexample.view()
            return found._replace(notes=[*found.notes, excess])
        title = f"No counterexample was found to the claim that {self.claim}"
        return View.of_facts(title, {"k tried": braced(self.tried)}, [excess])

    def to_dict(self, written: Iterable[str | Path] = ()) -> Json:
        """The JSON of `conjecture --slope`. `written` are the files written, if any."""
        outcome = {"claim": self.claim, "refuted": self.counterexample is not None}
        return plain(vars(self) | outcome | {"written": list(map(str, written))} | IN_JSON)


@dataclass
class _Hunter:
    learner: LearnerSpec
    slope: Weight
    plays: int
    seed: int
    deadline: float

    def __post_init__(self) -> None:
        self.coins = Random(f"hunt {self.seed}")  # Independent of the pool's labels.
        self.randomized = self.learner.randomized

    def limit(self, k: int) -> int:
        """Long enough for a sample to show that its mean is above the claim."""
        return max(bounds.staircase(k), math.floor(2 * self.slope * k) + 1)

    def by_pool(self, k: int, m: int) -> Counterexample | None:
        pool = PlantedPool(k, m, self.seed)
        return self._test(pool, k, partial(play_pool, pool, self.learner))

    def by_search(self, k: int, seconds: float) -> Counterexample | None:
        solved = self.learner.build is RandomDeletion
        if self.randomized and not self.learner.randomized:
            return None  # Its coins may not be ours, so the search could not repeat a play.
        seed = self.seed if self.randomized and not solved else None
        found = attack(
            self.learner, k, EJR_PLUS, time_limit=seconds, seed=seed, max_rounds=self.limit(k)
        )
        if isinstance(found.transcript, EndlessPlay):
            found = replace(found, transcript=found.transcript.unrolled(self.limit(k)))
        if found.rejections <= self.slope * k and found.transcript.outcome != OVERFLOW:
            if found.interrupted:
                raise KeyboardInterrupt
            return None
        if found.expected is not None or not self.randomized:
            return Counterexample(self.slope, found.profile, found.transcript, None, found.expected)
        # That play was fitted to one seed. Only the profile counts, and it meets fresh coins.
        oracle = LeastHelpful(found.profile, EJR_PLUS)
        play = partial(referee, found.profile, k, self.learner, oracle, axiom=EJR_PLUS)
        return self._test(found.profile, k, lambda seed, limit: play(seed=seed, max_rounds=limit))

    def _test(self, profile: Profile | PlantedPool, k: int, play: Play) -> Counterexample | None:
        """A pilot chooses the cap and the sample size, and fresh plays then decide."""
        claimed, limit = self.slope * k, self.limit(k)
        pilot = [self._play(play, limit) for _ in range(REPEATS)]
        self.randomized |= len({(each.rounds, each.accepted) for each in pilot}) > 1
        if not self.randomized:
            refuted = rejections(pilot[0], limit) > claimed
            return Counterexample(self.slope, profile, pilot[0]) if refuted else None
        pilot += [self._play(play, limit) for _ in range(PILOT - REPEATS)]
        if not (plan := _plan([rejections(each, limit) for each in pilot], claimed, self.plays)):
            return None
        size, cap = plan
        found = estimate([rejections(self._play(play, cap), cap) for _ in range(size)], cap, RISK)
        longest = max(pilot, key=lambda each: each.rejections)
        return Counterexample(self.slope, profile, longest, found) if found.low > claimed else None

    def _play(self, play: Play, limit: int) -> Transcript:
        if time.monotonic() >= self.deadline:
            raise OutOfTime
        return play(self.coins.getrandbits(48), limit)


def _plan(pilot: list[int], claimed: Weight, most: int) -> tuple[int, int] | None:
    """A sample size and a cap that refute the claim with room to spare, if the pilot holds."""
    size, caps = 2 * len(pilot), sorted({count for count in pilot if count > claimed})
    while size <= most:
        for cap in caps:
            if estimate(pilot * (size // len(pilot) // 2), cap, RISK).low > claimed:
                return size, cap
        size *= 2
    return None


def hunt(
    learner: LearnerLike,
    slope: Weight | float | str,
    k_max: int | None = None,
    m: int | None = None,
    *,
    plays: int = PLAYS,
    seed: int = 0,
    time_limit: float = TIME_LIMIT,
    progress: Callable[[str], None] = lambda message: None,
) -> Hunt:
    """Try k = 1, 2, …, each by the pool and then by search, and stop at the first counterexample.

    After half the time it skips ahead to the first excess. `m` is the pool's number of candidates.
    """
    require_plays(plays)
    slope = exact(slope, "the slope")
    if k_max is not None and not 1 <= k_max <= MAX_K:
        raise InputError(f"the hunt's largest k must be from 1 to {MAX_K}")
    started, spec, excess = time.monotonic(), find_learner(learner), first_excess(slope)
    k_max = k_max or min(excess + SPARE_K, MAX_K)
    hunter = _Hunter(spec, slope, plays, seed, started + time_limit)
    tried, found = [], None
    for k in range(1, k_max + 1):
        hunter.deadline = started + time_limit * (0.5 if k < excess <= k_max else 1)
        with suppress(OutOfTime), time_limited(hunter.deadline - time.monotonic()):
            if m is None or m >= pool_size(k):
                found = hunter.by_pool(k, m or ample_m(k))
            if not found and k <= SEARCHED_K:
                if (left := hunter.deadline - time.monotonic()) <= 0:
                    continue
                found = hunter.by_search(k, min(left, time_limit * SEARCH_SHARE))
            tried.append(k)
            outcome = "exceeds" if found else "was not seen to exceed"
            progress(Stage(f"k = {k}: {spec.name} {outcome} {slope}·k"))
        if found:
            break
    return Hunt(spec.name, slope, excess, bounds.staircase(excess), tuple(tried), found)
