"""What a deterministic candidate-only learner proposes when every reply is a fresh candidate."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from checker.attack.record import Script
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round
from checker.game.players.oracle import witnessed
from checker.play.loader import LearnerSpec
from checker.play.protocol import LearnerError, Returned, Setting
from checker.play.referee import Player
from checker.play.watchdog import Stuck


class Recording:
    """Each reply is the first candidate that has been neither proposed nor returned.

    No election may give these replies, so a `fault` of the learner is kept, and not raised.
    """

    def __init__(self, spec: LearnerSpec, setting: Setting, seed: int = 0) -> None:
        self.spec, self.setting, self.seed = spec, setting, seed
        self.committees: list[Committee] = []
        self.returned: list[int] = []
        self.proposals: list[frozenset[int]] = []  # The rounds whose candidates each one holds.
        self.cramped = self.overflowed = False  # Why there is no further round.
        self.fault: LearnerError | None = None
        self._player: Player | None = None
        self._round_of: dict[int, int] = {}
        self._proposed: set[int] = set()

    def reach(self, rounds: int, tick: Callable[[], None] = lambda: None) -> bool:
        """Record up to so many rounds, and say whether there are that many."""
        while len(self.returned) < rounds and not (self.cramped or self.overflowed or self.fault):
            tick()
            try:
                self._play_round()
            except LearnerError as error:
                if isinstance(error.__cause__, Stuck):
                    raise
                self.fault = error
        return len(self.returned) >= rounds

    def with_candidates(self, m: int) -> "Recording":
        return Recording(self.spec, replace(self.setting, m=m), self.seed)

    def fitted(self, rounds: int, least: int) -> "Recording":
        """These rounds with no idle candidates beyond `least`, unless the learner minds."""
        needed = 1 + max(
            max(self.returned[:rounds], default=0), *map(max, self.committees[:rounds])
        )
        smaller = self.with_candidates(min(max(needed, least), self.setting.m))
        same = smaller.reach(rounds) and smaller.committees == self.committees[:rounds]
        return smaller if same else self

    def profile(self, supports: Sequence[int]) -> Profile:
        """The first rounds' candidates have these supporters, and the others have none."""
        pairs = list(zip(self.returned, supports, strict=False))
        voters = range(len(self.setting.weights))
        return Profile.of(([c for c, s in pairs if s >> i & 1] for i in voters), self.setting.m)

    def script(self, supports: Sequence[int]) -> Script:
        profile = self.profile(supports)
        rounds = [
            Round(committee, witnessed(self.setting.audit(profile, committee), Returned(candidate)))
            for committee, candidate in zip(
                self.committees, self.returned[: len(supports)], strict=False
            )
        ]
        return Script.of(profile, self.setting, rounds)

    def _play_round(self) -> None:
        self._player = self._player or Player(self.spec, self.setting, self.seed)
        if self.returned:  # Not before it is needed: the last reply may turn out to be illegal.
            self._player.observe(Returned(self.returned[-1]))
        if (committee := self._player.propose()) is None:
            self.overflowed = True
            return
        self._proposed |= committee
        later = range(self.returned[-1] + 1 if self.returned else 0, self.setting.m)
        if (fresh := next((c for c in later if c not in self._proposed), None)) is None:
            self.cramped = True
            return
        self.committees.append(committee)
        self.proposals.append(
            frozenset(self._round_of[c] for c in committee if c in self._round_of)
        )
        self._round_of[fresh] = len(self.returned)
        self.returned.append(fresh)
