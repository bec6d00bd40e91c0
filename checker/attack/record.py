"""The longest play that an attack has found so far."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from checker.elections.profile import Profile
from checker.elections.transcript import Round, Transcript
from checker.game.players import Rerun
from checker.play.loader import LearnerSpec
from checker.play.loops import EndlessPlay
from checker.play.oracles import SavedLoop
from checker.play.protocol import Oracle, Setting
from checker.play.referee import referee


class Script(NamedTuple):
    """A profile and an oracle for it, which the referee has yet to see."""

    profile: Profile
    oracle: Oracle

    @classmethod
    def of(cls, profile: Profile, setting: Setting, rounds: Iterable[Round] = ()) -> "Script":
        """These answers, and after them the first violation of each proposal."""
        return cls(profile, Rerun(profile, setting, rounds))

    def refereed(
        self, spec: LearnerSpec, setting: Setting, seed: int, max_rounds: int, sample: bool = False
    ) -> Transcript:
        """The play of a new learner. Unless it is a sample, it ends where the learner loops."""
        play = referee(
            self.profile,
            setting.k,
            spec,
            self.oracle,
            axiom=setting.axiom,
            quota=setting.quota,
            seed=seed,
            max_rounds=max_rounds,
            stop_at_loop=not sample,
        )
        return replace(play, oracle=SavedLoop.name if isinstance(play, EndlessPlay) else "attack")


@dataclass
class Record:
    """The script is made only for a play that stays the longest."""

    length: int
    script: Callable[[], Script]
    method: str
    endless: bool = False

    def offer(self, length: int, script: Callable[[], Script], method: str) -> None:
        if length > self.length and not self.endless:
            self.length, self.script, self.method = length, script, method

    def offer_loop(self, script: Callable[[], Script], method: str) -> None:
        """A play in which the learner's state recurs. Nothing beats it."""
        if not self.endless:
            self.script, self.method, self.endless = script, method, True
