"""Narrow each problem's verified interval until it closes, the routes run out or time does.

Routes take turns, in slices of time that double. A search keeps its finished subtrees between
turns, so a hard route neither starves the others nor starts over.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path

from checker.encodings.history import TooLarge
from checker.errors import InputError
from checker.game.interval import Interval
from checker.game.position import ENGINES
from checker.game.problem import Problem, Result
from checker.game.pursuit import Pursuit
from checker.game.routes import routes
from checker.game.runs import workers
from checker.game.runs.checkpoint import Checkpoint
from checker.game.runs.farm import Farm, Pause
from checker.verify import Invalid, Unreadable

MAX_K, MAX_N, MAX_M = 6, 1000, 1000
FIRST_SLICE, REPORT_EVERY = 8.0, 5.0  # Seconds.
ENTRIES_PER_MEGABYTE = 100  # In each table; a search has up to three, and an entry's strategy.

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Resources:
    """What a long run may use. `memory_limit` is in megabytes, for the tables of all `jobs`."""

    jobs: int = 1
    scheduler: str | None = None
    checkpoint: Path | None = None
    memory_limit: int = 6000

    def start(
        self, problems: Sequence[Problem], stack: ExitStack
    ) -> tuple[workers.Workers | None, Checkpoint | None]:
        """Both end when the stack does."""
        path, crew = self.checkpoint, None
        checkpoint = (
            stack.enter_context(closing(Checkpoint(Path(path), problems))) if path else None
        )
        if self.scheduler:
            crew = stack.enter_context(workers.cluster(self.scheduler))
        elif self.jobs != 1:
            crew = stack.enter_context(workers.local(self.jobs))
        return crew, checkpoint


class _Run:
    def __init__(self, time_limit: float | None, progress: Progress) -> None:
        self.progress, self.status = progress, ""
        self.started = self.reported = self.pause_at = time.monotonic()
        self.deadline = self.started + (math.inf if time_limit is None else time_limit)
        self.farm = Farm(self.tick, 1, None, None)

    def tick(self) -> None:
        now = time.monotonic()
        if now >= self.reported + REPORT_EVERY:
            self.reported, positions = now, self.farm.effort().positions
            self.progress(f"{now - self.started:5.0f} s  {positions:>9,} positions  {self.status}")
        if now >= self.pause_at:
            raise Pause

    def narrow(self, plans: list[list[Pursuit]]) -> None:
        seconds = min(FIRST_SLICE, (self.deadline - self.started) / 8)
        while any(plans) and time.monotonic() < self.deadline:
            for plan in plans:
                share = seconds
                for pursuit in plan:
                    active = [p for each in plans for p in each if not p.over]
                    self.farm.searchers.keep({p.game for p in active})
                    self.turn(pursuit, math.inf if active == [pursuit] else share)
                    if not (pursuit.over or pursuit.long_shot):
                        share /= 4
                plan[:] = sorted((p for p in plan if not p.over), key=lambda p: p.long_shot)
            seconds *= 2

    def turn(self, pursuit: Pursuit, seconds: float) -> None:
        """Ask question after question, until the time is up or the route turns into a long shot."""
        self.pause_at = min(time.monotonic() + seconds, self.deadline)
        interval, long_shot, before = pursuit.interval, pursuit.long_shot, self.farm.effort()
        try:
            while not pursuit.over and pursuit.long_shot == long_shot:
                rejections = pursuit.question()
                self.status = f"{interval}; {pursuit.goal(rejections)}"
                self.tick()
                winner = self.farm.decide(pursuit.game, rejections, pursuit.width, self.pause_at)
                pursuit.record(rejections, winner)
        except Pause:
            pass
        except (TooLarge, Unreadable):
            pursuit.exhausted = True  # Past a limit of the LP or of the verifier.
        finally:
            interval.effort = interval.effort.plus(self.farm.effort()).plus(before, -1)


def require_searchable(problem: Problem) -> None:
    for name, size, most in zip("knm", problem.sizes, (MAX_K, MAX_N, MAX_M), strict=True):
        if size is not None and size > most:
            raise InputError(f"{name} = {size} is past the search's limit of {name} ≤ {most}")


def solve_all(
    problems: Sequence[Problem],
    time_limit: float | None = None,
    *,
    engine: str = "sat",
    progress: Progress = lambda message: None,
    resources: Resources | None = None,
) -> list[Result]:
    """Verified bounds for each problem: those found so far, after `time_limit` seconds or Ctrl-C.

    For a randomized problem these are only the bounds that deterministic play gives, and
    `checker.randomized` improves on them.
    """
    if engine not in ENGINES:
        raise InputError(f"the engine must be sat or cpsat, not {engine!r}")
    for problem in problems:
        require_searchable(problem)
    run, resources = _Run(time_limit, progress), resources or Resources()
    intervals = [Interval(problem) for problem in problems]
    plans = [[Pursuit(i, route) for route in routes(i.problem, engine)] for i in intervals]
    capacity = max(1, resources.memory_limit * ENTRIES_PER_MEGABYTE // max(1, resources.jobs))
    interrupted = False
    with ExitStack() as stack:
        try:
            run.farm = Farm(run.tick, capacity, *resources.start(problems, stack))
            run.narrow(plans)
        except KeyboardInterrupt:
            interrupted = True
            progress("interrupted: these are the bounds verified so far")
        except Invalid as error:
            if resources.checkpoint is None:
                raise
            raise InputError(f"{resources.checkpoint} gave a wrong proof: {error}") from error
    for interval in intervals:
        for other in intervals:
            interval.borrow(other)
    return [replace(interval.result(), interrupted=interrupted) for interval in intervals]


def solve(problem: Problem, time_limit: float | None = None, *, engine: str = "sat") -> Result:
    """`solve_all` for one problem."""
    return solve_all([problem], time_limit, engine=engine)[0]
