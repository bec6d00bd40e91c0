"""The referee: it checks every proposal and answer, and passes on only what may be seen."""

from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from checker.elections.axioms import Audit, Violation
from checker.elections.numbers import quoted
from checker.elections.profile import Committee, ProfileView, committee_of
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED, Round, Transcript
from checker.errors import InputError
from checker.play.faults import SHOWN_REPLIES, described, place, recalled
from checker.play.loader import LearnerLike, load_learner
from checker.play.loops import EndlessPlay, LoopFinder
from checker.play.oracles import FirstViolation, Scripted
from checker.play.protocol import (
    LearnerError,
    Oracle,
    OracleError,
    Overflow,
    Reply,
    Setting,
    as_shown,
)
from checker.play.watchdog import Stuck, watched
from checker.rules import HARE

MAX_ROUNDS = 10_000
MAX_GROUP_ENTRIES = 8_000_000  # Over all rounds; it keeps a long play on a large file in memory.


class Player:
    """A learner held to the protocol. Searches may drive and deep-copy one without a profile.

    The learner draws from `rng`, or else from a generator with the seed.
    """

    def __init__(
        self, learner: LearnerLike, setting: Setting, seed: int = 0, rng: Random | None = None
    ) -> None:
        spec = load_learner(learner)
        self.name, self.feedback, self.setting = spec.name, spec.feedback, setting
        self.round, self.built_in = 1, spec.built_in
        self.heard: tuple[Reply, ...] = ()  # The latest replies, for an error message.
        where = "its constructor (setting, rng)"
        self.learner = self._call(where, spec.build, setting, rng or Random(seed))

    def propose(self) -> Committee | None:
        """The learner's next committee, or None if it has overflowed."""
        overflowed, proposal = self._call("propose()", self._proposal)
        if overflowed:
            return None
        try:
            if isinstance(proposal, list) and len(proposal) > self.setting.k:
                raise InputError(f"the committee has more than k = {self.setting.k} members")
            return committee_of(proposal, self.setting.m, self.setting.k)
        except InputError as error:
            raise self._error(str(error)) from None

    def observe(self, reply: Reply) -> None:
        """Tell the learner what its feedback model shows, in a copy that it is free to change."""
        shown = as_shown(reply, self.feedback)
        self.heard = (*self.heard[1 - SHOWN_REPLIES :], shown)
        self._call("observe()", lambda: self.learner.observe(shown))
        self.round += 1

    def _proposal(self) -> tuple[bool, Any]:
        try:
            proposal = self.learner.propose()
            if isinstance(proposal, Iterable) and not isinstance(proposal, frozenset | str):
                # One more than k shows the fault, even if the proposal never ends.
                proposal = [c for c, _ in zip(proposal, range(self.setting.k + 1), strict=False)]
        except Overflow:
            return True, None
        return False, proposal

    def _call(self, where: str, call: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return call(*arguments) if self.built_in else watched(call, *arguments)
        except (Stuck, Exception, SystemExit) as error:
            if isinstance(error, Stuck):
                cause = f"{where} did not return within the time limit, and was stopped"
            elif isinstance(error, InputError):
                cause = str(error)
            else:
                cause = f"{where} raised {described(error)}"
            raise self._error(cause + place(error), where == "observe()") from error

    def _error(self, cause: str, observing: bool = False) -> LearnerError:
        if not self.built_in:
            setting, replies = self.setting, recalled(self.heard, self.round - 1 + observing)
            cause += f"; with k = {setting.k}, n = {setting.n} and m = {setting.m}, {replies}"
        return LearnerError(f"learner {self.name}, round {self.round}: {cause}")


def referee(
    profile: ProfileView,
    k: int,
    learner: LearnerLike,
    oracle: Oracle | None = None,
    *,
    axiom: str | None = None,
    quota: str = HARE,
    seed: int = 0,
    max_rounds: int = MAX_ROUNDS,
    on_round: Callable[[Round], None] | None = None,
    stop_at_loop: bool = False,
) -> Transcript:
    """Play until acceptance, overflow, `max_rounds` proposals or MAX_GROUP_ENTRIES.

    The axiom defaults to the learner's own, and the oracle to `FirstViolation`. With
    `stop_at_loop`, a play in which the learner's state recurs ends there, as an `EndlessPlay`.
    """
    spec = load_learner(learner)
    axiom = axiom or spec.axiom
    player = Player(spec, Setting(tuple(profile.weights), profile.m, k, axiom, quota), seed)
    if oracle is None:
        oracle = FirstViolation(profile, axiom, quota)
    rounds: list[Round] = []
    outcome, accepted, entries = UNFINISHED, None, 0
    loops, loop_start = LoopFinder() if stop_at_loop else None, None
    while len(rounds) < max_rounds and entries <= MAX_GROUP_ENTRIES:
        if (committee := player.propose()) is None:
            outcome = OVERFLOW
            break
        loop_start = loops.earlier(player.learner, committee, len(rounds)) if loops else None
        if loop_start is not None:
            break
        violation = oracle.answer(committee)
        check_answer(Audit(profile, committee, axiom, quota), violation, len(rounds) + 1)
        if violation is None:
            outcome, accepted = ACCEPTED, committee
            break
        rounds.append(Round(committee, violation))
        entries += len(violation.voters)
        if on_round:
            on_round(rounds[-1])
        player.observe(violation)
    oracle_name = getattr(oracle, "name", type(oracle).__name__)
    play = Transcript(
        axiom,
        spec.feedback,
        k,
        tuple(rounds),
        outcome,
        accepted,
        spec.name,
        oracle_name,
        seed,
        quota,
    )
    return play if loop_start is None else EndlessPlay.of(play, loop_start)


def check_answer(audit: Audit, answer: Violation | None, number: int) -> None:
    """Raise OracleError unless the answer in round `number` is truthful."""
    axiom = audit.axiom
    if answer is None:
        if found := audit.first_violation():
            raise OracleError(
                f"round {number}: the committee was accepted, but it violates {axiom.upper()} "
                f"at level {found.level} with candidate {found.candidate}"
            )
    elif not isinstance(answer, Violation):
        raise OracleError(f"round {number}: the answer {quoted(answer)} is no Violation or None")
    elif fault := audit.fault(answer):
        raise OracleError(f"round {number}: the answer is no {axiom.upper()} violation: {fault}")


def replay(
    profile: ProfileView, transcript: Transcript, learner: LearnerLike | None = None
) -> Transcript:
    """Check every answer of a transcript and return it; raise OracleError at the first false one.

    With a learner, also check that it makes these very proposals and ends in the same way. An
    unfinished play then comes back as an `EndlessPlay` if the learner's state has recurred.
    """
    axiom, quota, k, rounds = transcript.axiom, transcript.quota, transcript.k, transcript.rounds
    if learner is None:
        answers: list[tuple[Committee, Violation | None]]
        answers = [(rejected.committee, rejected.violation) for rejected in rounds]
        if transcript.accepted is not None:
            answers.append((transcript.accepted, None))
        for number, (committee, answer) in enumerate(answers, 1):
            audit = Audit(profile, committee_of(committee, profile.m, k), axiom, quota)
            check_answer(audit, answer, number)
        return transcript
    oracle = Scripted(rounds, FirstViolation(profile, axiom, quota))
    limit = len(rounds) + (transcript.outcome != UNFINISHED)
    again = referee(
        profile,
        k,
        learner,
        oracle,
        axiom=axiom,
        quota=quota,
        seed=transcript.seed,
        max_rounds=limit,
    )
    ending = again.rounds, again.outcome, again.accepted
    if ending != (rounds, transcript.outcome, transcript.accepted):
        number = min(again.rejections, len(rounds)) + 1
        raise OracleError(f"round {number}: the learner does not end as the transcript does")
    return _with_loop(profile, transcript, learner) if again.outcome == UNFINISHED else transcript


def _with_loop(profile: ProfileView, play: Transcript, learner: LearnerLike) -> Transcript:
    """An unfinished play, as an endless one if the learner's last state is an earlier one."""
    setting = Setting(tuple(profile.weights), profile.m, play.k, play.axiom, play.quota)
    player, loops = Player(learner, setting, play.seed), LoopFinder()
    for number, rejected in enumerate(play.rounds):
        loops.earlier(player.learner, player.propose() or frozenset(), number)
        player.observe(rejected.violation)
    start = loops.earlier(player.learner, player.propose() or frozenset(), play.rejections)
    return play if start is None else EndlessPlay.of(play, start)
