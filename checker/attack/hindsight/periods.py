"""Periodic plays: proposals that repeat up to the names of candidates, and ballots to match."""

from collections.abc import Iterator
from itertools import chain, cycle
from typing import NamedTuple

from checker.attack.hindsight.recording import Recording
from checker.attack.record import Script
from checker.elections.axioms import Violation
from checker.elections.profile import Committee, Profile
from checker.encodings.learners.hindsight import Hindsight, Period, Proposals
from checker.rules import Rules
from checker.rules.masks import mask_of

MAX_LENGTH = 12  # Of a period, unless the proposals' own is longer.
LOW_LEVELS = 3  # Periods with no higher level come first, as their models are small.


class Pattern(NamedTuple):
    """From round `start` on, each proposal is the one `length` rounds earlier, moved on in time.

    The candidates of the rounds before `lasting` may stay for good. No other stays over `stay`.
    """

    start: int
    length: int
    lasting: int
    stay: int


def pattern_of(proposals: Proposals) -> Pattern | None:
    """The shortest pattern that at least the second half of the proposals keeps to."""
    total = len(proposals)
    lasting = 1 + max((c for c in proposals[-1] if c < total // 3), default=-1) if total else 0
    shapes = [
        frozenset(round - c if c >= lasting else -1 - c for c in proposal)
        for round, proposal in enumerate(proposals)
    ]
    for length in range(1, total // 6 + 1):
        breaks = (t for t in range(total - 1, length - 1, -1) if shapes[t] != shapes[t - length])
        start = max(next(breaks, length - 1) + 1 - length, lasting)
        if start <= total // 2:
            stay = max((age for shape in shapes[start:] for age in shape), default=0)
            return Pattern(start, length, lasting, max(stay, 0))
    return None


def periodic_questions(rules: Rules, proposals: Proposals) -> Iterator[Hindsight]:
    """Questions whose answer rejects the learner for as long as it keeps to its pattern."""
    if (pattern := pattern_of(proposals)) is None:
        return
    n, lengths = (
        rules.voters,
        range(pattern.length, max(MAX_LENGTH, 2 * pattern.length) + 1, pattern.length),
    )
    early, late = pattern.lasting, pattern.start
    shapes = [(LOW_LEVELS, early, n), (LOW_LEVELS, early, 1), (None, early, n), (None, late, n)]
    shapes += [(None, late, rotating) for rotating in range(n - 1, 0, -1)]
    for highest, start, rotating in dict.fromkeys(shapes):
        for length in lengths:
            # Lasting candidates do not rotate, so every turn of the voters must be checked.
            turns = rotating if pattern.lasting else 1
            rounds = max(pattern.start, start + pattern.stay) + length * turns
            if rounds <= len(proposals):
                yield Hindsight(
                    rules, proposals[:rounds], (), Period(start, length, rotating), highest
                )


def continued(question: Hindsight, supports: list[int], rounds: int) -> list[int]:
    """The supports of so many rounds, from those that answer a periodic question."""
    period, voters = question.period, range(question.rules.voters)
    assert period
    sources = ([period.source(round, voter) for voter in voters] for round in range(rounds))
    return [mask_of(i for i, (t, j) in enumerate(row) if supports[t] >> j & 1) for row in sources]


def cycle_length(question: Hindsight) -> int:
    """Whole turns of the voters, and enough that a candidate has left before it returns."""
    period, proposals = question.period, question.proposals
    assert period
    ages = (t - c for t, proposal in enumerate(proposals) for c in proposal if c >= period.start)
    turn = period.length * period.rotating
    return turn * (max(ages, default=0) // turn + 1)


class CyclicOracle:
    """Returns the recorded candidates, and those from `start` on again and again, if it may."""

    def __init__(self, recording: Recording, profile: Profile, start: int, rounds: int) -> None:
        self.setting, self.profile = recording.setting, profile
        self.replies = chain(recording.returned[:start], cycle(recording.returned[start:rounds]))

    def answer(self, committee: Committee) -> Violation | None:
        audit, candidate = self.setting.audit(self.profile, committee), next(self.replies)
        planned = None if candidate in committee else next(audit.violations(candidate), None)
        return planned or audit.first_violation()


def cyclic_script(recording: Recording, supports: list[int], start: int) -> Script:
    """A finite election: the rounds from `start` on are one cycle, and their candidates return."""
    profile = recording.profile(supports)
    return Script(profile, CyclicOracle(recording, profile, start, len(supports)))
