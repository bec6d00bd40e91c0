"""From the options of `export` to each unsolved model. A builder's defaults are its small example.

Solvers load inside the builders, so that listing the models stays quick.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from checker import bounds
from checker.elections.axioms import EJR_PLUS, PJR_PLUS, Audit, Violation
from checker.elections.election import Election
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import CAND, FULL, Transcript
from checker.encodings.history import History, Round, Rules, mask_of
from checker.errors import InputError
from checker.paper.example import EXAMPLE

if TYPE_CHECKING:
    from checker.encodings.writers import Model

MAX_SIZE, MAX_LABEL, MAX_TOKENS = 2_000_000, 10_000, 14


def _require_small(size: int) -> None:
    if size > MAX_SIZE:
        raise InputError(f"the model is past the limit of about {MAX_SIZE:,} constraints or terms")


def _transcript(election: Election, axiom: str | None, feedback: str | None) -> Transcript:
    if not election.transcripts:
        raise InputError("the instance holds no transcript; `attack` and `play --out` save one")
    play = election.transcripts[0]
    _require_small(play.rejections * play.k * len(election.profile.ballots))
    for rejected in play.rounds:
        if not _well_formed(rejected.violation, rejected.committee, election.profile):
            raise InputError("the instance's transcript is malformed; `play --replay` says where")
    return replace(play, axiom=axiom or play.axiom, feedback=feedback or play.feedback)


def _well_formed(reply: Violation, committee: Committee, profile: Profile) -> bool:
    """Whether it is truthful is for the model to say."""
    return (
        reply.candidate in range(profile.m)
        and reply.candidate not in committee
        and 1 <= reply.level <= len(committee)
        and 0 <= min(reply.voters, default=-1) <= max(reply.voters) < len(profile.ballots)
    )


def _history(election: Election, play: Transcript, groups: bool) -> History:
    """The rounds as the learner saw them; without `groups`, at most their levels."""
    if election.profile.m > MAX_LABEL:
        raise InputError(f"the instance is past the limit of {MAX_LABEL:,} candidates")
    full = play.feedback == FULL
    return tuple(
        Round(
            0,
            mask_of(rejected.committee),
            rejected.violation.candidate,
            rejected.violation.level * full,
            mask_of(rejected.violation.voters) * (full and groups),
        )
        for rejected in play.rounds
    )


def _legality(
    election: Election, n: int | None, axiom: str | None, feedback: str | None
) -> tuple[Rules, History]:
    play, voters = _transcript(election, axiom, feedback), len(election.profile.ballots)
    if set(election.profile.weights) != {1} and (n is None or play.feedback == FULL):
        raise InputError("the voters have weights, so give --n and --feedback cand")
    if play.feedback == FULL and n not in (None, voters):
        raise InputError(f"the witness groups are of {voters} voters; add --feedback cand")
    n = n or voters
    _require_small(play.rejections * play.k * n * (n + play.k**2))
    return Rules(play.axiom, play.k, n), _history(election, play, groups=True)


def history_sat(
    instance: Election = EXAMPLE,
    n: int | None = None,
    axiom: str | None = None,
    feedback: str | None = None,
) -> "Model":
    from checker.encodings.history_sat import history_cnf

    return history_cnf(*_legality(instance, n, axiom, feedback))


def history_cpsat(
    instance: Election = EXAMPLE,
    n: int | None = None,
    axiom: str | None = None,
    feedback: str | None = None,
) -> "Model":
    from checker.encodings.history_cpsat import history_model

    return history_model(*_legality(instance, n, axiom, feedback))


def covering_lp(
    instance: Election = EXAMPLE, axiom: str | None = None, feedback: str | None = None
) -> "Model":
    from checker.encodings.covering_milp import covering_milp

    play = _transcript(instance, axiom, feedback)
    history = _history(instance, play, groups=False)
    tokens = len({round.candidate for round in history})
    if tokens > MAX_TOKENS or play.k > 7:  # `Covering` keeps a kind's seats in one byte.
        raise InputError(
            f"the covering model's limit is k ≤ 7 and {MAX_TOKENS} returned candidates"
        )
    _require_small(len(history) * (2**play.k if play.axiom == PJR_PLUS else play.k) << tokens)
    return covering_milp(play.axiom, play.k, history)


def history_ilp(
    instance: Election = EXAMPLE, axiom: str | None = None, feedback: str | None = None
) -> "Model":
    from checker.encodings.history_ilp import history_model

    return history_model(instance.profile, _transcript(instance, axiom, feedback))


def violation_ilp(
    instance: Election = EXAMPLE, committee: tuple[str, ...] | None = None, axiom: str = EJR_PLUS
) -> "Model":
    from checker.encodings.violation_ilp import build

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
    from checker.encodings.sequence_form import sequence_form

    return sequence_form(axiom, feedback, k, n, m)


def game_qbf(
    k: int = 2,
    n: int | None = None,
    m: int | None = None,
    rejections: int = 2,
    axiom: str = EJR_PLUS,
    feedback: str = CAND,
) -> "Model":
    from checker.encodings.game_qbf import game_qbf

    return game_qbf(axiom, feedback, k, n or k, m or 2 * k, rejections)


def retention_attack(
    k: int = 2,
    n: int | None = None,
    m: int | None = None,
    rejections: int | None = None,
    axiom: str = PJR_PLUS,
    format: str = "dimacs",
) -> "Model":
    from checker.encodings.cnf import Cnf
    from checker.encodings.formula import CpFormula
    from checker.encodings.retention_attack import retention_attack_model

    n, rejections = n or k, rejections or k + 1
    _require_small(k * k * n * (n + k * k))
    if (m := m or k + rejections) < k:
        raise InputError(f"m = {m} is less than k = {k}: there is no committee")
    if format == "dimacs":
        return retention_attack_model(Cnf(), Rules(axiom, k, n), m, rejections)
    return retention_attack_model(CpFormula(), Rules(axiom, k, n), m, rejections).model


def retention_failure(
    k: int = 2, n: int | None = None, m: int | None = None, axiom: str = EJR_PLUS
) -> "Model":
    from checker.encodings.retention_failure import retention_failure_model

    n, m = n or k, m or k + 2
    if m <= k:
        raise InputError(f"retention can fail only with more than k = {k} candidates")
    _require_small(k * (m * m + k * n * (n + k * m)))
    return retention_failure_model(n, m, k, axiom)


def packing(k: int = 2, n: int | None = None, groups: int | None = None) -> "Model":
    from checker.encodings.packing import packing_model

    n, groups = n or k, groups or k + 1
    _require_small(groups * (k * (n * n + groups * k) + groups * n))
    return packing_model(n, k, groups)


def swap_gain(k: int = 2, n: int = 12, level: int = 1) -> "Model":
    from checker.encodings.swap_gain import swap_gain_model

    _require_level(k, level)
    _require_small(k << min(k + 4, 30))
    return swap_gain_model(k, level, n)


def low_satisfaction(k: int = 3, level: int = 2, total: int | None = None) -> "Model":
    from checker.encodings.low_satisfaction import low_satisfaction_model

    _require_level(k, level)
    return low_satisfaction_model(k, [level], total or bounds.paper_threshold(k, level))


def drift(k: int = 2, ceiling: int = 2, drift: int = 1, depth: int = 2) -> "Model":
    from checker.encodings.drift import drift_model

    _require_small(10 * k ** min(depth + 1, 30))
    return drift_model(k, ceiling, drift, depth)


def _require_level(k: int, level: int) -> None:
    if level > k:
        raise InputError(f"level {level} is outside 1..{k}")
