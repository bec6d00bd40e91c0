"""The time limit of a search."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

REPORT_EVERY = 5.0  # Seconds.


class OutOfTime(Exception):
    """Raised by `Clock.tick`; the caller then goes on with the best that it has."""


class Clock:
    def __init__(
        self,
        seconds: float,
        report: Callable[[float], None] = lambda at: None,
        pace: float = REPORT_EVERY,
    ) -> None:
        self.seconds, self.report, self.pace = seconds, report, pace
        self.interrupted = False
        self.restart()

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
        if now >= self.reported + self.pace:
            self.reported = now
            self.report(now - self.started)
