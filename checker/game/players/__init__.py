"""The `optimal` learner and the certified oracle: certificates, played.

To unfold a strategy, take `LearnerStrategy(bound, setting).start()` and use `.committee` and
`.after(reply)`, or `OracleStrategy(bound, setting).start()` and use `.answer(committee)`.
"""

import os
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from checker.elections.axioms import Violation
from checker.elections.numbers import simplest
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round, Transcript
from checker.errors import InputError
from checker.game.certificates.stored import Store
from checker.game.long_plays.learners import PotentialLearner, ScheduleLearner
from checker.game.players.learner import METHODS, LearnerState, LearnerStrategy, OptimalLearner
from checker.game.players.oracle import OracleState, OracleStrategy
from checker.game.problem import Json, Problem
from checker.game.result import Bound
from checker.game.solving.once import solved
from checker.game.solving.routes import LONG_PLAYS_K
from checker.play.loader import LearnerLike, LearnerSpec, load_learner
from checker.play.oracles import FirstViolation, Scripted
from checker.play.protocol import Learner, LearnerError, OracleError, Setting
from checker.play.referee import MAX_ROUNDS, Player, referee
from checker.rules import EJR_PLUS, FEEDBACKS, FULL, require_feedback
from checker.verify import Invalid, Unreadable, check_certificate, read_certificate

__all__ = [
    "CERTIFIED",
    "OPTIMAL",
    "InvalidCertificate",
    "LearnerState",
    "LearnerStrategy",
    "OracleState",
    "OracleStrategy",
    "Rerun",
    "certified_play",
    "learner_bound",
    "named_learner",
    "optimal_learner",
    "read_bound",
    "verified_bound",
]

OPTIMAL, CERTIFIED = OptimalLearner.name, "certified"
LONG_PLAY_LEARNERS: dict[str, Callable[[Setting, Random, Json], Learner]] = {
    "schedule": ScheduleLearner,
    "potential": PotentialLearner,
}
SOLVE_SECONDS = 20.0
# Up to this k, and to the m beside each n, a game is solved at its own size in seconds.
QUICK_K, QUICK_M = 3, {1: 7, 2: 7, 3: 7, 4: 7, 5: 5}


class InvalidCertificate(InputError):
    """The certificate is readable, but its proof does not establish its claim."""


def read_bound(path: str | os.PathLike[str]) -> Bound:
    """The certificate in a file, once the verifier has accepted it."""
    try:
        return verified_bound(read_certificate(os.fspath(path)), f"{path}: ")
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from error


def verified_bound(document: Any, source: str = "") -> Bound:
    try:
        value = check_certificate(document).value
    except Unreadable as error:
        raise InputError(f"{source}{error}") from error
    except Invalid as error:
        raise InvalidCertificate(f"{source}the certificate is invalid: {error}") from error
    return Bound(simplest(value), document)


def learner_bound(setting: Setting, feedback: str, store: Store) -> Bound:
    """The certificate that `optimal` plays by default: for this very size if it is small."""
    n = m = None
    if set(setting.weights) == {1}:
        n = len(setting.weights)
        m = setting.m if setting.k <= QUICK_K and setting.m <= QUICK_M.get(n, 0) else None
    problem = Problem(setting.axiom, feedback, setting.k, n, m, quota=setting.quota)
    found = [] if m else [store.best(problem, "upper")]
    if not any(found) or (setting.k < LONG_PLAYS_K and not store.claims_exact(problem)):
        found.append(solved(problem, SOLVE_SECONDS).upper_bound)
    playable = (b for b in found if b and (b.method in METHODS or b.method in LONG_PLAY_LEARNERS))
    if (bound := min(playable, key=lambda bound: bound.value, default=None)) is None:
        raise InputError(
            f"no learner strategy for k = {setting.k} was found in {SOLVE_SECONDS:.0f} s; "
            "run `game` and give its upper bound as --certificate"
        )
    return bound


def optimal_learner(
    bound: Bound | None = None, feedback: str | None = None, store: Store | None = None
) -> LearnerSpec:
    """The learner of an upper-bound certificate, or of `learner_bound` in each setting.

    The feedback and the axiom default to the certificate's, or else to "full" and "ejr+".
    """
    claim = bound.certificate["claim"] if bound else {"feedback": FULL, "axiom": EJR_PLUS}
    hears = feedback or claim["feedback"]
    if bound and not FEEDBACKS[hears].shows_all_of(needed := FEEDBACKS[bound.source[0].feedback]):
        raise InputError(f"the certificate's learner needs {needed.adjective} feedback")
    shipped = store or Store()

    def build(setting: Setting, rng: Random) -> Learner:
        played = bound or learner_bound(setting, hears, shipped)
        if played.method in LONG_PLAY_LEARNERS:
            return LONG_PLAY_LEARNERS[played.method](setting, rng, played.source[1])
        return OptimalLearner(setting, rng, played)

    return LearnerSpec(OPTIMAL, build, hears, claim["axiom"], randomized=False)


def named_learner(
    learner: LearnerLike,
    bound: Bound | None = None,
    feedback: str | None = None,
    store: Store | None = None,
) -> LearnerSpec:
    """`load_learner`, which here knows `optimal` too. Only that one takes a `bound`."""
    if feedback is not None:
        require_feedback(feedback)
    if bound and learner != OPTIMAL:
        raise InputError(f"an upper-bound certificate goes with the learner {OPTIMAL} only")
    if bound and bound.side != "upper":
        raise InputError(f"the learner {OPTIMAL} needs an upper-bound certificate, not a lower")
    spec = load_learner(learner, {OPTIMAL: optimal_learner(bound, feedback, store)})
    if feedback not in (None, spec.feedback):
        raise InputError(f"learner {spec.name} plays with {spec.feedback} feedback, not {feedback}")
    return spec


class Rerun(Scripted):
    """The answers that a learner has had once already, and after them any truthful ones."""

    name = CERTIFIED

    def __init__(self, profile: Profile, setting: Setting, rounds: Iterable[Round]) -> None:
        super().__init__(rounds, FirstViolation(profile, setting.axiom, setting.quota))

    def answer(self, committee: Committee) -> Violation | None:
        try:
            return super().answer(committee)
        except OracleError as error:
            raise LearnerError(f"the learner is not deterministic: in a rerun, {error}") from None


def certified_play(
    bound: Bound,
    learner: LearnerLike,
    setting: Setting,
    seed: int = 0,
    max_rounds: int = MAX_ROUNDS,
) -> tuple[Profile, Transcript]:
    """Play a lower bound's oracle, fix its profile, and let the referee run the whole play.

    Once the strategy has ended, the first violation in that profile answers each proposal.
    """
    spec, state = named_learner(learner), OracleStrategy(bound, setting).start()
    if not state.strategy.feedback.shows_all_of(needed := FEEDBACKS[spec.feedback]):
        missing = "groups" if needed.shows_group else "levels"
        raise InputError(f"the certificate's oracle names no {missing}, which {spec.name} needs")
    player = Player(spec, setting, seed)
    while (committee := player.propose()) and (answer := state.answer(committee)):
        reply, state = answer
        player.observe(reply)
    profile = state.profile()
    oracle = Rerun(profile, setting, state.rounds())
    return profile, referee(
        profile,
        setting.k,
        spec,
        oracle,
        axiom=setting.axiom,
        quota=setting.quota,
        seed=seed,
        max_rounds=max_rounds,
    )
