"""Hold an adversary to account: against every proposal, against learners, and by the ILP."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from checker.elections.axioms import Audit
from checker.elections.election import Election
from checker.elections.profile import Profile
from checker.elections.transcript import OVERFLOW, Round, Transcript
from checker.encodings.legality.one_profile import explains
from checker.game.players import optimal_learner
from checker.paper.adversaries.online import Adversary, History, LevelAdversary, play
from checker.paper.findings import Refuted
from checker.paper.values import EXACT_K
from checker.play.learners import LEARNERS
from checker.play.loader import LearnerLike, LearnerSpec, load_learner
from checker.play.protocol import OracleError
from checker.play.referee import replay
from checker.rules import FULL, PAPER_FEEDBACKS


def require_truthful(
    profile: Profile, transcript: Transcript, learner: LearnerLike | None = None, ilp: bool = True
) -> None:
    """The referee and the ILP both find that this one profile explains every answer."""
    election = Election(profile, k=transcript.k, transcripts=(transcript,))
    try:
        replay(profile, transcript, learner)
    except OracleError as error:
        raise Refuted(str(error), election) from None
    if ilp and not explains(profile, transcript):
        raise Refuted("the ILP finds an answer that the profile does not explain", election)


def require_forced(profile: Profile, transcript: Transcript, claimed: int) -> None:
    """A learner that overflows is never accepted, so it meets any lower bound."""
    if transcript.rejections < claimed and transcript.outcome != OVERFLOW:
        raise Refuted(
            f"at k = {transcript.k} the adversary stops after {transcript.rejections} of "
            f"{claimed} rejections",
            Election(profile, k=transcript.k, transcripts=(transcript,)),
        )


def built_in_learners(k: int) -> list[LearnerSpec]:
    """The paper's four, and `optimal` under each feedback where the game is solved."""
    optimal = [optimal_learner(feedback=feedback) for feedback in PAPER_FEEDBACKS if k <= EXACT_K]
    return [*map(load_learner, LEARNERS), *optimal]


def play_learners(adversary: Adversary, claimed: int, seeds: int) -> None:
    """With its seed fixed, a randomized learner is deterministic too."""
    for learner in built_in_learners(adversary.setting.k):
        for seed in range(seeds if learner.randomized else 1):
            election = play(adversary, learner, seed)
            require_truthful(election.profile, election.transcripts[0], learner)
            require_forced(election.profile, election.transcripts[0], claimed)


def require_all_forced(adversary: Adversary, histories: Iterable[History], claimed: int) -> None:
    for history in histories:
        profile, transcript = _recorded(adversary, history)
        require_forced(profile, transcript, claimed)
        require_truthful(profile, transcript)


def every_history(adversary: Adversary, history: History = ()) -> Iterator[History]:
    """Each history after which some committee gets no answer."""
    setting, ends = adversary.setting, False
    for committee in map(frozenset, combinations(range(setting.m), setting.k)):
        if answer := adversary.answer(history, committee):
            yield from every_history(adversary, (*history, Round(committee, answer)))
        else:
            ends = True
    if ends:
        yield history


@dataclass(frozen=True)
class Exhausted:
    """The positions of the first round in which some proposal gets no answer, one history each."""

    histories: list[History]
    answers: int  # Those checked on the way.


def exhaust(adversary: LevelAdversary) -> Exhausted:
    """Try every sequence of proposals, merging the histories that have the same witness groups.

    docs/proofs/staircase.md shows that this loses nothing.
    """
    positions: list[History] = [()]
    answers = 0
    while True:
        successors: dict[tuple[tuple[int, ...], ...], History] = {}
        for history in positions:
            for committee in adversary.proposals(history):
                if (answer := adversary.answer(history, committee)) is None:
                    return Exhausted(sorted(positions, key=lambda h: h is not history), answers)
                longer = (*history, Round(committee, answer))
                _require_last_truthful(adversary, longer)
                answers += 1
                successors.setdefault(witness_groups(longer), longer)
        positions = list(successors.values())


def witness_groups(history: History) -> tuple[tuple[int, ...], ...]:
    return tuple(sorted(tuple(sorted(rejected.violation.voters)) for rejected in history))


def _require_last_truthful(adversary: Adversary, history: History) -> None:
    profile, transcript = _recorded(adversary, history)
    if Audit(profile, history[-1].committee, transcript.axiom).fault(history[-1].violation):
        require_truthful(profile, transcript)


def _recorded(adversary: Adversary, history: History) -> tuple[Profile, Transcript]:
    setting = adversary.setting
    return adversary.profile(history), Transcript(setting.axiom, FULL, setting.k, tuple(history))
