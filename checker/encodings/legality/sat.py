"""Legality at a fixed n by incremental SAT (encodings/history-sat.md)."""

from collections.abc import Callable

from pysat.solvers import Solver

from checker.encodings.legality.revealed import revealed_profile
from checker.encodings.legality.verdict import Verdict
from checker.encodings.solvers.cnf import Cnf
from checker.rules import Rejection, Rejections, Rules
from checker.rules.masks import mask_of, members

MAX_ROUNDS = 3000  # Rounds kept in one solver; those of finished branches only slow it down.
CONFLICTS = 20_000  # Between two looks at the clock.
SORTED_ON = 6  # Leading candidates by which anonymous voters are ordered.


class _Formula:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.cnf = rules, Cnf()
        self.rounds: dict[Rejection, tuple[int, list[int]]] = {}

    def approves(self, voter: int, candidate: int) -> int:
        return self.cnf.variable(f"approves_{voter}_{candidate}")

    def order_voters(self) -> int:
        """A literal that puts the ballots in lexicographic order."""
        ordered = self.cnf.variable("voters_ordered")
        for voter in range(self.rules.voters - 1):
            tied = ordered
            for candidate in range(SORTED_ON):
                first, second = self.approves(voter, candidate), self.approves(voter + 1, candidate)
                still = self.cnf.variable(f"tied_{voter}_{candidate}")
                self.cnf.add([-tied, first, -second])
                self.cnf.add([-tied, first, still])
                self.cnf.add([-tied, -second, still])
                tied = still
        return ordered

    def round(self, round: Rejection) -> tuple[int, list[int]]:
        """The literal that makes the round truthful, and those of its witness group."""
        if round not in self.rounds:
            self.rounds[round] = self._encode(round, len(self.rounds))
        return self.rounds[round]

    def _encode(self, round: Rejection, number: int) -> tuple[int, list[int]]:
        cnf, voters = self.cnf, range(self.rules.voters)
        truthful = cnf.variable(f"truthful_{number}")
        witness = [cnf.variable(f"witness_{number}_{voter}") for voter in voters]
        levels = self.rules.sizes_to_try(round.level)
        chosen = [cnf.variable(f"level_{number}_{level}") for level in levels]
        cnf.add([-truthful, *chosen])
        for voter in voters:
            cnf.add([-witness[voter], self.approves(voter, round.candidate)])
            if round.group:
                cnf.add([-truthful, witness[voter] * (1 if round.group >> voter & 1 else -1)])
        held = [[self.approves(voter, c) for c in members(round.committee)] for voter in voters]
        if self.rules.joint:
            shared = [cnf.variable(f"shared_{number}_{c}") for c in members(round.committee)]
            for voter in voters:
                for approval, member in zip(held[voter], shared, strict=True):
                    cnf.add([-witness[voter], -approval, member])
        for level, at_level in zip(levels, chosen, strict=True):
            cnf.at_least(witness, levels[level], [at_level])
            if self.rules.joint:
                cnf.at_most(shared, level - 1, [at_level])
            else:
                for voter in voters:
                    cnf.at_most(held[voter], level - 1, [at_level, witness[voter]])
        return truthful, witness


def history_cnf(rules: Rules, history: Rejections) -> Cnf:
    """Satisfiable exactly if one profile explains the history."""
    formula = _Formula(rules)
    for round in history:
        formula.cnf.add([formula.round(round)[0]])
    return formula.cnf


class HistorySat:
    """Each round is encoded once and switched on by an assumption, so learnt clauses carry over.

    `tick` is called during long solves, and may raise to abandon them.
    """

    def __init__(self, rules: Rules, tick: Callable[[], None] = lambda: None) -> None:
        self.rules, self.tick, self.calls = rules, tick, 0
        self._restart()

    def _restart(self) -> None:
        self.formula, self.solver = _Formula(self.rules), Solver(name="glucose4")
        self.ordered = self.formula.order_voters()

    def judge(self, history: Rejections) -> Verdict:
        self.calls += 1
        if len(self.formula.rounds) > MAX_ROUNDS:
            self._restart()
        encoded = [self.formula.round(round) for round in history]
        self.solver.append_formula(self.formula.cnf.clauses)
        self.formula.cnf.clauses.clear()
        assumptions = [truthful for truthful, _ in encoded]
        if not any(round.group for round in history):
            assumptions.append(self.ordered)
        if not self._solve(assumptions):
            return Verdict(None)
        model = self.solver.get_model()
        groups = (mask_of(i for i, v in enumerate(ws) if model[v - 1] > 0) for _, ws in encoded)
        return Verdict(revealed_profile(self.rules, history, groups))

    def _solve(self, assumptions: list[int]) -> bool:
        while True:
            self.solver.conf_budget(CONFLICTS)
            # With expect_interrupt the solver leaves Ctrl-C to Python.
            answer = self.solver.solve_limited(assumptions, expect_interrupt=True)
            if answer is not None:
                return bool(answer)
            self.tick()
