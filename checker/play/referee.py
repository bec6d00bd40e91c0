"""The referee: it checks every proposal and answer, and passes on only what may be seen."""

from collections.abc import Callable, Iterable
from random import Random
from typing import NoReturn

from checker.elections.axioms import Audit, Violation
from checker.elections.numbers import quoted
from checker.elections.profile import Committee, ProfileView, committee_of
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED, Round, Transcript
from checker.errors import InputError
from checker.play.loader import LearnerLike, described, load_learner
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
from checker.rules import HARE

MAX_ROUNDS = 10_000
MAX_GROUP_ENTRIES = 8_000_000  # Over all rounds; it keeps a long play on a large file in memory.


class Player:
    """A learner held to the protocol. Searches may drive and deep-copy one without a profile."""

    def __init__(self, learner: LearnerLike, setting: Setting, seed: int = 0) -> None:
        spec = load_learner(learner)
        self.name, self.feedback, self.setting = spec.name, spec.feedback, setting
        self.round = 1
        try:
            self.learner = spec.build(setting, Random(seed))
        except (Exception, SystemExit) as error:
            self._failed("its constructor (setting, rng)", error)

    def propose(self) -> Committee | None:
        """The learner's next committee, or None if it has overflowed."""
        try:
            proposal = self.learner.propose()
            if isinstance(proposal, Iterable) and not isinstance(proposal, frozenset | str):
                # One more than k shows the fault, even if the proposal never ends.
                proposal = [c for c, _ in zip(proposal, range(self.setting.k + 1), strict=False)]
        except Overflow:
            return None
        except (Exception, SystemExit) as error:
            self._failed("propose()", error)
        try:
            if isinstance(proposal, list) and len(proposal) > self.setting.k:
                raise InputError(f"the committee has more than k = {self.setting.k} members")
            return committee_of(proposal, self.setting.m, self.setting.k)
        except InputError as error:
            raise LearnerError(f"learner {self.name}, round {self.round}: {error}") from None

    def observe(self, reply: Reply) -> None:
        """Tell the learner what its feedback model shows, in a copy that it is free to change."""
        try:
            self.learner.observe(as_shown(reply, self.feedback))
        except (Exception, SystemExit) as error:
            self._failed("observe()", error)
        self.round += 1

    def _failed(self, where: str, error: BaseException) -> NoReturn:
        cause = error if isinstance(error, InputError) else f"{where} raised {described(error)}"
        raise LearnerError(f"learner {self.name}, round {self.round}: {cause}") from error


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
) -> Transcript:
    """Play until acceptance, overflow, `max_rounds` proposals or MAX_GROUP_ENTRIES.

    The axiom defaults to the learner's own, and the oracle to `FirstViolation`.
    """
    spec = load_learner(learner)
    axiom = axiom or spec.axiom
    player = Player(spec, Setting(tuple(profile.weights), profile.m, k, axiom, quota), seed)
    if oracle is None:
        oracle = FirstViolation(profile, axiom, quota)
    rounds: list[Round] = []
    outcome, accepted, entries = UNFINISHED, None, 0
    while len(rounds) < max_rounds and entries <= MAX_GROUP_ENTRIES:
        if (committee := player.propose()) is None:
            outcome = OVERFLOW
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
    return Transcript(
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

    With a learner, also check that it makes these very proposals and ends in the same way.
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
    return transcript
