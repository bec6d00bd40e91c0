"""Where tasks run: processes on this machine, or the workers of a Dask scheduler."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import NamedTuple, TypeVar

from checker.encodings.legality.verdict import Undecided
from checker.errors import InputError

MAX_JOBS = 256
CONNECT_SECONDS = 5

T = TypeVar("T")


class Workers(NamedTuple):
    executor: Executor
    size: Callable[[], int]  # On a cluster it changes during a run.

    def submit(
        self, function: Callable[..., T], *arguments: object, **options: object
    ) -> Future[T]:
        with _reported():
            # Dask takes lists and dataclasses among the arguments for parts of a task graph.
            return self.executor.submit(partial(function, *arguments, **options))

    def result(self, task: Future[T]) -> T:
        with _reported():
            return task.result()


@contextmanager
def _reported() -> Iterator[None]:
    """A worker may be killed or cut off, or lack this package."""
    try:
        yield
    except (InputError, Undecided):
        raise
    except Exception as error:
        raise InputError(f"the workers failed: {type(error).__name__}: {error!s:.200}") from error


def _end_with_parent(lifeline: Connection) -> None:
    """The parent's end of the pipe closes however the parent ends, `kill -9` included."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local(jobs: int) -> Iterator[Workers]:
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    executor = ProcessPoolExecutor(jobs, context, _end_with_parent, (theirs,))
    try:
        yield Workers(executor, lambda: jobs)
    finally:
        ours.close()
        executor.shutdown()


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('a scheduler needs Dask: pip install ".[dask]"') from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:  # Closing it cancels what is left.
        executor = client.get_executor(pure=False)
        yield Workers(executor, lambda: max(1, sum(client.nthreads().values())))
