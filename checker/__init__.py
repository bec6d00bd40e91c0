"""A proof-producing checker for the learner–oracle game on proportional committees.

The names below load on first use, so that the verifier runs without the rest of the package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from checker.api import check, replay
    from checker.api import play as run_learner
    from checker.elections.axioms import Violation
    from checker.elections.election import Election
    from checker.elections.profile import Profile
    from checker.elections.read import read_election
    from checker.elections.verdict import CheckResult, Verdict, Witness
    from checker.errors import InputError
    from checker.play.protocol import (
        Learner,
        LearnerError,
        OracleError,
        Overflow,
        Returned,
        Setting,
    )
    from checker.play.result import PlayResult

_HOMES = {
    "api": ("check", "replay", "run_learner"),
    "elections.axioms": ("Violation",),
    "elections.election": ("Election",),
    "elections.profile": ("Profile",),
    "elections.read": ("read_election",),
    "elections.verdict": ("CheckResult", "Verdict", "Witness"),
    "errors": ("InputError",),
    "play.protocol": ("Learner", "LearnerError", "OracleError", "Overflow", "Returned", "Setting"),
    "play.result": ("PlayResult",),
}
_RENAMED = {"run_learner": "play"}  # `checker.play` is a subpackage.

__all__ = [
    "CheckResult",
    "Election",
    "InputError",
    "Learner",
    "LearnerError",
    "OracleError",
    "Overflow",
    "PlayResult",
    "Profile",
    "Returned",
    "Setting",
    "Verdict",
    "Violation",
    "Witness",
    "check",
    "read_election",
    "replay",
    "run_learner",
]


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"checker.{home}"), _RENAMED.get(name, name))
    raise AttributeError(f"module 'checker' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
