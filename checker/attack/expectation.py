"""A randomized learner on one profile, against the worst oracle (docs/proofs/attack.md, §10)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import inf

from checker.attack.beliefs import Beliefs, Chances
from checker.elections.axioms import Violation, all_violations
from checker.elections.profile import Committee, Profile
from checker.errors import InputError
from checker.game.clock import Clock, OutOfTime
from checker.game.players.oracle import witnessed
from checker.play.loader import LearnerSpec
from checker.play.protocol import Reply, Returned, ReturnedAtLevel, Setting
from checker.play.watchdog import time_limited
from checker.rules import FEEDBACKS

MAX_BELIEFS, MAX_GROUP_VOTERS = 5000, 10
ITERATIONS, TOLERANCE = 2000, 1e-9


class TooManyBeliefs(InputError):
    def __init__(self, most: int) -> None:
        super().__init__(
            f"the learner can reach more than {most:,} states on this profile, which is the limit; "
            "a log or a counter on the learner makes all its states differ"
        )


class Expectation:
    """The decision process whose states are the oracle's beliefs, and whose actions are replies."""

    def __init__(self, beliefs: Beliefs, profile: Profile, most: int = MAX_BELIEFS) -> None:
        self.beliefs, self.profile, self.setting = beliefs, profile, beliefs.setting
        self.feedback = FEEDBACKS[beliefs.spec.feedback]
        if self.feedback.shows_group and len(profile.ballots) > MAX_GROUP_VOTERS:
            raise InputError(
                f"every witness group is tried, so the limit is {MAX_GROUP_VOTERS} voters"
            )
        self.actions: dict[int, dict[Reply, Chances]] = {}
        truthful: dict[Committee | None, list[Reply]] = {None: []}
        pending = [belief for _, belief in beliefs.start]
        while pending:
            if (belief := pending.pop(0)) in self.actions:
                continue
            if len(self.actions) == most:
                raise TooManyBeliefs(most)
            beliefs.tick()
            if (committee := beliefs.committees[belief]) and committee not in truthful:
                truthful[committee] = list(self._replies(committee))
            self.actions[belief] = {r: beliefs.after(belief, r) for r in truthful[committee]}
            later = {b for chances in self.actions[belief].values() for _, b in chances}
            pending += sorted(later.difference(self.actions))

    def _replies(self, committee: Committee) -> Iterator[Reply]:
        setting, audit = self.setting, self.setting.audit(self.profile, committee)
        if self.feedback.shows_group:
            yield from all_violations(self.profile, committee, setting.axiom, setting.quota)
            return
        for candidate in (c for c in audit.omitted() if any(audit.violations(c))):
            if not self.feedback.shows_level:
                yield Returned(candidate)
                continue
            for level in audit.levels:
                with suppress(StopIteration):  # There is no violation at this level.
                    yield ReturnedAtLevel(audit.violation_at(level, candidate).level, candidate)

    @cached_property
    def trap(self) -> dict[int, Reply | None]:
        """The beliefs from which the learner need never be accepted, each with its reply."""
        trap: dict[int, Reply | None] = dict.fromkeys(self.actions)
        while True:
            size = len(trap)
            for belief in [b for b in reversed(trap) if self.beliefs.committees[b]]:
                actions = self.actions[belief]
                safe = (r for r in actions if all(later in trap for _, later in actions[r]))
                trap[belief] = next(safe, None)
                if trap[belief] is None:
                    del trap[belief]
            if len(trap) == size:
                return trap

    @property
    def estimate(self) -> float:
        """The value in floats, to guide a search."""
        return inf if self.trap else sum(p * self._estimates[b] for p, b in self.beliefs.start)

    @property
    def value(self) -> Fraction | None:
        """None if, with a positive probability, the learner is never accepted."""
        return None if self.trap else _mean(self._solution[0], self.beliefs.start)

    @cached_property
    def _estimates(self) -> dict[int, float]:
        import numpy as np

        index = {belief: i for i, belief in enumerate(self.actions)}
        rows = [(index[b], row) for b, actions in self.actions.items() for row in actions.values()]
        values = np.zeros(len(index))
        if rows:
            owner = np.array([i for i, _ in rows])
            terms = [(r, index[b], float(p)) for r, (_, row) in enumerate(rows) for p, b in row]
            action, later, chance = map(np.array, zip(*terms, strict=True))
            rejected, first = np.unique(owner, return_index=True)
            for _ in range(ITERATIONS):
                updated = 1 + np.maximum.reduceat(
                    np.bincount(action, chance * values[later]), first
                )
                change, values[rejected] = (updated - values[rejected]).max(), updated
                if change < TOLERANCE:
                    break
        return dict(zip(index, values.tolist(), strict=True))

    @cached_property
    def _solution(self) -> tuple[dict[int, Fraction], dict[int, Reply]]:
        """Policy iteration, until Bellman's equation holds exactly in every belief."""
        from checker.encodings.solvers.exact_lp import solve_equations

        policy = self._greedy({b: Fraction(value) for b, value in self._estimates.items()})
        while True:
            solved = solve_equations([self._equation(policy, belief) for belief in policy])
            values = {belief: solved.get(belief, Fraction(0)) for belief in self.actions}
            better = {
                belief: reply
                for belief, reply in self._greedy(values).items()
                if 1 + _mean(values, self.actions[belief][reply]) > values[belief]
            }
            if not better:
                return values, policy
            policy |= better

    def _greedy(self, values: Mapping[int, Fraction]) -> dict[int, Reply]:
        return {
            belief: max(actions.items(), key=lambda action: _mean(values, action[1]))[0]
            for belief, actions in self.actions.items()
            if actions
        }

    def _equation(
        self, policy: dict[int, Reply], belief: int
    ) -> tuple[dict[int, Fraction], Fraction]:
        terms: dict[int, Fraction] = defaultdict(Fraction, {belief: Fraction(1)})
        for chance, later in self.actions[belief][policy[belief]]:
            if later in policy:
                terms[later] -= chance
        return dict(terms), Fraction(1)

    def policy(self) -> Mapping[int, Reply | None]:
        """The worst reply in each belief. Where there is a trap, one that may lead towards it."""
        if not self.trap:
            return self._solution[1]
        policy = dict(self.trap)
        while nearer := {
            belief: reply
            for belief, actions in self.actions.items()
            for reply, chances in actions.items()
            if belief not in policy and any(later in policy for _, later in chances)
        }:
            policy |= nearer
        return policy


