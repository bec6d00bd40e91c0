"""The time limit of a search."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from checker.progress import Status, pace

REPORT_EVERY = 5.0  # Seconds.


class OutOfTime(Exception):
    """Raised by `Clock.tick`; the caller then goes on with the best that it has."""


class Clock:
    def __init__(
        self,
        seconds: float,
        report: Callable[[float], None] = lambda at: None,
        every: float = REPORT_EVERY,
    ) -> None:
        self.seconds, self.report, self.every = seconds, report, every
        self.interrupted = False
        self.restart()

    @classmethod
    def telling(
        cls, seconds: float, progress: Callable[[str], None], status: Callable[[], str]
    ) -> "Clock":
        """It passes `status()` to `progress`, at the pace that this asks for."""
        return cls(seconds, lambda at: progress(Status(status(), at)), pace(progress, REPORT_EVERY))

    def restart(self) -> None:
        self.started = self.reported = time.monotonic()
        self.deadline = self.started + self.seconds

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """Leave the block at the time limit or at Ctrl-C, which also uses up the time."""
        try:
            yield
        except OutOfTime:
            pass
        except KeyboardInterrupt:
            self.interrupted, self.deadline = True, self.started

    def tick(self) -> None:
        now = time.monotonic()
        if now >= self.deadline:
            raise OutOfTime
        if now >= self.reported + self.every:
            self.reported = now
            self.report(now - self.started)
