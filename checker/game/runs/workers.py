"""Where tasks run: processes on this machine, or the workers of a Dask scheduler."""

import queue
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from checker.encodings.legality.verdict import Undecided
from checker.errors import InputError

POLL_SECONDS = 0.2

T = TypeVar("T")


class Workers(ABC):
    """A task whose worker dies is run again. Any other failure is an InputError."""

    # A running task may call this, and `messages` then yields what it passed.
    send: Callable[[Any], None]

    def __init__(self) -> None:
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    @abstractmethod
    def size(self) -> int:
        """On a cluster it changes during a run, and may be 0."""

    @abstractmethod
    def close(self) -> None:
        """Abandon the tasks that are left."""

    @abstractmethod
    def _submit(self, task: Callable[[], T]) -> Future[T]: ...

    def submit(
        self, function: Callable[..., T], *arguments: object, **options: object
    ) -> Future[T]:
        with self._reported():
            # Dask takes lists and dataclasses among the arguments for parts of a task graph.
            return self._submit(partial(function, *arguments, **options))

    def finished(self, tasks: Collection[Future[T]]) -> set[Future[T]]:
        """Those that are done, after a short wait for the first."""
        return wait(tasks, POLL_SECONDS, FIRST_COMPLETED).done

    def result(self, task: Future[T]) -> T:
        with self._reported():
            return task.result()

    def messages(self) -> Iterator[Any]:
        while not self._inbox.empty():
            yield self._inbox.get()

    @contextmanager
    def _reported(self) -> Iterator[None]:
        """A worker may be cut off, run out of memory, or lack this package."""
        try:
            yield
        except (InputError, Undecided):
            raise
        except Exception as error:
            raise InputError(self._explain(error)) from error

    def _explain(self, error: Exception) -> str:
        return f"the workers failed: {type(error).__name__}: {error!s:.200}"