def learner_expectation(
    spec: LearnerSpec, profile: Profile, k: int, axiom: str, quota: str, seconds: float | None
) -> Fraction | None:
    """The most rejections that a truthful oracle can expect. None is infinite."""
    setting = Setting(profile.weights, profile.m, k, axiom, quota)
    clock = Clock(inf if seconds is None else seconds)
    try:
        with time_limited(seconds):
            return Expectation(Beliefs(spec, setting, clock.tick), profile).value
    except OutOfTime:
        raise InputError("the time limit ended before all the learner's states were met") from None


def _mean(values: Mapping[int, Fraction], chances: Chances) -> Fraction:
    return sum((chance * values[belief] for chance, belief in chances), Fraction(0))


class BeliefOracle:
    """The worst oracle. It keeps its belief up to date from the proposals that it sees."""

    def __init__(self, process: Expectation) -> None:
        self.process, self.policy, self.chances = process, process.policy(), process.beliefs.start

    def answer(self, committee: Committee) -> Violation | None:
        process = self.process
        audit, proposals = (
            process.setting.audit(process.profile, committee),
            process.beliefs.committees,
        )
        belief = next((b for _, b in self.chances if proposals[b] == committee), -1)
        if (reply := self.policy.get(belief)) is None:
            self.chances = []
            return audit.first_violation()
        self.chances = process.actions[belief][reply]
        return witnessed(audit, reply)
