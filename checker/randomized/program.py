"""The sequence-form LP of a game that is cut short, and grows where the learner goes.

The game stops after a proposal whose answers have not been added, so the optimum is a lower
bound. It is the value once the optimal learner makes no such proposal. The model is described
in encodings/sequence-form.md.
"""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from checker.randomized.tree import History, Proposal

NEGLIGIBLE = 1e-9


class Optimum(NamedTuple):
    """Both players' parts of one solution. Zeros are left out."""

    value: Fraction
    weights: dict[History, dict[int, Fraction]]  # The oracle's, for each profile.
    frequencies: dict[Proposal, Fraction]  # The learner's.


class Program:
    def __init__(self, root: History) -> None:
        from checker.encodings.solvers.exact_lp import (
            LinearProgram,  # The solver loads on first use.
        )

        self.root = root
        self.lp = LinearProgram()
        self._weight: dict[History, dict[int, int]] = {}  # A column for each profile.
        self._cost: dict[Proposal, int] = {}  # A row for each proposal.
        self._following: dict[Proposal, list[History]] = {}  # Once its answers are added.
        self._add_history(root, value=0)
        total = self.lp.row(bound=1)
        for column in self._weight[root].values():
            self.lp.add(total, column, 1)

    def _add_history(self, history: History, value: int) -> None:
        """The value of a history is at most the cost of each proposal there."""
        columns = {orbit: self.lp.column() for orbit in sorted(set(history.orbit.values()))}
        self._weight[history] = {p: columns[orbit] for p, orbit in history.orbit.items()}
        for proposal in history.proposals:
            row = self._cost[proposal] = self.lp.row()
            self.lp.add(row, value, 1)
            for orbit, count in proposal.rejecting.items():
                self.lp.add(row, columns[orbit], -count)

    def add_answers(self, proposal: Proposal) -> None:
        """Let the oracle split the weight of each profile among its truthful answers."""
        replies = proposal.replies(proposal.committees[0])
        following = Counter(h for _, h in replies if h.accepted is None)
        self._following[proposal] = list(following)
        for successor, answers in following.items():
            value = self.lp.column()
            self.lp.add(self._cost[proposal], value, -answers)
            self._add_history(successor, value)
        for profile, targets in proposal.splits():
            if shares := [self._weight[h][p] for h, p in targets if h in following]:
                row = self.lp.row()
                self.lp.add(row, self._weight[proposal.history][profile], -1)
                for column in shares:
                    self.lp.add(row, column, 1)

    def unanswered_in_play(self) -> list[Proposal]:
        """The proposals that the last optimal learner makes, and whose answers are missing."""
        found, stack = [], [self.root]
        while stack:
            for proposal in stack.pop().proposals:
                if self.lp.multiplier(self._cost[proposal]) > NEGLIGIBLE:
                    if proposal in self._following:
                        stack += self._following[proposal]
                    else:
                        found.append(proposal)
        return found

    def exact_solution(self) -> Optimum:
        """The last optimum in fractions."""
        columns, rows = self.lp.exact_solution()
        weights = {
            history: positive
            for history, column in self._weight.items()
            if (positive := {p: columns[j] for p, j in column.items() if columns.get(j, 0) > 0})
        }
        frequencies = {p: rows[i] for p, i in self._cost.items() if rows.get(i, 0) > 0}
        return Optimum(columns[0], weights, frequencies)
