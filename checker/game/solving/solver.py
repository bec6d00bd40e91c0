"""Solve problems: start the workers, take the known bounds, search, and say why any stays open."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path

from checker.errors import InputError, require_choice
from checker.game.certificates.stored import Store
from checker.game.collector import rare_collections
from checker.game.problem import Problem
from checker.game.result import Bound, Result, Results
from checker.game.runs.checkpoint import Checkpoint
from checker.game.runs.cluster import Cluster
from checker.game.runs.dispatcher import Dispatcher
from checker.game.runs.processes import Processes
from checker.game.runs.workers import Workers
from checker.game.search.game import ENGINES
from checker.game.solving import reasons
from checker.game.solving.interval import Interval
from checker.game.solving.turns import Progress, Turns
from checker.rules import Progression
from checker.verify import Invalid

MAX_K, MAX_N, MAX_M, MAX_STEP = 6, 10**9, 1000, 1000
ENTRIES_PER_MEGABYTE = 100  # In each table; a search has up to three, and an entry's strategy.


class RunFailed(InputError):
    """A run ended early, for the cause in the message. `results` holds what it had verified."""

    def __init__(self, message: str, results: Sequence[Result] = ()) -> None:
        super().__init__(message)
        self.results = list(results)

    @classmethod
    def of(cls, cause: Exception, results: Sequence[Result]) -> "RunFailed":
        if isinstance(cause, InputError):
            return cls(str(cause), results)
        if isinstance(cause, MemoryError):
            return cls("memory ran out; try a lower --memory-limit", results)
        return cls(f"the search failed: {type(cause).__name__}: {cause!s:.200}", results)


@dataclass(frozen=True)
class Resources:
    """What a long run may use. `memory_limit` is in megabytes, for the tables of all `jobs`."""

    jobs: int = 1
    scheduler: str | None = None
    checkpoint: Path | None = None
    memory_limit: int = 6000

    def start(
        self, problems: Sequence[Problem], stack: ExitStack, progress: Progress
    ) -> tuple[Workers | None, Checkpoint | None]:
        """Both end when the stack does."""
        path = self.checkpoint
        checkpoint = (
            stack.enter_context(closing(Checkpoint(Path(path), problems))) if path else None
        )
        if self.scheduler:
            return stack.enter_context(closing(Cluster(self.scheduler, progress))), checkpoint
        if self.jobs != 1:
            return stack.enter_context(closing(Processes(self.jobs, progress))), checkpoint
        return None, checkpoint


def require_searchable(problem: Problem) -> None:
    k, n, m = problem.sizes
    n, step = n if isinstance(n, Progression) else (n, None)
    for name, size, most in (
        ("k", k, MAX_K),
        ("n", n, MAX_N),
        ("m", m, MAX_M),
        ("step", step, MAX_STEP),
    ):
        if size is not None and size > most:
            raise InputError(f"{name} = {size} is past the search's limit of {name} ≤ {most:,}")


def solve_all(
    problems: Sequence[Problem],
    time_limit: float | None = None,
    *,
    engine: str = "sat",
    progress: Progress = lambda message: None,
    resources: Resources | None = None,
    recompute: bool = False,
    known: Iterable[Bound] = (),
    on_bound: Callable[[Bound], object] | None = None,
) -> Results:
    """Verified bounds for each problem: those found so far, after `time_limit` seconds or Ctrl-C.

    The search starts from the verified bounds in `known` and, unless told to `recompute`, from the
    shipped certificates. `on_bound` is called with each improvement as soon as it is verified.
    If the workers, the checkpoint, the disk or memory fail, `RunFailed` has the results so far.

    For a randomized problem these are only the bounds that deterministic play gives, and
    `checker.randomized` improves on them.
    """
    require_choice("engine", engine, ENGINES)
    for problem in problems:
        require_searchable(problem)
    intervals, resources = [Interval(each, on_bound) for each in problems], resources or Resources()
    run, stopped = Turns(intervals, engine, time_limit, progress), reasons.TIME_LIMIT
    capacity = max(1, resources.memory_limit * ENTRIES_PER_MEGABYTE // max(1, resources.jobs))
    failure: Exception | None = None
    begun = False
    with rare_collections(), ExitStack() as stack:
        try:
            workers, checkpoint = resources.start(problems, stack, progress)
            run.dispatcher, begun = Dispatcher(run.tick, capacity, workers, checkpoint), True
            for bound in known:
                for interval in intervals:
                    interval.take(bound)
            store = Store(recompute, progress)
            for interval in intervals:
                interval.take(store.best(interval.problem, "lower"))
                interval.take(store.best(interval.problem, "upper"))
            run.narrow()
            if workers and not workers.size():
                stopped = reasons.NO_WORKERS
        except KeyboardInterrupt:
            stopped = reasons.INTERRUPTED
            progress("interrupted: these are the bounds verified so far")
        except Invalid as error:
            if resources.checkpoint is None:
                raise
            stopped = reasons.FAILED
            failure = InputError(f"{resources.checkpoint} gave a wrong proof: {error}")
        except (InputError, OSError, MemoryError) as error:
            if not begun:
                raise
            stopped, failure = reasons.FAILED, error
    results = Results()
    for interval, searches in run.searches.items():
        result = replace(interval.result(), interrupted=stopped == reasons.INTERRUPTED)
        results.append(replace(result, reason=reasons.reason(result, searches, stopped)))
    if failure:
        raise RunFailed.of(failure, results) from failure
    return results


def solve(
    problem: Problem,
    time_limit: float | None = None,
    *,
    engine: str = "sat",
    recompute: bool = False,
) -> Result:
    """`solve_all` for one problem."""
    return solve_all([problem], time_limit, engine=engine, recompute=recompute)[0]
