"""One worst case from start to end: hindsight, the recording, the probes and the verifier."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from checker.attack.campaign import Campaign
from checker.attack.run import MAX_N, TIME_LIMIT, default_n
from checker.certify.best_learner import BestLearner, best_learner
from checker.certify.certificates import Proved, lower_certificate, upper_certificate
from checker.certify.elections import Example, ballots_for, example, played_on
from checker.certify.probes import COINS, NAMES, Findings, M, N, probe
from checker.certify.recorder import REPEATS, MayRepeat, NeverAccepted, Node, Recorder
from checker.certify.renaming import Stage
from checker.certify.result import WorstCase
from checker.encodings.legality.covering.model import MAX_TOKENS
from checker.encodings.legality.verdict import TooLarge, Undecided
from checker.game import Problem
from checker.game.clock import Clock, OutOfTime
from checker.game.search.game import Game, Method
from checker.play.loader import LearnerSpec
from checker.play.protocol import Setting
from checker.play.referee import MAX_ROUNDS
from checker.rules import FEEDBACKS
from checker.verify import Unreadable
from checker.verify.recorded import HIDDEN, MAX_DEPTH

SHOWN_M = 256  # The number of candidates that the learner is told.
SHARES_K = 7  # The covering LP's limit.
FEW_VOTERS, ENUMERATED_VOTERS = 6, 10
HINDSIGHT_SHARE, HINDSIGHT_SECONDS, ATTACK_SHARE = 0.1, 10.0, 0.1
SECOND_LOOK = 3.0  # Seconds of attack on a learner that differs from its recorded strategy.


class _Recording(NamedTuple):
    recorder: Recorder
    root: Node
    findings: Findings


class Certifier:
    def __init__(
        self,
        spec: LearnerSpec,
        problem: Problem,
        seed: int,
        engine: str,
        seconds: float,
        progress: Callable[[str], None],
    ) -> None:
        self.spec, self.problem, self.engine, self.seconds = spec, problem, engine, seconds
        k, n = problem.k, problem.fixed_n or default_n(problem.k, problem.quota)
        setting = Setting.unweighted(n, SHOWN_M, k, problem.axiom, problem.quota)
        self.stage, self.full = Stage(spec, setting, seed), FEEDBACKS[spec.feedback].shows_group
        self.clock = Clock.telling(seconds, progress, self._status)
        self.clock.deadline -= min(ATTACK_SHARE * seconds, TIME_LIMIT)
        self.campaign = Campaign(
            spec, replace(setting, m=4 * k + 4), seed, MAX_ROUNDS, seconds, progress, True
        )
        self.recorder: Recorder | None = None
        self.progress, self.interrupted = progress, False

    def run(self) -> WorstCase:
        cases, reason = [], "The time limit ended the recording."
        try:
            if len(self.stage.setting.weights) <= MAX_N:
                share = min(HINDSIGHT_SHARE * self.seconds, HINDSIGHT_SECONDS)
                self.campaign.hindsight(self.engine, share)
            for game in () if self.campaign.record.endless else self._games():
                try:
                    cases.append(self._certified(game))
                    if cases[-1].exact:
                        break
                except (Undecided, Unreadable) as error:
                    reason = f"The recording stopped: {error}."
                    if isinstance(error, NeverAccepted):
                        break
        except OutOfTime:
            pass
        except KeyboardInterrupt:
            self.interrupted, reason = True, "The recording was interrupted."
        case = (
            min(cases, key=lambda each: each.upper or 0) if cases else self._without_upper(reason)
        )
        if case.depends_on:
            case = self._unless_beaten(case)
        if case.example.never_accepted:
            return replace(case, reason="The learner can be kept from ever being accepted.")
        return replace(case, best=None if self.interrupted else self._best(case.lower))

    def _best(self, rejections: int) -> BestLearner | None:
        try:
            return best_learner(self.problem, rejections, self._seconds_left(), self.progress)
        except KeyboardInterrupt:  # The learner's own bounds are proved, and worth keeping.
            self.interrupted = True
            return None

    def _games(self) -> Iterator[Game]:
        """The ways to decide legality. Shares cover any n, but take voters to be divisible."""
        whole = Game(self.problem.rules, self.spec.feedback, engine=self.engine)
        shares, n = replace(whole, method=Method.SHARES), self.problem.fixed_n
        if self.full or (n and n <= FEW_VOTERS):
            yield whole
        if not self.full:
            yield shares
            if n and FEW_VOTERS < n <= ENUMERATED_VOTERS:
                yield whole

    def _certified(self, game: Game) -> WorstCase:
        recorder, root, (depends_on, probes) = self._recording(game)
        upper = upper_certificate(self.spec.name, game, recorder.hidden, root)
        found, alike = self._longest(recorder)
        if not depends_on and not (alike and self.campaign.record.length <= root.worst):
            depends_on = (M,) if self.problem.n else (N, M)  # The probes missed it.
        case = WorstCase(self.problem, found, self._lower(found), upper, depends_on, probes)
        gap = "No election of whole voters was found for the longest recorded play."
        return case if case.exact else replace(case, reason=gap)

    def _recording(self, game: Game) -> _Recording:
        """Hide as much as can be, for a small strategy. Then show what the learner depends on."""
        if game.by_shares and game.k > SHARES_K:
            raise TooLarge(f"refutations by shares are limited to k ≤ {SHARES_K}")
        most = MAX_TOKENS - 1 if game.by_shares else MAX_DEPTH
        if self.campaign.record.length > most:
            raise TooLarge(f"a play is longer than this method's limit of {most} rounds")
        recording = self._probed(game, HIDDEN if self.full else (REPEATS,))
        while seen := set(recording.recorder.hidden) & set(recording.findings.depends_on):
            recording = self._probed(
                game, tuple(x for x in recording.recorder.hidden if x not in seen)
            )
        return recording

    def _probed(self, game: Game, hidden: tuple[str, ...]) -> _Recording:
        self.recorder = recorder = Recorder(self.stage, game, hidden, self.clock.tick)
        try:
            root = recorder.record()
        except MayRepeat:
            return self._probed(game, tuple(x for x in hidden if x != REPEATS))
        disguises = [NAMES, *([M] if self.problem.n else [N, M]), *hidden]
        disguises += [] if self.spec.randomized else [COINS]  # It may draw without saying so.
        return _Recording(recorder, root, probe(self.stage, root, disguises, self.clock.tick))

    def _longest(self, recorder: Recorder) -> tuple[Example, bool]:
        """The longest recorded play that whole voters explain. The empty one always is."""
        by_length = sorted(recorder.longest.items(), reverse=True)
        plays = [play for _, kept in by_length for play in kept]
        for history, position in filter(None, [recorder.dead_end, *plays]):
            if ballots := ballots_for(recorder.game, history, position):
                return example(self.stage, history, ballots)
        raise AssertionError("no electorate explains the empty history")

    def _without_upper(self, reason: str) -> WorstCase:
        """The longest play of the learner itself that can still be found."""
        found = []
        if self.recorder and self.recorder.longest:
            recorded, alike = self._longest(self.recorder)
            found += [played_on(self.stage, recorded, MAX_ROUNDS)] if alike else []
        if not any(each.never_accepted for each in found):
            found.append(self._attacked(TIME_LIMIT))
        best = max(found, key=lambda each: (each.never_accepted, each.play.rejections))
        return WorstCase(self.problem, best, self._lower(best), None, reason=reason)

    def _unless_beaten(self, case: WorstCase) -> WorstCase:
        """A bound on the recorded strategy is withdrawn if the learner itself can do worse."""
        found = self._attacked(SECOND_LOOK)
        if not found.never_accepted and found.play.rejections <= (case.upper or 0):
            return case
        reason = f"The bound of {case.upper} on its recorded strategy does not hold for it."
        lower = self._lower(found)
        return replace(case, example=found, lower_bound=lower, upper_bound=None, reason=reason)

    def _attacked(self, seconds: float) -> Example:
        campaign = self.campaign
        campaign.clock.seconds = min(self._seconds_left(), seconds)
        campaign.clock.restart()
        searching = not self.interrupted and len(campaign.setting.weights) <= MAX_N
        result = campaign.search(self.engine) if searching else campaign.result()
        self.interrupted |= campaign.clock.interrupted
        return Example(result.profile, result.transcript)

    def _seconds_left(self) -> float:
        return max(self.clock.started + self.seconds - time.monotonic(), 0)

    def _lower(self, found: Example) -> Proved:
        return lower_certificate(self.spec.name, found)

    def _status(self) -> str:
        nodes = self.recorder.nodes if self.recorder else 0
        return f"the best so far is {self.campaign.record.length}; {nodes:,} proposals recorded"
