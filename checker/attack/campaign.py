"""An attack from start to end: the certified oracle, the searches in turns, and the referee."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from random import Random

from checker.attack.branching import BranchingSearch
from checker.attack.deletion_search import DeletionSearch
from checker.attack.expectation import BeliefOracle
from checker.attack.expectation_search import ExpectationSearch
from checker.attack.hindsight.recording import Recording
from checker.attack.hindsight.search import HindsightSearch
from checker.attack.plays import Plays
from checker.attack.record import Record, Script
from checker.attack.result import AttackResult
from checker.attack.retention import exhaust_retention
from checker.attack.search import beam, exhaust
from checker.attack.subject import Labels, Subject
from checker.attack.supports import Supports, profile_of, supports_of
from checker.elections.transcript import UNFINISHED, Transcript
from checker.game import Bound
from checker.game.clock import Clock, OutOfTime
from checker.game.players import certified_play
from checker.game.players.learner import OptimalLearner
from checker.play.learners import Branching, Retention
from checker.play.loader import LearnerSpec
from checker.play.loops import EndlessPlay
from checker.play.protocol import LearnerError, Setting
from checker.rules import FEEDBACKS

TURN = 20  # Steps of the exhaustive search, and of the beam, in one turn.
HINDSIGHT_SHARE = 0.75  # Of the time, at most.
MAX_SEARCHED_M = 1000  # The tree search stops doubling m here.
ENDLESS_SAMPLE = 100  # Rounds of a sample play, where the expectation is infinite.


class Campaign:
    """If the user gave no m, `more_candidates` lets a search raise it when it runs out."""

    def __init__(
        self,
        spec: LearnerSpec,
        setting: Setting,
        seed: int,
        max_rounds: int,
        time_limit: float,
        progress: Callable[[str], None],
        more_candidates: bool = False,
    ) -> None:
        self.spec, self.setting, self.seed, self.max_rounds = spec, setting, seed, max_rounds
        self.more_candidates = more_candidates
        self.clock = Clock.telling(time_limit, progress, self._status)
        self.subject, self.rng = Subject(spec, setting, seed), Random(seed)
        blank = profile_of((0,) * setting.m, setting.weights)
        self.record = Record(0, partial(Script.of, blank, setting), "empty profile")
        self.certified: int | None = None
        self.ceiling: int | None = None
        self.longest_fresh: int | None = None
        self.starts: list[Supports] = []  # Profiles for a local search to start from.
        self.best_mean: Callable[[], float] | None = None  # Of a search for an expectation.

    def certify(self, oracles: list[Bound]) -> None:
        """The certified oracles play whatever the time limit, so no result is below theirs."""
        for bound in oracles:
            profile, play = certified_play(
                bound, self.spec, self.setting, self.seed, self.max_rounds
            )
            script = partial(Script.of, profile, self.setting, play.rounds)
            self.record.offer(play.rejections, script, "certified oracle")
            self.certified = max(self.certified or 0, play.rejections)
            self.starts.append(supports_of(profile))
        self.clock.restart()  # A large certificate must not cost the search its time.

    def search(self, engine: str) -> AttackResult:
        if self.subject.kind is Retention:
            with self.clock.until_stopped():
                return self.result(
                    True, exhaust_retention(self.setting, engine, self.record, self.clock)
                )
            return self.result()
        if self.subject.kind is Branching:
            self.ceiling = BranchingSearch(self.setting, self.clock).ceiling()
        exhausted = cramped = False
        with self.clock.until_stopped():
            if self.ceiling is None and self.subject.kind is not OptimalLearner:
                self.hindsight(engine, HINDSIGHT_SHARE * self.clock.seconds)
            exhausted, cramped = self._search_plays(engine)
        if self.ceiling is None:
            self.ceiling = self.subject.ceiling(self.subject.start())
        every_m = self.subject.labels is not Labels.READ and (
            self.record.length == self.ceiling or (exhausted and not cramped)
        )
        return self.result(exhausted or self.record.length == self.ceiling, every_m)

    def hindsight(self, engine: str, seconds: float) -> None:
        """It needs a learner that hears the candidate alone, and leaves any other as it is."""
        done = self.record.endless or self.longest_fresh is not None
        if done or FEEDBACKS[self.spec.feedback].shows_level:
            return
        share = Clock(seconds)

        def tick() -> None:
            self.clock.tick()
            share.tick()

        recording = Recording(self.spec, self.setting, self.seed)
        search = HindsightSearch(
            recording,
            self.more_candidates,
            engine,
            self.record,
            self.max_rounds,
            self._refereed,
            tick,
        )
        with suppress(OutOfTime):
            search.run()
        self.longest_fresh = search.longest

    def _search_plays(self, engine: str) -> tuple[bool, bool]:
        """Whether the exhaustive search ended, and whether it ever wanted for a candidate."""
        while True:
            plays = Plays(self.subject, engine, self.clock)
            heuristic, steps = beam(plays, self.record, self.rng), TURN
            if self.subject.kind is Branching:
                branching = BranchingSearch(self.setting, self.clock)
                heuristic, steps = branching.improve(self.record, self.rng, self.starts), 1
            exhausted = self._take_turns(plays, heuristic, steps)
            if not self._outgrown(plays):
                return exhausted, plays.cramped
            self.setting = replace(self.setting, m=2 * self.setting.m)
            self.subject = Subject(self.spec, self.setting, self.seed)

    def _outgrown(self, plays: Plays) -> bool:
        free = self.more_candidates and self.subject.black_box and self.setting.m < MAX_SEARCHED_M
        return free and plays.cramped

    def _take_turns(self, plays: Plays, heuristic: Iterator[None], steps: int) -> bool:
        """Whether the exhaustive search ended. Turns count steps, so a result is reproducible."""
        record, exhaustive = self.record, exhaust(plays, self.record)
        while record.length < self.max_rounds and record.length != self.ceiling:
            if record.endless or self._outgrown(plays):
                break
            if len(list(islice(exhaustive, TURN))) < TURN:
                return True
            list(islice(heuristic, steps))
            self.clock.tick()
        return False

    def result(self, optimal: bool = False, every_m: bool = False) -> AttackResult:
        """The record, as the referee finds it when a new learner plays."""
        script, length = self.record.script(), min(self.record.length, self.max_rounds)
        play = self._refereed(script)
        endless = isinstance(play, EndlessPlay)
        optimal &= play.outcome != UNFINISHED and script.profile.m == self.setting.m
        if not (endless or self.record.endless) and (
            play.rejections < length or (optimal and play.rejections > length)
        ):
            raise LearnerError(
                f"learner {self.spec.name} is not deterministic: a play of {length} rejections "
                f"had {play.rejections} when it was replayed"
            )
        return AttackResult(
            script.profile,
            play,
            optimal,
            optimal and every_m,
            self.record.method,
            play.rejections if optimal else self.ceiling,
            self.certified,
            seeded=self.spec.randomized,
            longest_fresh=self.longest_fresh,
        )

    def deletion(self, m: int | None) -> AttackResult:
        """For uniform random deletion. An omitted m is that of the universal profile."""
        search = DeletionSearch(self.setting)
        m = m or (len(search.worst.supports) if search.worst else self.setting.m)
        self.best_mean = lambda: search.highest
        found = search.best(m, self.clock, self.rng)
        profile = profile_of(found.supports, self.setting.weights)
        script = Script(profile, found.process.oracle(profile, found.supports, self.setting))
        every_m = found.value == search.ceiling
        optimal = every_m or search.exhausted
        ceiling = found.value if optimal else search.ceiling
        play = script.refereed(self.spec, self.setting, self.seed, self.max_rounds, sample=True)
        return AttackResult(
            profile, play, optimal, every_m, found.method, ceiling, None, found.value
        )

    def expectation(self) -> AttackResult:
        """For a randomized learner of the user's own."""
        search = ExpectationSearch(self.spec, self.setting)
        self.best_mean = lambda: search.best.estimate
        search.run(self.clock, self.rng)
        process, value = search.best, search.best.value
        rounds = min(self.max_rounds, ENDLESS_SAMPLE) if value is None else self.max_rounds
        script = Script(process.profile, BeliefOracle(process))
        optimal = search.exhausted and value is not None
        return AttackResult(
            process.profile,
            script.refereed(self.spec, self.setting, self.seed, rounds, sample=True),
            optimal,
            False,
            "all profiles" if search.exhausted else "local search",
            value if optimal else None,
            expected=value,
            unbounded=value is None,
        )

    def _refereed(self, script: Script) -> Transcript:
        return script.refereed(self.spec, self.setting, self.seed, self.max_rounds)

    def _status(self) -> str:
        if self.best_mean:
            return f"the best expectation so far is about {self.best_mean():.2f}"
        if not self.record.length:
            return "searching"
        most = "" if self.ceiling is None else f", of at most {self.ceiling}"
        return f"the best so far is {self.record.length}{most}"
