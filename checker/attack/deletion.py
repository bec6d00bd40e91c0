"""Uniform random deletion on a fixed profile: a Markov decision process, solved in fractions.

A state is a committee, with candidates of equal support taken as one. The oracle picks a truthful
candidate, and chance picks the member that it replaces (docs/proofs/attack.md).
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from checker.attack.supports import (
    PolicyOracle,
    Supports,
    judge_for,
    supports_of,
    swapped,
)
from checker.elections.profile import Committee, Profile, committee_of
from checker.errors import InputError
from checker.play.protocol import Setting
from checker.rules import EJR_PLUS, HARE

MAX_STATES, MAX_BALLOTS, MAX_KINDS = 5000, 200, 200
ITERATIONS, TOLERANCE = 5000, 1e-9

Number = TypeVar("Number", float, Fraction)


class TooManyStates(InputError):
    def __init__(self, most: int) -> None:
        super().__init__(f"the decision process is past the limit of {most:,} committees")


class Process:
    """The states that can follow `starts`, and for each truthful reply the k next states.

    `name` may merge states that a symmetry of the stock maps to each other.
    """

    def __init__(
        self,
        stock: Iterable[int],
        starts: Iterable[Supports],
        rejects: Callable[[Supports, int], bool],
        name: Callable[[Supports], Supports] = lambda seated: seated,
        most: int = MAX_STATES,
    ) -> None:
        self.stock, self.rejects, self.name, self.most = Counter(stock), rejects, name, most
        self.states: list[Supports] = []
        self.numbers: dict[Supports, int] = {}
        for start in starts:
            self.number(start)
        self.actions: list[dict[int, list[int]]] = []
        for seated in self.states:  # The list grows as states are met.
            self.actions.append(
                {added: self.after(seated, added) for added in self.replies(seated)}
            )

    def number(self, seated: Supports) -> int:
        if seated not in self.numbers:
            if (state := self.name(seated)) not in self.numbers:
                if len(self.states) == self.most:
                    raise TooManyStates(self.most)
                self.numbers[state] = len(self.states)
                self.states.append(state)
            self.numbers[seated] = self.numbers[state]
        return self.numbers[seated]

    def replies(self, seated: Supports) -> list[int]:
        return [
            s for s in self.stock if self.stock[s] > seated.count(s) and self.rejects(seated, s)
        ]

    def after(self, seated: Supports, added: int) -> list[int]:
        return [self.number(swapped(seated, deleted, added)) for deleted in seated]

    @cached_property
    def estimates(self) -> list[float]:
        """Value iteration in floats. It guides searches, and gives `values` its first policy."""
        import numpy as np

        values = np.zeros(len(self.states))
        if rejected := [state for state, actions in enumerate(self.actions) if actions]:
            later = np.array([row for actions in self.actions for row in actions.values()]).T
            first = np.cumsum([0] + [len(self.actions[state]) for state in rejected[:-1]])
            where = np.array(rejected)
            for _ in range(ITERATIONS):
                updated = 1 + np.maximum.reduceat(values[later].sum(axis=0), first) / len(later)
                change, values[where] = (updated - values[where]).max(), updated
                if change < TOLERANCE:
                    break
        return list(values.tolist())

    @cached_property
    def values(self) -> list[Fraction]:
        """Policy iteration, until Bellman's equation holds exactly in every state."""
        from checker.encodings.solvers.exact_lp import solve_equations

        policy = self._greedy(self.estimates)
        while True:
            solution = solve_equations([self._equation(policy, state) for state in policy])
            values = [solution.get(state, Fraction(0)) for state in range(len(self.states))]
            assert all(values[s] == 1 + _mean(values, row) >= 1 for s, row in policy.items())
            better = {
                state: row
                for state, row in self._greedy(values).items()
                if 1 + _mean(values, row) > values[state]
            }
            if not better:
                return values
            policy |= better

    def _greedy(self, values: Sequence[Number]) -> dict[int, list[int]]:
        return {
            state: max(actions.values(), key=lambda row: _mean(values, row))
            for state, actions in enumerate(self.actions)
            if actions
        }

    @staticmethod
    def _equation(policy: dict[int, list[int]], state: int) -> tuple[dict[int, Fraction], Fraction]:
        terms = Counter({state: len(policy[state])})
        terms.subtract(later for later in policy[state] if later in policy)
        return {s: Fraction(a) for s, a in terms.items() if a}, Fraction(len(policy[state]))

    def oracle(self, profile: Profile, supports: Supports, setting: Setting) -> PolicyOracle:
        """The worst oracle, for a profile whose candidates have these supports."""

        def choose(committee: Committee) -> int | None:
            seated = tuple(sorted(supports[c] for c in committee))
            if not (replies := self.replies(seated)):
                return None
            best = max(replies, key=lambda added: _mean(self.values, self.after(seated, added)))
            return next(c for c, s in enumerate(supports) if s == best and c not in committee)

        return PolicyOracle(profile, setting, choose)


def _mean(values: Sequence[Number], row: list[int]) -> Number:
    return sum((values[state] for state in row[1:]), values[row[0]]) / len(row)


class DeletionMdp:
    """The worst truthful oracle for one profile. The learner starts at 0..k-1 by default."""

    def __init__(
        self,
        profile: Profile,
        k: int,
        axiom: str = EJR_PLUS,
        start: Iterable[int] | None = None,
        quota: str = HARE,
    ) -> None:
        merged = profile.merged
        setting = Setting(merged.weights, merged.m, k, axiom, quota)
        if len(merged.ballots) > MAX_BALLOTS:
            raise InputError(f"the profile is past the limit of {MAX_BALLOTS} distinct ballots")
        supports = supports_of(merged)
        if len(set(supports)) > MAX_KINDS:
            raise InputError(f"the profile is past the limit of {MAX_KINDS} distinct candidates")
        first = committee_of(range(k) if start is None else start, profile.m, k)
        seated = tuple(sorted(supports[c] for c in first))
        process = Process(supports, [seated], judge_for(setting))
        self.value, self.states = process.values[0], len(process.states)
        self.oracle = process.oracle(profile, supports, setting)


def expected_rejections(
    profile: Profile,
    k: int,
    axiom: str = EJR_PLUS,
    start: Iterable[int] | None = None,
    quota: str = HARE,
) -> Fraction:
    """The most rejections that a truthful oracle can expect from uniform random deletion."""
    return DeletionMdp(profile, k, axiom, start, quota).value
