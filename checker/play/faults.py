"""Say where a learner went wrong: the place in its own code, and what it had heard."""

import os
import sysconfig
import traceback
from collections.abc import Sequence
from pathlib import Path

from checker.elections.axioms import Violation
from checker.play.protocol import Reply, Returned

SHOWN_REPLIES, SHOWN_VOTERS = 30, 8
_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"
_LIBRARIES = ("<", *(sysconfig.get_path(name) for name in ("stdlib", "purelib")))


def described(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".removesuffix(": ").split())[:300]


def place(error: BaseException) -> str:
    """Such as " at oldest.py:12": the last line of the user's code that the error came through."""
    frames = traceback.extract_tb(error.__traceback__)
    foreign = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
    own = [frame for frame in foreign if not frame.filename.startswith(_LIBRARIES)]
    if not own and not (foreign and "importlib" not in foreign[0].filename):
        return ""
    frame = own[-1] if own else foreign[0]
    return f" at {frame.filename.removeprefix(os.getcwd() + os.sep)}:{frame.lineno}"


def recalled(replies: Sequence[Reply], count: int) -> str:
    """`replies` are the last of the `count` that the learner has heard."""
    if not replies:
        return "before any reply"
    which = "the replies" if len(replies) == count else f"{count} replies, the last of them"
    return f"after {which} {', '.join(map(_reply, replies))}"


def _reply(reply: Reply) -> str:
    if isinstance(reply, Returned):
        return str(reply.candidate)
    group = ""
    if isinstance(reply, Violation):
        few = len(reply.voters) <= SHOWN_VOTERS
        group = f", voters {sorted(reply.voters)}" if few else f", {len(reply.voters)} voters"
    return f"{reply.candidate} (level {reply.level}{group})"
