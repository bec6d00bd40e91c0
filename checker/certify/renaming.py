"""A learner behind a renaming: its candidates are numbered as they come up."""

from collections.abc import Sequence
from dataclasses import dataclass

from checker.elections.axioms import Violation
from checker.encodings.legality.verdict import TooLarge
from checker.play.loader import LearnerSpec
from checker.play.protocol import LearnerError, Reply, Returned, ReturnedAtLevel, Setting
from checker.play.referee import Player
from checker.rules import Rejection, Rejections
from checker.rules.masks import mask_of, members


@dataclass(frozen=True)
class Stage:
    """A learner, and the setting that it is shown whatever the real one is."""

    spec: LearnerSpec
    setting: Setting
    seed: int

    def after(self, history: Rejections) -> "Renamed | None":
        """A new learner that has heard the history, or None if it proposes something else."""
        learner = Renamed(self)
        for rejection in history:
            if not learner.proposes(rejection.committee):
                return None
            learner.hear(rejection)
        return learner

    def again(self, history: Rejections, committee: int | None = None) -> "Renamed":
        """As `after`, for a history that was recorded here, and then this proposal if given."""
        learner = self.after(history)
        if learner is None or not (committee is None or learner.proposes(committee)):
            raise LearnerError(
                f"learner {self.spec.name} is not deterministic: it made two different "
                "proposals after the same replies"
            )
        return learner


class Renamed:
    """`names[i]` is what the learner calls candidate i."""

    def __init__(self, stage: Stage) -> None:
        self.player, self.m = Player(stage.spec, stage.setting, stage.seed), stage.setting.m
        self.names: list[int] = []

    def propose(self) -> int | None:
        """The next proposal, or None at an overflow."""
        if (committee := self.player.propose()) is None:
            return None
        self.names += sorted(committee.difference(self.names))
        return mask_of(map(self.names.index, committee))

    def proposes(self, expected: int) -> bool:
        """Whether that is the next proposal. Here two numbers may have one name."""
        if (committee := self.player.propose()) is None:
            return False
        self.names += sorted(committee.difference(self.names))
        return len(self.names) >= expected.bit_length() and self.named(expected) == committee

    def named(self, candidates: int) -> frozenset[int]:
        return frozenset(self.names[c] for c in members(candidates))

    def unused(self, order: Sequence[int] | None = None) -> int:
        """The first name that has not come up."""
        used = set(self.names)
        if (name := next((c for c in order or range(self.m) if c not in used), None)) is None:
            raise TooLarge(f"a play uses more than the limit of {self.m} candidates")
        return name

    def hear(self, rejection: Rejection, name: int | None = None) -> None:
        """A new candidate gets `name`, by default the first unused one."""
        if rejection.candidate == len(self.names):
            self.names.append(self.unused() if name is None else name)
        self.player.observe(self.reply(rejection))

    def reply(self, rejection: Rejection) -> Reply:
        candidate, level = self.names[rejection.candidate], rejection.level
        if level and rejection.group:
            return Violation(level, candidate, frozenset(members(rejection.group)))
        return ReturnedAtLevel(level, candidate) if level else Returned(candidate)
