"""What long work tells its `progress` function. Every message is a string.

A plain string is a notice, which should stay in sight. A `Status` is outdated by the next one.
"""

from collections.abc import Callable


class Status(str):
    """Where a search stands. `text` is the message without the seconds that have passed."""

    text: str

    def __new__(cls, text: str, seconds: float | None = None) -> "Status":
        status = super().__new__(cls, text if seconds is None else f"{seconds:5.0f} s  {text}")
        status.text = text
        return status


class Stage(Status):
    """Which part of the work has been reached. It stands beside the statuses that follow it."""


def pace(progress: Callable[[str], None], default: float) -> float:
    """The seconds between two statuses. A live display asks for less, by its attribute `pace`."""
    return getattr(progress, "pace", None) or default
