"""Endless plays: the learner is back in an earlier state, so the same answers can repeat."""

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from itertools import chain, cycle, islice

from checker.elections.profile import Committee
from checker.elections.transcript import Transcript
from checker.play.state import StateReader

ENDLESS = "endless"
SMALL_STATE = 500  # A state of more parts is read only when a proposal comes again.


@dataclass(frozen=True, repr=False)
class EndlessPlay(Transcript):
    """After the last round the learner is as it was before `rounds[loop_start]`.

    Only running the learner shows that, so a file holds the play as an unfinished one.
    """

    loop_start: int = 0

    @classmethod
    def of(cls, play: Transcript, loop_start: int) -> "EndlessPlay":
        given = {each.name: getattr(play, each.name) for each in fields(Transcript)}
        return cls(**given, loop_start=loop_start)

    @property
    def statement(self) -> str:
        first, last = self.loop_start + 1, self.rejections
        loop = f"rounds {first} to {last} repeat" if first < last else f"round {last} repeats"
        return (
            f"After round {last} the learner is in the same state as before round {first}, "
            f"so {loop} for ever: it is never accepted."
        )

    def unrolled(self, length: int) -> Transcript:
        """The first `length` rounds, as an unfinished play."""
        rounds = islice(chain(self.rounds, cycle(self.rounds[self.loop_start :])), length)
        given = {each.name: getattr(self, each.name) for each in fields(Transcript)}
        return replace(Transcript(**given), rounds=tuple(rounds))


def outcome_of(play: Transcript) -> str:
    return ENDLESS if isinstance(play, EndlessPlay) else play.outcome


def loop_start_of(play: Transcript) -> int | None:
    return play.loop_start if isinstance(play, EndlessPlay) else None


class LoopFinder:
    """Remembers the states in which a learner has made its proposals."""

    def __init__(self) -> None:
        self.reader, self.small = StateReader(), True
        self.proposed: set[Committee] = set()
        self.rounds: dict[Hashable, int] = {}

    def earlier(self, learner: object, committee: Committee, number: int) -> int | None:
        """The round before this one, if any, that had the same proposal and the same state."""
        again = committee in self.proposed
        self.proposed.add(committee)
        if not (again or self.small):
            return None
        before = self.reader.parts
        state = self.reader.read(learner)
        self.small = state is not None and before - self.reader.parts <= SMALL_STATE
        first = number if state is None else self.rounds.setdefault((committee, state), number)
        return first if first < number else None
