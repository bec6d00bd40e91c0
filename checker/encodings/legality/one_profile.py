"""ILP: one fixed profile makes every answer of a history truthful (encodings/history-ilp.md)."""

from ortools.sat.python import cp_model

from checker.elections.profile import Profile
from checker.elections.transcript import Transcript
from checker.encodings.solvers.decide import integer_solution
from checker.errors import InputError
from checker.rules import AXIOMS, FEEDBACKS, QUOTAS


def history_model(profile: Profile, transcript: Transcript) -> cp_model.CpModel:
    """Feasible exactly when each rejection, as the learner saw it, is truthful for `profile`."""
    if set(profile.weights) != {1}:
        raise InputError("the history ILP needs voters of weight 1")
    model = cp_model.CpModel()
    for t in range(transcript.rejections):
        _add_round(model, profile, transcript, t)
    return model


def explains(profile: Profile, transcript: Transcript) -> bool:
    return integer_solution(history_model(profile, transcript)) is not None


def _add_round(model: cp_model.CpModel, profile: Profile, transcript: Transcript, t: int) -> None:
    n, k = len(profile.ballots), transcript.k
    committee, answer = transcript.rounds[t].committee, transcript.rounds[t].violation
    axiom, quota = AXIOMS[transcript.axiom], QUOTAS[transcript.quota]
    feedback, seat = FEEDBACKS[transcript.feedback], quota.share(1, k)
    level = model.new_int_var(1, axiom.levels(k)[-1], f"level_{t}")
    witness = [model.new_bool_var(f"witness_{t}_{i}") for i in range(n)]
    model.add(seat.denominator * sum(witness) >= seat.numerator * n * level + quota.strict)
    for ballot, in_group in zip(profile.ballots, witness, strict=True):
        model.add(in_group <= int(answer.candidate in ballot - committee))
    if not axiom.joint:
        for ballot, in_group in zip(profile.ballots, witness, strict=True):
            model.add(len(ballot & committee) * in_group <= level - 1)
    else:
        covered = {d: model.new_bool_var(f"covered_{t}_{d}") for d in sorted(committee)}
        for ballot, in_group in zip(profile.ballots, witness, strict=True):
            for member in sorted(ballot & committee):
                model.add(in_group <= covered[member])
        model.add(sum(covered.values()) <= level - 1)
    if feedback.shows_level:
        model.add(level == answer.level)
    if feedback.shows_group:
        model.add(sum(witness) == len(answer.voters))
        for voter, in_group in enumerate(witness):
            model.add(in_group == int(voter in answer.voters))
