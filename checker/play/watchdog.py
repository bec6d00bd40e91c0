"""Stop a call of a user's learner that does not return."""

import ctypes
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
GRACE, POLL = 2.0, 0.1  # Seconds.
CALL_SECONDS = 60.0  # For one call, where the whole run has no time limit.


class Stuck(BaseException):
    """Raised inside the call. It is no `Exception`, so that the learner does not swallow it."""


class _Watch:
    def __init__(self, seconds: float, patience: float) -> None:
        self.deadline, self.patience = time.monotonic() + seconds, patience
        self.since: float | None = None  # When the running call began.

    def overdue(self) -> bool:
        now, since = time.monotonic(), self.since
        return since is not None and now >= max(self.deadline, since + self.patience)


_WATCH: ContextVar[_Watch | None] = ContextVar("watch", default=None)


def watched(call: Callable[..., T], *arguments: Any) -> T:
    """Make one call of a learner. Inside `time_limited` it may raise `Stuck`."""
    if (watch := _WATCH.get()) is None or watch.since is not None:
        return call(*arguments)
    watch.since = began = time.monotonic()
    try:
        return call(*arguments)
    finally:
        watch.since = None
        # A learner that is slow in every call is not stuck when the time runs out.
        watch.patience = max(watch.patience, 3 * (time.monotonic() - began))


@contextmanager
def time_limited(seconds: float | None, patience: float | None = None) -> Iterator[None]:
    """Once `seconds` have passed, stop any watched call that has run for `patience` seconds."""
    if seconds is None:
        yield
        return
    watch = _Watch(seconds, GRACE if patience is None else patience)
    token = _WATCH.set(watch)
    by_signal = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    try:
        with _alarm(watch) if by_signal else _second_thread(watch):
            yield
    finally:
        _WATCH.reset(token)


@contextmanager
def _alarm(watch: _Watch) -> Iterator[None]:
    """A signal also ends a call that sleeps or waits."""

    def look(number: int, frame: object) -> None:
        if watch.overdue():
            raise Stuck

    began, handler = time.monotonic(), signal.signal(signal.SIGALRM, look)
    delay, interval = signal.setitimer(signal.ITIMER_REAL, POLL, POLL)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
        if delay:  # The caller had an alarm of its own.
            left = max(delay - (time.monotonic() - began), POLL)
            signal.setitimer(signal.ITIMER_REAL, left, interval)


@contextmanager
def _second_thread(watch: _Watch) -> Iterator[None]:
    """Where there are no signals. It ends only a call that is running Python code."""
    caller, done = ctypes.c_ulong(threading.get_ident()), threading.Event()

    def look() -> None:
        while not done.wait(POLL):
            if watch.overdue():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(caller, ctypes.py_object(Stuck))

    threading.Thread(target=look, daemon=True).start()
    try:
        yield
    finally:
        done.set()
