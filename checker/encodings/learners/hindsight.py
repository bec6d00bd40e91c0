"""SAT or CP-SAT: ballots that reject a recorded list of proposals (encodings/hindsight.md).

Every round returns a fresh candidate, so a candidate is named by its round, and a proposal by the
earlier rounds whose candidates it holds. The unknowns are each candidate's supporters.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.formula import CpFormula, Formula, satisfy
from checker.rules import Rules
from checker.rules.masks import mask_of

F = TypeVar("F", Cnf, CpFormula)
Proposals = Sequence[frozenset[int]]
SORTED_ON = 12  # The leading rounds by which the voters are ordered.


class Period(NamedTuple):
    """From round `start` on, supports repeat every `length` rounds, while some voters rotate.

    Each time, voter i < `rotating` hands its part to voter i + 1, and the last of them to voter 0.
    """

    start: int
    length: int
    rotating: int

    def source(self, round: int, voter: int) -> tuple[int, int]:
        """The round and the voter, within the first period, that this approval copies."""
        if round < self.start:
            return round, voter
        turns, offset = divmod(round - self.start, self.length)
        earlier = (voter - turns) % self.rotating if voter < self.rotating else voter
        return self.start + offset, earlier


class Hindsight(NamedTuple):
    """A question. `fixed`, `period` and `highest` each narrow it; by default it is whole."""

    rules: Rules
    proposals: Proposals
    fixed: Sequence[int] = ()  # The supports of the first rounds, as masks of voters.
    period: Period | None = None
    highest: int | None = None  # The highest level that a round may have.

    def name(self, round: int, voter: int) -> str:
        round, voter = self.period.source(round, voter) if self.period else (round, voter)
        return f"approves_{voter}_{round}"


def hindsight_model(formula: F, question: Hindsight, tick: Callable[[], None] = lambda: None) -> F:
    """Fill an empty formula. It is satisfiable exactly if some ballots reject every proposal."""
    for round in range(len(question.fixed), len(question.proposals)):
        tick()
        _reject(formula, question, round)
    if not question.fixed and not question.period:
        _sort_voters(formula, question)
    return formula


def _reject(formula: Formula, question: Hindsight, round: int) -> None:
    rules, fixed = question.rules, question.fixed
    voters, levels = range(rules.voters), rules.levels[: question.highest]

    def approves(voter: int, candidate: int) -> int:
        return formula.variable(question.name(candidate, voter))

    group = [approves(voter, round) for voter in voters]
    reaches = [formula.variable(f"reaches_{round}_{level}") for level in levels[1:]]
    for lower, higher in pairwise(reaches):
        formula.add([-higher, lower])
    formula.at_least(group, rules.group_sizes[1])
    for level, reached in zip(levels[1:], reaches, strict=True):
        formula.at_least(group, rules.group_sizes[level], [reached])
    # Members held < level, written as: members held + levels not reached ≤ levels above 1.
    missed, seated = [-reached for reached in reaches], sorted(question.proposals[round])
    settled = [fixed[c] for c in seated if c < len(fixed)]
    unsettled = [c for c in seated if c >= len(fixed)]
    if rules.joint:
        shared = {c: formula.variable(f"shared_{round}_{c}") for c in seated}
        for voter, c in ((voter, c) for voter in voters for c in seated):
            if c >= len(fixed):
                formula.add([-group[voter], -approves(voter, c), shared[c]])
            elif fixed[c] >> voter & 1:
                formula.add([-group[voter], shared[c]])
        formula.at_most([*shared.values(), *missed], len(missed))
        return
    for voter in voters:
        room = len(missed) - sum(support >> voter & 1 for support in settled)
        if room < 0:
            formula.add([-group[voter]])
        else:
            held = [approves(voter, c) for c in unsettled]
            formula.at_most(held + missed, room, [group[voter]])


def _sort_voters(formula: Formula, question: Hindsight) -> None:
    for voter in range(question.rules.voters - 1):
        tied: list[int] = []  # Negated: the two ballots agree so far.
        for round in range(min(len(question.proposals), SORTED_ON)):
            first, second = (formula.variable(question.name(round, i)) for i in (voter, voter + 1))
            still = formula.variable(f"tied_{voter}_{round}")
            for clause in [first, -second], [first, still], [-second, still]:
                formula.add(tied + clause)
            tied = [-still]


def find_supports(
    question: Hindsight, engine: str, tick: Callable[[], None] = lambda: None
) -> list[int] | None:
    """The supporters of each round's candidate, or None if there are no such ballots."""
    formula: Formula
    if engine == "sat":
        formula = hindsight_model(Cnf(), question, tick)
    else:
        formula = hindsight_model(CpFormula(), question, tick)
    if (true := satisfy(formula, tick)) is None:
        return None
    voters = range(question.rules.voters)
    return [*question.fixed] + [
        mask_of(voter for voter in voters if question.name(round, voter) in true)
        for round in range(len(question.fixed), len(question.proposals))
    ]
