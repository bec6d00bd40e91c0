"""Find a learner by name or as `module:Class`, and read what it declares."""

import importlib
import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from checker.elections.numbers import quoted
from checker.play.faults import described, place
from checker.play.learners import LEARNERS
from checker.play.protocol import Learner, LearnerError, Setting
from checker.play.watchdog import CALL_SECONDS, Stuck, time_limited, watched
from checker.rules import AXIOMS, FEEDBACKS

Builder = Callable[[Setting, Random], Any]


@dataclass(frozen=True)
class LearnerSpec:
    """How to build a learner, and what it declares."""

    name: str
    build: Builder
    feedback: str
    axiom: str
    randomized: bool

    @property
    def built_in(self) -> bool:
        return str(getattr(self.build, "__module__", "")).startswith("checker.")


LearnerLike = str | Builder | LearnerSpec


def load_learner(
    learner: LearnerLike, extra: Mapping[str, Builder | LearnerSpec] | None = None
) -> LearnerSpec:
    """From a name, `module:Class`, a class or a spec. `extra` holds further named learners."""
    if isinstance(learner, LearnerSpec):
        return learner
    if not isinstance(learner, str):
        name = getattr(learner, "__name__", type(learner).__name__)
        return _declared(next((n for n in LEARNERS if LEARNERS[n] is learner), name), learner)
    named = {**LEARNERS, **(extra or {})}
    if learner in named:
        found = named[learner]
        return found if isinstance(found, LearnerSpec) else _declared(learner, found)
    if ":" not in learner:
        raise LearnerError(
            f"there is no learner {quoted(learner)}; use {', '.join(named)} or module:Class"
        )
    return _declared(learner, _imported(learner))


def _declared(name: str, build: Builder) -> LearnerSpec:
    if not callable(build):
        raise LearnerError(f"learner {name} is not a class")
    feedback = getattr(build, "feedback", Learner.feedback)
    axiom = getattr(build, "axiom", Learner.axiom)
    for what, value, choices in (("feedback", feedback, FEEDBACKS), ("axiom", axiom, AXIOMS)):
        if value not in choices:
            raise LearnerError(
                f"learner {name} declares the {what} {quoted(value)}, not {' or '.join(choices)}"
            )
    return LearnerSpec(name, build, feedback, axiom, bool(getattr(build, "randomized", False)))


def _imported(name: str) -> Any:
    module, _, attribute = name.rpartition(":")
    folder = os.getcwd()
    if folder not in sys.path:
        sys.path.append(folder)  # It stays: the learner may import its neighbours later.
    importlib.invalidate_caches()
    try:
        with time_limited(0, CALL_SECONDS):
            return getattr(watched(importlib.import_module, module.removesuffix(".py")), attribute)
    except Stuck as error:
        raise LearnerError(
            f"cannot load learner {name}: its import was stopped{place(error)} "
            f"after {CALL_SECONDS:g} s"
        ) from None
    except (Exception, SystemExit) as error:
        raise LearnerError(
            f"cannot load learner {name}: {described(error)}{place(error)}"
        ) from error
