"""Ever longer plays against a recording, and periodic ones (docs/proofs/attack.md, §8 and §9)."""

import time
from collections.abc import Callable, Iterator
from functools import partial

from checker.attack.hindsight.periods import (
    continued,
    cycle_length,
    cyclic_script,
    periodic_questions,
)
from checker.attack.hindsight.recording import Recording
from checker.attack.record import Record, Script
from checker.elections.transcript import Transcript
from checker.encodings.learners.hindsight import Hindsight, find_supports
from checker.play.loops import EndlessPlay
from checker.rules import Rules
from checker.rules.masks import mask_of, members

FIRST_SECONDS = 0.5  # For one question. It doubles when a whole series of them has been too hard.
WATCHED = 120  # Rounds in which to see a pattern, and a tenth as many more for each seat.
HEAD_START = 0.2  # Seconds in which short plays come to their end, and need no period.
GROWTH = 1.05  # By this factor a play of low levels grows before it is finished again.
MAX_M = 1 << 20


class _TooHard(Exception):
    pass


class HindsightSearch:
    """`longest` is set once it is proved that no play with fresh replies is longer.

    With `more_candidates`, m is raised whenever the recording runs out of fresh ones.
    """

    def __init__(
        self,
        recording: Recording,
        more_candidates: bool,
        engine: str,
        record: Record,
        max_rounds: int,
        refereed: Callable[[Script], Transcript],
        tick: Callable[[], None],
    ) -> None:
        self.recording, self.more_candidates, self.engine = recording, more_candidates, engine
        self.record, self.max_rounds, self.refereed, self.tick = record, max_rounds, refereed, tick
        self.rules, self.least_m = recording.setting.rules, recording.setting.m
        self.supports: list[int] = []
        self.longest: int | None = None

    def run(self) -> None:
        """The two searches share the time. If the plays have an end, there is no period to find."""
        growing, periodic = self._grow(), self._periods()
        spent = {growing: 0.0, periodic: HEAD_START}
        while growing in spent and not self.record.endless:
            # Periods need a look ahead, at replies that a short play may never allow.
            is_short = self.record.length <= 2 * self.rules.k
            search = growing if is_short else min(spent, key=spent.__getitem__)
            began = time.monotonic()
            if next(search, True):
                del spent[search]
            else:
                spent[search] += time.monotonic() - began
        for _ in periodic if self.longest is None else ():
            if self.record.endless:
                return

    def _reach(self, rounds: int) -> bool:
        while not self.recording.reach(rounds, self.tick):
            m, before = self.recording.setting.m, self.recording.proposals
            if not (self.recording.cramped and self.more_candidates and m < MAX_M):
                return False
            self.recording = self.recording.with_candidates(2 * m)
            self.recording.reach(len(before), self.tick)
            if self.recording.proposals != before:  # The learner goes by m.
                self.supports = []
        return True

    def _solve(self, question: Hindsight, seconds: float) -> list[int] | None:
        deadline = time.monotonic() + seconds

        def tick() -> None:
            self.tick()
            if time.monotonic() > deadline:
                raise _TooHard

        return find_supports(question, self.engine, tick)

    def _keep(self, supports: list[int], method: str) -> None:
        self.supports = supports
        self._offer(supports, method)

    def _offer(self, supports: list[int], method: str) -> None:
        script = partial(_script, self.recording, supports, len(supports), self.least_m)
        self.record.offer(len(supports), script, method)

    def _grow(self) -> Iterator[None]:
        """Add a round. If it does not fit, choose anew the supports of ever more of the last.

        High levels spend many approvals, so each is allowed only once the lower ones give out.
        """
        seconds, window, highest, finished_at = FIRST_SECONDS, 1, 1, 0
        while len(self.supports) < self.max_rounds:
            self.tick()
            if not self._reach(len(self.supports) + 1):
                if self.recording.fault:  # The replies that led to it have proved legal.
                    raise self.recording.fault
                self.longest = len(self.supports) if self.recording.overflowed else None
                return
            rounds, capped = len(self.supports) + 1, highest < self.rules.levels[-1]
            group = _least_group(self.rules, self.supports, self.recording.proposals[rounds - 1])
            if group and (not capped or group.bit_count() <= self.rules.group_sizes[highest]):
                self.supports.append(group)
                self._keep(self.supports, "hindsight")
                continue
            if capped and rounds > GROWTH * finished_at:
                finished_at = rounds
                self._finish_greedily()
                continue
            window = min(2 * window, rounds)
            proposals, fixed = self.recording.proposals[:rounds], self.supports[: rounds - window]
            try:
                if found := self._solve(
                    Hindsight(self.rules, proposals, fixed, None, highest), seconds
                ):
                    self._keep(self._trimmed(found, len(fixed)), "hindsight")
                    window = 1
                elif capped and not fixed:
                    window, highest = 1, highest + 1
                elif not fixed:
                    self.longest = rounds - 1
                    return
            except _TooHard:
                if capped:
                    window, highest = 1, highest + 1
                elif not fixed:
                    seconds, window = 2 * seconds, max(window // 4, 1)
            yield

    def _finish_greedily(self) -> None:
        """Offer the play as it would go on at any level, in case the time ends at a low one."""
        supports, recording = list(self.supports), self.recording
        while len(supports) < self.max_rounds and recording.reach(len(supports) + 1, self.tick):
            if not (
                group := _least_group(self.rules, supports, recording.proposals[len(supports)])
            ):
                break
            supports.append(group)
        self._offer(supports, "hindsight")

    def _trimmed(self, supports: list[int], start: int) -> list[int]:
        """Drop the approvals that no round needs, which leaves more room for later rounds."""
        for round in range(start, len(supports)):
            least = _least_group(
                self.rules, supports, self.recording.proposals[round], supports[round]
            )
            supports[round] = least or supports[round]
        return supports

    def _periods(self) -> Iterator[None]:
        watched = min(WATCHED + WATCHED // 10 * self.rules.k, self.max_rounds)
        self._reach(watched)
        questions = list(periodic_questions(self.rules, self.recording.proposals[:watched]))
        seconds = FIRST_SECONDS
        while questions:
            hard = []
            for question in questions:
                try:
                    if (found := self._solve(question, seconds)) and self._repeat(question, found):
                        return
                except _TooHard:
                    hard.append(question)
                yield
            questions, seconds = hard, 2 * seconds

    def _repeat(self, question: Hindsight, found: list[int]) -> bool:
        """Play the period on a finite election, and else on fresh candidates, while it holds."""
        assert question.period
        start = question.period.start
        rounds = start + cycle_length(question)
        if self._reach(rounds):
            least = self.rules.k if self.more_candidates else self.least_m
            supports = continued(question, found, rounds)
            script = partial(cyclic_script, self.recording.fitted(rounds, least), supports, start)
            play = self.refereed(script())
            self.record.offer(play.rejections, script, "periodic hindsight")
            if isinstance(play, EndlessPlay):
                self.record.offer_loop(script, "periodic hindsight")
                return True
        self._reach(self.max_rounds)
        supports = continued(question, found, min(len(self.recording.proposals), self.max_rounds))
        rounds = next(
            (t for t, support in enumerate(supports) if not self._rejects(supports, t)),
            len(supports),
        )
        if rounds > len(self.supports):
            self._keep(supports[:rounds], "periodic hindsight")
        return rounds == self.max_rounds

    def _rejects(self, supports: list[int], round: int) -> bool:
        ballots = _ballots(self.rules, supports, self.recording.proposals[round])
        group = [ballots[voter] for voter in members(supports[round])]
        return self.rules.underrepresented(group, -1, self.rules.level_of(len(group)))


def _script(recording: Recording, supports: list[int], rounds: int, least_m: int) -> Script:
    return recording.fitted(rounds, least_m).script(supports[:rounds])


def _ballots(rules: Rules, supports: list[int], proposal: frozenset[int]) -> list[int]:
    """The seats of the proposal that each voter approves."""
    seated = [supports[c] for c in proposal]
    return [
        mask_of(seat for seat, support in enumerate(seated) if support >> voter & 1)
        for voter in range(rules.voters)
    ]


def _least_group(
    rules: Rules, supports: list[int], proposal: frozenset[int], among: int = -1
) -> int:
    """The worst-off voters, as few as make a witness group; 0 if they make none."""
    ballots = _ballots(rules, supports, proposal)
    voters = [voter for voter in range(rules.voters) if among >> voter & 1]
    voters.sort(key=lambda voter: ballots[voter].bit_count())
    for level, size in rules.tight_sizes.items():
        group = voters[:size]
        if len(group) == size and rules.underrepresented([ballots[i] for i in group], -1, level):
            return mask_of(group)
    return 0
