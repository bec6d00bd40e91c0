"""A proof-producing checker for the learner–oracle game on proportional committees.

The names below load on first use, so that the verifier runs without the rest of the package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from checker.api import attack as attack_learner
    from checker.api import certify as certify_learner
    from checker.api import check, expected_rejections, replay
    from checker.api import game as solve_game
    from checker.api import play as run_learner
    from checker.api import verify as verify_certificate
    from checker.attack import AttackResult
    from checker.bounds import formula_bounds
    from checker.certify import CertifyResult
    from checker.elections.axioms import Violation
    from checker.elections.election import Election
    from checker.elections.profile import Profile
    from checker.elections.read import read_election
    from checker.elections.verdict import CheckResult, Verdict, Witness
    from checker.errors import InputError
    from checker.game.players import InvalidCertificate
    from checker.play.protocol import (
        Learner,
        LearnerError,
        OracleError,
        Overflow,
        Returned,
        ReturnedAtLevel,
        Setting,
    )
    from checker.play.result import PlayResult
    from checker.rules import Progression

_HOMES = {
    "api": (
        "attack_learner",
        "certify_learner",
        "check",
        "expected_rejections",
        "replay",
        "run_learner",
        "solve_game",
        "verify_certificate",
    ),
    "attack": ("AttackResult",),
    "bounds": ("formula_bounds",),
    "certify": ("CertifyResult",),
    "elections.axioms": ("Violation",),
    "elections.election": ("Election",),
    "elections.profile": ("Profile",),
    "elections.read": ("read_election",),
    "elections.verdict": ("CheckResult", "Verdict", "Witness"),
    "errors": ("InputError",),
    "game.players": ("InvalidCertificate",),
    "play.protocol": (
        "Learner",
        "LearnerError",
        "OracleError",
        "Overflow",
        "Returned",
        "ReturnedAtLevel",
        "Setting",
    ),
    "play.result": ("PlayResult",),
    "rules": ("Progression",),
}
_RENAMED = {  # The short names are those of subpackages.
    "attack_learner": "attack",
    "certify_learner": "certify",
    "run_learner": "play",
    "solve_game": "game",
    "verify_certificate": "verify",
}

__all__ = [
    "AttackResult",
    "CertifyResult",
    "CheckResult",
    "Election",
    "InputError",
    "InvalidCertificate",
    "Learner",
    "LearnerError",
    "OracleError",
    "Overflow",
    "PlayResult",
    "Profile",
    "Progression",
    "Returned",
    "ReturnedAtLevel",
    "Setting",
    "Verdict",
    "Violation",
    "Witness",
    "attack_learner",
    "certify_learner",
    "check",
    "expected_rejections",
    "formula_bounds",
    "read_election",
    "replay",
    "run_learner",
    "solve_game",
    "verify_certificate",
]


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"checker.{home}"), _RENAMED.get(name, name))
    raise AttributeError(f"module 'checker' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
