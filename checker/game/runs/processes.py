"""Workers that are processes on this machine.

Each has a pipe and a thread of its own. `ProcessPoolExecutor` would break for good when one
worker dies, and takes at most 61 on Windows.
"""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, TypeVar

from checker.errors import InputError
from checker.game.runs.workers import Workers

MAX_JOBS = 256
ATTEMPTS = 3  # A task that outlives so many workers is taken to be what kills them.
MESSAGE, RESULT, ERROR = "message", "result", "error"

T = TypeVar("T")

_parent: Connection  # Set in a worker.


def _send(message: Any) -> None:
    _parent.send((MESSAGE, message))


def _serve(pipe: Connection, lifeline: Connection) -> None:
    """A worker's life. The lifeline closes however the parent ends, `kill -9` included."""
    global _parent
    _parent = pipe

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                pipe.send((RESULT, task()))
            except Exception as error:
                pipe.send((ERROR, error))


class _Worker(NamedTuple):
    process: BaseProcess
    pipe: Connection


class Processes(Workers):
    def __init__(self, jobs: int, progress: Callable[[str], None] = lambda message: None) -> None:
        if not 1 <= jobs <= MAX_JOBS:
            raise InputError(f"jobs must be from 1 to {MAX_JOBS}, not {jobs}")
        super().__init__()
        self.send, self._progress = _send, progress
        self._context = multiprocessing.get_context("spawn")
        self._lifeline, self._our_end = self._context.Pipe(duplex=False)
        self._tasks: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None]
        self._tasks = queue.SimpleQueue()
        self._workers: dict[int, _Worker] = {}
        self._taken: dict[Future[Any], int] = {}  # The slot of each running task.
        self._lock, self._closed = threading.Lock(), False
        self._threads = [
            threading.Thread(target=self._feed, args=(slot,), daemon=True) for slot in range(jobs)
        ]
        if sys.platform != "win32":
            resource_tracker.ensure_running()  # Starting it later would undo `_feed`'s mask.
        for thread in self._threads:
            thread.start()

    def size(self) -> int:
        return len(self._threads)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.process.kill()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()
        self._our_end.close()
        self._lifeline.close()

    def stop(self, task: Future[T]) -> None:
        """Abandon a task. If it has begun, its worker is ended, and replaced when needed."""
        with self._lock:
            if task.cancel() and task in self._taken and self._taken[task] in self._workers:
                self._workers[self._taken[task]].process.kill()

    def _submit(self, task: Callable[[], T]) -> Future[T]:
        future = Future[T]()
        self._tasks.put((task, future))
        return future

    def _feed(self, slot: int) -> None:
        if sys.platform != "win32":  # Workers inherit this, and so ignore Ctrl-C while they start.
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        for task, future in iter(self._tasks.get, None):
            self._taken[future] = slot
            try:
                settle = partial(future.set_result, self._run(slot, task, future))
            except Exception as error:
                settle = partial(future.set_exception, error)
            with self._lock:
                del self._taken[future]
                if not (stopped := future.cancelled()):
                    settle()
            if stopped:  # Its worker may have been ended just after it replied.
                self._retire(slot)
        self._retire(slot)

    def _run(self, slot: int, task: Callable[[], T], future: Future[T]) -> T:
        for attempt in range(1, ATTEMPTS + 1):
            pipe = self._worker(slot, future).pipe
            try:
                pipe.send(task)
                while (reply := pipe.recv())[0] == MESSAGE:
                    self._inbox.put(reply[1])
            except (EOFError, OSError):
                status = self._retire(slot)
                if attempt < ATTEMPTS and not (self._closed or future.cancelled()):
                    self._progress(f"a worker died (exit status {status}); starting another")
                continue
            if reply[0] == ERROR:
                raise reply[1]
            return reply[1]
        raise InputError(
            f"{ATTEMPTS} workers in a row died on one task (exit status {status}); "
            "if memory ran out, lower --jobs or --memory-limit"
        )

    def _worker(self, slot: int, future: Future[T]) -> _Worker:
        """The slot's worker, started on first use."""
        with self._lock:
            if self._closed or future.cancelled():
                raise InputError("the task has been abandoned")
            if slot not in self._workers:
                ours, theirs = self._context.Pipe()
                with theirs:  # Once only the worker holds this end, its death ends a `recv`.
                    arguments = theirs, self._lifeline
                    process = self._context.Process(target=_serve, args=arguments, daemon=True)
                    process.start()
                self._workers[slot] = _Worker(process, ours)
            return self._workers[slot]

    def _retire(self, slot: int) -> int | None:
        """End the slot's worker, if it has one, and give its exit status."""
        with self._lock:
            if (worker := self._workers.pop(slot, None)) is None:
                return None
            worker.pipe.close()
            worker.process.join(1)
            worker.process.kill()
            worker.process.join()
            return worker.process.exitcode
