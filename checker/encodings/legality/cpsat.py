"""Legality at a fixed n by CP-SAT (encodings/history-cpsat.md)."""

from collections.abc import Callable
from functools import cache
from itertools import count

from ortools.sat.python import cp_model

from checker.encodings.legality.revealed import revealed_profile
from checker.encodings.legality.verdict import SolverFailed, Verdict
from checker.rules import QUOTAS, Rejections, Rules
from checker.rules.masks import mask_of, members


def _build(
    rules: Rules, history: Rejections
) -> tuple[cp_model.CpModel, list[list[cp_model.IntVar]]]:
    model, voters, witnesses = cp_model.CpModel(), range(rules.voters), []
    approves = cache(lambda voter, c: model.new_bool_var(f"approves_{voter}_{c}"))
    quota = QUOTAS[rules.quota]
    seat = quota.share(1, rules.k)
    returned = mask_of({round.candidate for round in history})
    for number, round in enumerate(history):
        lowest, highest = round.level or 1, round.level or rules.levels[-1]
        level = model.new_int_var(lowest, highest, f"level_{number}")
        witness = [model.new_bool_var(f"witness_{number}_{voter}") for voter in voters]
        due = seat.numerator * rules.voters * level + quota.strict
        model.add(seat.denominator * sum(witness) >= due)
        seated = members(round.committee & returned)  # Nobody need approve the others.
        if rules.joint:
            shared = {c: model.new_bool_var(f"shared_{number}_{c}") for c in seated}
            model.add(sum(shared.values()) < level)
        for voter, inside in enumerate(witness):
            model.add_implication(inside, approves(voter, round.candidate))
            if round.group:
                model.add(inside == round.group >> voter & 1)
            if rules.joint:
                for c in seated:
                    model.add_bool_or([~inside, ~approves(voter, c), shared[c]])
            else:
                model.add(sum(approves(voter, c) for c in seated) < level).only_enforce_if(inside)
        witnesses.append(witness)
    return model, witnesses


def history_model(rules: Rules, history: Rejections) -> cp_model.CpModel:
    """Feasible exactly if one profile explains the history."""
    return _build(rules, history)[0]


class HistoryCpSat:
    """`tick` is called during long solves, and may raise to abandon them."""

    def __init__(self, rules: Rules, tick: Callable[[], None] = lambda: None) -> None:
        self.rules, self.tick, self.calls = rules, tick, 0

    def judge(self, history: Rejections) -> Verdict:
        self.calls += 1
        model, witnesses = _build(self.rules, history)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.catch_sigint_signal = False
        for attempt in count():
            # Presolve costs more than it saves on the many easy histories.
            solver.parameters.cp_model_presolve = attempt > 0
            solver.parameters.cp_model_probing_level = 2 if attempt else 0
            solver.parameters.max_deterministic_time = 0.1 * 2**attempt
            if (status := solver.solve(model)) != cp_model.UNKNOWN:
                break
            self.tick()
        if status == cp_model.INFEASIBLE:
            return Verdict(None)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise SolverFailed(f"CP-SAT ended with the status {solver.status_name(status)}")
        groups = (mask_of(i for i, v in enumerate(ws) if solver.value(v)) for ws in witnesses)
        return Verdict(revealed_profile(self.rules, history, groups))
