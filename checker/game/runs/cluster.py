"""The workers of a Dask scheduler."""

import logging
import pickle
import threading
import uuid
from collections.abc import Callable, Collection
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from checker.errors import InputError
from checker.game.runs.workers import POLL_SECONDS, Workers

CONNECT_SECONDS = 5

T = TypeVar("T")


def _send(name: str, message: Any) -> None:
    from distributed import Queue

    Queue(name).put(pickle.dumps(message))


class Cluster(Workers):
    """A thread does all the asking, so that a silent scheduler cannot hold up a time limit."""

    def __init__(
        self, address: str, progress: Callable[[str], None] = lambda message: None
    ) -> None:
        try:
            from distributed import Client, Queue
        except ImportError as error:
            raise InputError('a scheduler needs Dask: pip install ".[dask]"') from error
        super().__init__()
        self._address, self._progress = address, progress
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS)
            self._size = sum(self._client.nthreads().values())
            self._queue = Queue(f"checker-{uuid.uuid4().hex}", self._client)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from error
        # Dask would log pages of tracebacks about a lost scheduler, which we report in one line.
        logs = map(logging.getLogger, ("distributed", "distributed.client"))
        self._levels = {log: log.level for log in logs}
        for log in self._levels:
            log.setLevel(logging.CRITICAL + 1)
        self.send = partial(_send, self._queue.name)
        self._executor = self._client.get_executor(pure=False)
        self._closing, self._lost, self._told = threading.Event(), False, False
        threading.Thread(target=self._watch, daemon=True).start()

    def size(self) -> int:
        return self._size

    def finished(self, tasks: Collection[Future[T]]) -> set[Future[T]]:
        if not self._size and not self._told:
            self._progress(f"waiting: the Dask scheduler at {self._address} has no workers")
        self._told = not self._size
        done = super().finished(tasks)
        if not done and self._is_lost():
            raise InputError(self._explain(CancelledError()))
        return done

    def close(self) -> None:
        self._closing.set()
        with suppress(Exception):  # The scheduler may be gone.
            self._queue.close()
        with suppress(Exception):
            self._client.close(CONNECT_SECONDS)
        for log, level in self._levels.items():
            log.setLevel(level)

    def _submit(self, task: Callable[[], T]) -> Future[T]:
        return self._executor.submit(task)

    def _watch(self) -> None:
        try:
            while not self._closing.wait(POLL_SECONDS):
                self._size = sum(self._client.nthreads().values())
                for packed in self._queue.get(batch=True):
                    self._inbox.put(pickle.loads(packed))
        except BaseException:  # asyncio's CancelledError is no Exception.
            self._lost = True

    def _is_lost(self) -> bool:
        return self._lost or self._client.status != "running"

    def _explain(self, error: Exception) -> str:
        if self._is_lost() or isinstance(error, CancelledError):
            return f"lost the Dask scheduler at {self._address}"
        return super()._explain(error)
