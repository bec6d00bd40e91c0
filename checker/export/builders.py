"""From the options of `export` to each unsolved model. A builder's defaults are its small example.

Solvers load inside the builders, so that listing the models stays quick.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from checker import bounds
from checker.elections.axioms import Audit, Violation
from checker.elections.election import Election
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Transcript
from checker.errors import InputError
from checker.paper.example import EXAMPLE
from checker.play.loader import load_learner
from checker.play.protocol import Setting
from checker.play.watchdog import time_limited
from checker.rules import (
    CAND,
    EJR_PLUS,
    FEEDBACKS,
    FULL,
    HARE,
    PJR_PLUS,
    Rejection,
    Rejections,
    Rules,
)
from checker.rules.masks import mask_of

if TYPE_CHECKING:
    from checker.encodings.solvers.writers import Model

MAX_SIZE, MAX_LABEL, MAX_TOKENS = 2_000_000, 10_000, 14
LEARNER_SECONDS = 60.0  # After that, a call that has not returned is stopped.


def _require_small(size: int) -> None:
    if size > MAX_SIZE:
        raise InputError(f"the model is past the limit of about {MAX_SIZE:,} constraints or terms")


def _transcript(election: Election, axiom: str | None, feedback: str | None) -> Transcript:
    if not election.transcripts:
        raise InputError("the instance holds no transcript; `attack` and `play --out` save one")
    play = election.transcripts[0]
    _require_small(play.rejections * play.k * len(election.profile.ballots))
    levels = Rules(axiom or play.axiom, play.k).levels
    for rejected in play.rounds:
        if not _well_formed(rejected.violation, rejected.committee, election.profile, levels):
            raise InputError("the instance's transcript is malformed; `play --replay` says where")
    return replace(play, axiom=axiom or play.axiom, feedback=feedback or play.feedback)


def _well_formed(reply: Violation, committee: Committee, profile: Profile, levels: range) -> bool:
    """Whether it is truthful is for the model to say."""
    return (
        reply.candidate in range(profile.m)
        and reply.candidate not in committee
        and reply.level in levels
        and 0 <= min(reply.voters, default=-1) <= max(reply.voters) < len(profile.ballots)
    )


def _history(election: Election, play: Transcript, groups: bool) -> Rejections:
    """The rounds as the learner saw them; without `groups`, at most their levels."""
    if election.profile.m > MAX_LABEL:
        raise InputError(f"the instance is past the limit of {MAX_LABEL:,} candidates")
    feedback = FEEDBACKS[play.feedback]
    return tuple(
        Rejection(
            mask_of(rejected.committee),
            rejected.violation.candidate,
            rejected.violation.level if feedback.shows_level else None,
            mask_of(rejected.violation.voters) if feedback.shows_group and groups else None,
        )
        for rejected in play.rounds
    )


def _legality(
    election: Election, n: int | None, axiom: str | None, feedback: str | None
) -> tuple[Rules, Rejections]:
    play, voters = _transcript(election, axiom, feedback), len(election.profile.ballots)
    if set(election.profile.weights) != {1} and (n is None or play.feedback == FULL):
        raise InputError("the voters have weights, so give --n and --feedback cand")
    if play.feedback == FULL and n not in (None, voters):
        raise InputError(f"the witness groups are of {voters} voters; add --feedback cand")
    n = n or voters
    _require_small(play.rejections * play.k * n * (n + play.k**2))
    return Rules(play.axiom, play.k, n, play.quota), _history(election, play, groups=True)


def history_sat(
    instance: Election = EXAMPLE,
    n: int | None = None,
    axiom: str | None = None,
    feedback: str | None = None,
) -> "Model":
    from checker.encodings.legality.sat import history_cnf

    return history_cnf(*_legality(instance, n, axiom, feedback))


def history_cpsat(
    instance: Election = EXAMPLE,
    n: int | None = None,
    axiom: str | None = None,
    feedback: str | None = None,
) -> "Model":
    from checker.encodings.legality.cpsat import history_model

    return history_model(*_legality(instance, n, axiom, feedback))


def covering_lp(
    instance: Election = EXAMPLE, axiom: str | None = None, feedback: str | None = None
) -> "Model":
    from checker.encodings.legality.covering.milp import covering_milp

    play = _transcript(instance, axiom, feedback)
    if play.quota != HARE:
        raise InputError("the exported covering model is for the Hare quota only")
    history = _history(instance, play, groups=False)
    tokens = len({round.candidate for round in history})
    if tokens > MAX_TOKENS or play.k > 7:  # `Covering` keeps a kind's seats in one byte.
        raise InputError(
            f"the covering model's limit is k ≤ 7 and {MAX_TOKENS} returned candidates"
        )
    _require_small(
        len(history) * (2**play.k if Rules(play.axiom, play.k).joint else play.k) << tokens
    )
    return covering_milp(play.axiom, play.k, history)


def history_ilp(
    instance: Election = EXAMPLE, axiom: str | None = None, feedback: str | None = None
) -> "Model":
    from checker.encodings.legality.one_profile import history_model

    return history_model(instance.profile, _transcript(instance, axiom, feedback))


def violation_ilp(
    instance: Election = EXAMPLE, committee: tuple[str, ...] | None = None, axiom: str = EJR_PLUS
) -> "Model":
    from checker.encodings.committees.violation_ilp import build

    if committee is not None:
        members = instance.committee(committee)
    elif instance.transcripts and instance.transcripts[0].rounds:
        members = instance.transcripts[0].rounds[-1].committee
    else:
        raise InputError("give --committee: the instance holds no rejected one")
    return build(Audit(instance.profile.merged, members, axiom))


def sequence_form(
    k: int = 1, n: int = 1, m: int = 3, axiom: str = EJR_PLUS, feedback: str = CAND
) -> "Model":
    from checker.encodings.games.sequence_form import sequence_form

    return sequence_form(axiom, feedback, k, n, m)


def game_qbf(
    k: int = 2,
    n: int | None = None,
    m: int | None = None,
    rejections: int = 2,
    axiom: str = EJR_PLUS,
    feedback: str = CAND,
) -> "Model":
    from checker.encodings.games.qbf import game_qbf

    return game_qbf(axiom, feedback, k, n or k, m or 2 * k, rejections)


def retention_attack(
    k: int = 2,
    n: int | None = None,
    m: int | None = None,
    rejections: int | None = None,
    axiom: str = PJR_PLUS,
    format: str = "dimacs",
) -> "Model":
    from checker.encodings.learners.retention_attack import retention_attack_model
    from checker.encodings.solvers.cnf import Cnf
    from checker.encodings.solvers.formula import CpFormula

    n, rejections = n or k, rejections or k + 1
    _require_small(k * k * n * (n + k * k))
    if (m := m or k + rejections) < k:
        raise InputError(f"m = {m} is less than k = {k}: there is no committee")
    if format == "dimacs":
        return retention_attack_model(Cnf(), Rules(axiom, k, n), m, rejections)
    return retention_attack_model(CpFormula(), Rules(axiom, k, n), m, rejections).model


def hindsight(
    learner: str = "branching",
    k: int = 2,
    n: int | None = None,
    rejections: int = 4,
    axiom: str | None = None,
    quota: str = HARE,
    format: str = "dimacs",
) -> "Model":
    from checker.attack.hindsight.recording import Recording
    from checker.encodings.learners.hindsight import Hindsight, hindsight_model
    from checker.encodings.solvers.cnf import Cnf
    from checker.encodings.solvers.formula import CpFormula

    spec, n = load_learner(learner), n or k
    if spec.randomized or FEEDBACKS[spec.feedback].shows_level:
        raise InputError(f"hindsight needs a deterministic candidate-only learner, not {spec.name}")
    _require_small(rejections * n * k * (k + n))
    setting = Setting.unweighted(n, (k + 1) * (rejections + 1), k, axiom or spec.axiom, quota)
    recording = Recording(spec, setting)
    with time_limited(LEARNER_SECONDS):
        if not recording.reach(rejections):
            made = len(recording.proposals)
            raise recording.fault or InputError(f"learner {spec.name} makes only {made} proposals")
    question = Hindsight(setting.rules, recording.proposals)
    if format == "dimacs":
        return hindsight_model(Cnf(), question)
    return hindsight_model(CpFormula(), question).model


def retention_failure(
    k: int = 2, n: int | None = None, m: int | None = None, axiom: str = EJR_PLUS
) -> "Model":
    from checker.encodings.learners.retention_failure import retention_failure_model

    n, m = n or k, m or k + 2
    if m <= k:
        raise InputError(f"retention can fail only with more than k = {k} candidates")
    _require_small(k * (m * m + k * n * (n + k * m)))
    return retention_failure_model(n, m, k, axiom)


def packing(k: int = 2, n: int | None = None, groups: int | None = None) -> "Model":
    from checker.encodings.lemmas.packing import packing_model

    n, groups = n or k, groups or k + 1
    _require_small(groups * (k * (n * n + groups * k) + groups * n))
    return packing_model(n, k, groups)


def swap_gain(k: int = 2, n: int = 12, level: int = 1) -> "Model":
    from checker.encodings.lemmas.swap_gain import swap_gain_model

    _require_level(k, level)
    _require_small(k << min(k + 4, 30))
    return swap_gain_model(k, level, n)


def low_satisfaction(k: int = 3, level: int = 2, total: int | None = None) -> "Model":
    from checker.encodings.lemmas.low_satisfaction import low_satisfaction_model

    _require_level(k, level)
    return low_satisfaction_model(k, [level], total or bounds.paper_threshold(k, level))


def drift(k: int = 2, ceiling: int = 2, drift: int = 1, depth: int = 2) -> "Model":
    from checker.encodings.lemmas.drift import drift_model

    _require_small(10 * k ** min(depth + 1, 30))
    return drift_model(k, ceiling, drift, depth)


def _require_level(k: int, level: int) -> None:
    if level > k:
        raise InputError(f"level {level} is outside 1..{k}")
