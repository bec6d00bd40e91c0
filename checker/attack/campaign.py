"""An attack from start to end: the certified oracle, the searches in turns, and the referee."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from random import Random

from checker.attack.branching import BranchingSearch
from checker.attack.deletion_search import DeletionSearch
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
from checker.play.learners import Branching, Retention
from checker.play.loader import LearnerSpec
from checker.play.protocol import LearnerError, Setting
from checker.play.referee import referee

TURN = 20  # Steps of the exhaustive search, and of the beam, in one turn.


class Campaign:
    def __init__(
        self,
        spec: LearnerSpec,
        setting: Setting,
        seed: int,
        max_rounds: int,
        time_limit: float,
        progress: Callable[[str], None],
    ) -> None:
        self.spec, self.setting, self.seed, self.max_rounds = spec, setting, seed, max_rounds
        self.clock = Clock(time_limit, lambda at: progress(f"{at:5.0f} s  {self._status()}"))
        self.subject, self.rng = Subject(spec, setting, seed), Random(seed)
        blank = profile_of((0,) * setting.m, setting.weights)
        self.record = Record(0, partial(Script.of, blank, setting), "empty profile")
        self.certified: int | None = None
        self.ceiling: int | None = None
        self.starts: list[Supports] = []  # Profiles for a local search to start from.

    def certify(self, oracles: list[Bound]) -> None:
        """The certified oracles play whatever the time limit, so no result is below theirs."""
        for bound in oracles:
            profile, play = certified_play(
                bound, self.spec, self.setting, self.seed, self.max_rounds
            )
            script = partial(Script.of, profile, self.setting, play.rounds)
            self.record.offer(play.rejections, script, "certified oracle")
            self.certified = self.record.length
            self.starts.append(supports_of(profile))
        self.clock.restart()  # A large certificate must not cost the search its time.

    def search(self, engine: str) -> AttackResult:
        if self.subject.kind is Retention:
            with suppress(OutOfTime, KeyboardInterrupt):
                return self.result(
                    True, exhaust_retention(self.setting, engine, self.record, self.clock)
                )
            return self.result()
        plays = Plays(self.subject, engine, self.clock)
        heuristic, steps = beam(plays, self.record, self.rng), TURN
        if self.subject.kind is Branching:
            branching = BranchingSearch(self.setting, self.clock)
            heuristic, steps = branching.improve(self.record, self.rng, self.starts), 1
            self.ceiling = branching.ceiling()
        exhausted = False
        with suppress(OutOfTime, KeyboardInterrupt):
            exhausted = self._take_turns(exhaust(plays, self.record), heuristic, steps)
        if self.ceiling is None:
            self.ceiling = self.subject.ceiling(self.subject.start())
        every_m = self.subject.labels is not Labels.READ and (
            self.record.length == self.ceiling or (exhausted and not plays.cramped)
        )
        return self.result(exhausted or self.record.length == self.ceiling, every_m)

    def _take_turns(
        self, exhaustive: Iterator[None], heuristic: Iterator[None], steps: int
    ) -> bool:
        """Whether the exhaustive search ended. Turns count steps, so a result is reproducible."""
        while self.record.length < self.max_rounds and self.record.length != self.ceiling:
            if len(list(islice(exhaustive, TURN))) < TURN:
                return True
            list(islice(heuristic, steps))
            self.clock.tick()
        return False

    def result(self, optimal: bool = False, every_m: bool = False) -> AttackResult:
        """The record, as the referee finds it when a new learner plays."""
        script, length = self.record.script(), min(self.record.length, self.max_rounds)
        play = self._refereed(script)
        if play.rejections < length or (optimal and play.rejections > length):
            raise LearnerError(
                f"learner {self.spec.name} is not deterministic: a play of {length} rejections "
                f"had {play.rejections} when it was replayed"
            )
        optimal &= play.outcome != UNFINISHED
        ceiling = play.rejections if optimal else self.ceiling
        return AttackResult(
            script.profile,
            play,
            optimal,
            optimal and every_m,
            self.record.method,
            ceiling,
            self.certified,
            seeded=self.spec.randomized,
        )

    def expectation(self, m: int | None) -> AttackResult:
        """For uniform random deletion. An omitted m is that of the universal profile."""
        search = DeletionSearch(self.setting)
        m = m or (len(search.worst.supports) if search.worst else self.setting.m)
        found = search.best(m, self.clock, self.rng)
        profile = profile_of(found.supports, self.setting.weights)
        script = Script(profile, found.process.oracle(profile, found.supports, self.setting))
        every_m = found.value == search.ceiling
        optimal = every_m or search.exhausted
        ceiling = found.value if optimal else search.ceiling
        play = self._refereed(script)
        return AttackResult(
            profile, play, optimal, every_m, found.method, ceiling, None, found.value
        )

    def _refereed(self, script: Script) -> Transcript:
        play = referee(
            script.profile,
            self.setting.k,
            self.spec,
            script.oracle,
            axiom=self.setting.axiom,
            quota=self.setting.quota,
            seed=self.seed,
            max_rounds=self.max_rounds,
        )
        return replace(play, oracle="attack")

    def _status(self) -> str:
        return f"the best so far is {self.record.length}" if self.record.length else "searching"
