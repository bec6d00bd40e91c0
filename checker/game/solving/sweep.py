"""Solve one size or many, and keep what is verified whatever ends the run.

One size shares its subtrees among the workers. Of many sizes, each is one task.
"""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import Any

from checker.errors import InputError
from checker.game.problem import Problem
from checker.game.result import Bound, Result
from checker.game.runs import sizes as entries
from checker.game.runs.checkpoint import Checkpoint
from checker.game.runs.workers import Workers
from checker.game.solving import reasons
from checker.game.solving.ledger import Ledger
from checker.game.solving.solver import Resources, RunFailed
from checker.game.solving.turns import REPORT_EVERY, Progress
from checker.progress import Stage, Status, pace

GRACE = 5.0  # Seconds past the time limit for a worker to verify and send what it has found.

Solver = Callable[..., list[Result]]  # A `solve_all`.


class _Sweep:
    def __init__(
        self,
        solver: Solver,
        sizes: Sequence[Sequence[Problem]],
        time_limit: float | None,
        progress: Progress,
        resources: Resources,
        ledger: Ledger,
    ) -> None:
        self.solver, self.sizes, self.progress = solver, sizes, progress
        self.resources, self.ledger = resources, ledger
        self.deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
        self.checkpoint: Checkpoint | None = None
        self.known: dict[int, list[Bound]] = {}
        self.done: set[int] = set()
        self.reported = time.monotonic()

    def run(self) -> None:
        problems = [problem for size in self.sizes for problem in size]
        with ExitStack() as stack:
            workers, self.checkpoint = self.resources.start(problems, stack, self.progress)
            if self.checkpoint:
                self._resume(self.checkpoint)
            if workers:
                self._on_workers(workers)
            else:
                self._here()
            idle = workers is not None and not workers.size()
        for index in self._left():
            self._without_search(index, reasons.NO_WORKERS if idle else reasons.TIME_LIMIT)

    def _left(self) -> list[int]:
        return [index for index in range(len(self.sizes)) if index not in self.done]

    def _resume(self, checkpoint: Checkpoint) -> None:
        for index, size in enumerate(self.sizes):
            if results := entries.get_exact(checkpoint, index, size):
                self.ledger.report(results)
                self.done.add(index)
            elif known := [bound for p in size for bound in entries.get_bounds(checkpoint, p)]:
                self.known[index] = known
                for bound in known:
                    self.ledger.add(bound)

    def _options(self, index: int) -> dict[str, Any]:
        alone = Resources(memory_limit=self.resources.memory_limit // self.resources.jobs)
        return {"resources": alone} | ({"known": self.known[index]} if index in self.known else {})

    def _share(self, turns: int) -> float | None:
        """An even share of the time that is left."""
        left = self.deadline - time.monotonic()
        return None if left == math.inf else max(0, left) / turns

    def _here(self) -> None:
        while left := self._left():
            options = self._options(left[0]) | {"progress": self.progress, "on_bound": self._keep}
            size, seconds = self.sizes[left[0]], self._share(len(left))
            self._finish(left[0], self.solver(size, seconds, **options))

    def _on_workers(self, workers: Workers) -> None:
        waiting = self._left()  # Taken from the end, so that no worker is left with a large size.
        running: dict[Future[list[Result]], int] = {}
        try:
            while waiting or running:
                slots, late = max(1, workers.size()), time.monotonic() - self.deadline
                if late >= (GRACE if running and workers.size() else 0):
                    return
                while waiting and len(running) < slots and late < 0:
                    seconds, index = self._share(math.ceil(len(waiting) / slots)), waiting.pop()
                    options = self._options(index) | {"on_bound": workers.send}
                    task = workers.submit(self.solver, self.sizes[index], seconds, **options)
                    running[task] = index
                finished = workers.finished(running)
                for bound in workers.messages():
                    due = self.reported + pace(self.progress, REPORT_EVERY)
                    if self._keep(bound) and time.monotonic() >= due:
                        self.reported = time.monotonic()
                        self.progress(Status(str(self.ledger.interval(bound.problem))))
                for task in finished:
                    self._finish(running.pop(task), workers.result(task))
        finally:
            for bound in workers.messages():
                with suppress(InputError):  # The ledger has it, even if the disk does not.
                    self._keep(bound)

    def _keep(self, bound: Bound) -> bool:
        narrows = self.ledger.add(bound)
        # A randomized search cannot start from known bounds, and shipped ones are at hand anyway.
        if narrows and self.checkpoint and not (bound.problem.randomized or bound.stored):
            entries.put_bound(self.checkpoint, bound)
        return narrows

    def _finish(self, index: int, results: list[Result]) -> None:
        for result in results:  # On a cluster, a result can overtake the news of its bounds.
            for bound in result.bounds:
                self._keep(bound)
        self.ledger.report(results)
        if any(result.interrupted for result in results):
            raise KeyboardInterrupt
        self.done.add(index)
        if self.checkpoint and all(result.exact for result in results):
            entries.put_exact(self.checkpoint, index, results)
        self.progress(Stage(f"{len(self.done)} of {len(self.sizes)} sizes done"))

    def _without_search(self, index: int, stopped: str) -> None:
        """A size that no worker finished in time still gets the shipped certificates."""
        results = self.solver(self.sizes[index], 0)
        self.ledger.report(
            replace(result, reason=(result.reason or "").replace(reasons.TIME_LIMIT, stopped, 1))
            for result in results
        )
        if any(result.interrupted for result in results):
            raise KeyboardInterrupt


def sweep(
    solver: Solver,
    sizes: Sequence[Sequence[Problem]],
    time_limit: float | None,
    progress: Progress,
    resources: Resources,
    on_bound: Callable[[Bound], object] | None = None,
) -> list[Result]:
    """The results for each size's problems, in order, as they stand at the end or at Ctrl-C.

    `on_bound` is called in this process with each improvement, as soon as it is verified. A failure
    raises `RunFailed` with the results so far, or an InputError if nothing had begun.
    """
    ledger = Ledger(on_bound)

    def results(stopped: str) -> list[Result]:
        return [ledger.result(problem, stopped) for size in sizes for problem in size]

    try:
        if len(sizes) == 1:
            options = {"progress": progress, "resources": resources, "on_bound": ledger.add}
            return solver(sizes[0], time_limit, **options)
        _Sweep(solver, sizes, time_limit, progress, resources, ledger).run()
    except KeyboardInterrupt:
        return results(reasons.INTERRUPTED)
    except Exception as error:
        ledger.on_bound = None  # It may be what failed.
        if isinstance(error, RunFailed):
            ledger.report(error.results)
        elif isinstance(error, InputError) and not ledger.intervals:
            raise
        raise RunFailed.of(error, results(reasons.FAILED)) from error
    return results(reasons.TIME_LIMIT)
