"""The learner under attack: how to branch its play, and which symmetries it is known to have.

Only the built-in classes themselves are trusted with any. A subclass is a black box.
"""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from checker.attack.pav_ceiling import PavCeiling
from checker.elections.profile import Committee
from checker.game.players.learner import OptimalLearner
from checker.play.learners import Branching, WitnessPav
from checker.play.loader import LearnerSpec
from checker.play.protocol import LearnerError, Reply, Setting
from checker.play.referee import Player
from checker.rules import HARE


class Labels(Enum):
    """What a learner makes of the labels of candidates beyond its first committee."""

    READ = "read"
    ORDERED = "ordered"
    IGNORED = "ignored"


class Step(NamedTuple):
    committee: Committee
    reply: Reply


class Subject:
    def __init__(self, spec: LearnerSpec, setting: Setting, seed: int) -> None:
        self.spec, self.setting, self.seed = spec, setting, seed
        learner = Player(spec, setting, seed).learner
        self.kind = type(learner)
        self.black_box = self.kind not in (WitnessPav, Branching, OptimalLearner)
        self.reads_names = self.kind is not WitnessPav  # Of voters, and of levels.
        self.labels = Labels.READ
        if self.kind in (WitnessPav, Branching):
            self.labels = Labels.ORDERED
        elif self.kind is OptimalLearner and learner.state.strategy.game.m is None:
            self.labels = Labels.IGNORED
        # Labels far apart leave room for m halvings between any two.
        spread = self.labels is Labels.ORDERED
        self.played = replace(setting, m=setting.k + (2 << setting.m)) if spread else setting
        self.pav = None
        if self.kind is WitnessPav and setting.quota == HARE:  # Lemma 4.2 needs that quota.
            self.pav = PavCeiling(len(setting.weights), setting.k)

    def start(self) -> Player:
        return Player(self.spec, self.played, self.seed)

    def fork(self, player: Player, steps: Iterable[Step], committee: Committee) -> Player:
        """A second player that has just proposed `committee` after `steps`, as `player` has.

        A black box is rebuilt, since a copy would share its closures and generators.
        """
        if not self.black_box:
            twin = copy(player)
            twin.learner = copy(player.learner)
            for name, value in vars(player.learner).items():
                if hasattr(value, "clear"):  # A mutable container; its items are immutable.
                    setattr(twin.learner, name, value.copy())
            return twin
        twin = self.start()
        for proposed, reply in steps:
            self._expect(twin, proposed)
            twin.observe(reply)
        self._expect(twin, committee)
        return twin

    def prepare(self) -> Iterator[None]:
        """The work that `ceiling` needs first, in short turns."""
        return self.pav.prepare() if self.pav else iter(())

    def ceiling(self, player: Player) -> int | None:
        """A proved bound on the rejections still to come, for every m that the learner plays."""
        if self.kind is OptimalLearner:
            return int(player.learner.state.remaining)
        if self.pav:
            return self.pav.of(player.learner.revealed, player.learner.committee)
        return None

    def _expect(self, player: Player, committee: Committee) -> None:
        if player.propose() != committee:
            raise LearnerError(
                f"learner {self.spec.name} is not deterministic: in round {player.round} it "
                "made two different proposals after the same replies"
            )
