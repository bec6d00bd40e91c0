"""Progress on standard error: one live line in a terminal, and plain lines anywhere else."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from checker.cli.output import note

if TYPE_CHECKING:
    from rich.progress import Progress

LIVE_PACE, PATIENCE = 0.25, 5.0  # Seconds.


class PlainLines:
    """Pass it as `progress`, or call `working_on` before a step that reports nothing itself."""

    def __init__(self) -> None:
        self._timer: threading.Timer | None = None

    def __call__(self, message: str) -> None:
        note(message)

    def working_on(self, step: str) -> None:
        """A step gets a line only once it has proved slow, so that quick runs stay quiet."""
        self.close()
        self._timer = threading.Timer(PATIENCE, note, [step])
        with _deaf_to_ctrl_c():
            self._timer.start()

    def close(self) -> None:
        if self._timer:
            self._timer.cancel()


class LiveLine:
    """As `PlainLines`. Notices, and whatever else is printed, scroll by above the line."""

    pace = LIVE_PACE

    def __init__(self, display: "Progress", label: str) -> None:
        self._display, self._stage = display, ""
        self._task = display.add_task(label, total=None)
        with _deaf_to_ctrl_c():
            display.start()
        display.console.show_cursor()  # A killed or suspended run could not bring it back.

    def __call__(self, message: str) -> None:
        from checker.progress import Stage, Status  # `verify` loads no more than it must.

        if isinstance(message, Stage):
            self._stage = message
            self.working_on(message)
        elif isinstance(message, Status):
            self.working_on("; ".join(filter(None, [self._stage, message.text.strip()])))
        else:
            note(message)

    def working_on(self, step: str) -> None:
        text = "".join(c if c.isprintable() else " " for c in step)
        self._display.update(self._task, description=text)

    def close(self) -> None:
        self._display.stop()


@contextmanager
def live_progress(label: str) -> Iterator[PlainLines | LiveLine]:
    """`label` stands on the live line until the work says more. The line is erased at the end."""
    display = _display()
    progress = PlainLines() if display is None else LiveLine(display, label)
    try:
        yield progress
    finally:
        progress.close()


def _display() -> "Progress | None":
    if not sys.stderr.isatty():
        return None
    try:
        from rich.console import Console
        from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
        from rich.table import Column
    except ImportError:  # `verify` runs with no package installed.
        return None
    console = Console(file=sys.stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)
    if not console.is_interactive:
        return None
    one_line = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    return Progress(
        SpinnerColumn("dots" if console.encoding.startswith("utf") else "line"),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False, table_column=one_line),
        console=console,
        expand=True,
        transient=True,
        refresh_per_second=1 / LIVE_PACE,
        redirect_stdout=sys.stdout.isatty(),  # Results that go to a file must still get there.
    )


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Threads started here never take the signal, which solvers handle in the main thread."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
