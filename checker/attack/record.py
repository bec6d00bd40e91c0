"""The longest play that an attack has found so far."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from checker.elections.profile import Profile
from checker.elections.transcript import Round
from checker.game.players import Rerun
from checker.play.protocol import Oracle, Setting


class Script(NamedTuple):
    """A profile and an oracle for it, which the referee has yet to see."""

    profile: Profile
    oracle: Oracle

    @classmethod
    def of(cls, profile: Profile, setting: Setting, rounds: Iterable[Round] = ()) -> "Script":
        """These answers, and after them the first violation of each proposal."""
        return cls(profile, Rerun(profile, setting, rounds))


@dataclass
class Record:
    """The script is made only for a play that stays the longest."""

    length: int
    script: Callable[[], Script]
    method: str

    def offer(self, length: int, script: Callable[[], Script], method: str) -> None:
        if length > self.length:
            self.length, self.script, self.method = length, script, method
