"""A randomized learner as its oracle sees it: the proposals, but not the coins.

A belief is the distribution of the learner's state, given the play so far. How one leads to the
next does not depend on the profile, so a search over profiles works each step out once.
"""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import partial
from math import inf
from typing import NamedTuple

from checker.attack.coins import Coins, Picks, outcomes
from checker.elections.profile import Committee
from checker.play.loader import LearnerSpec
from checker.play.protocol import LearnerError, Reply, Setting
from checker.play.referee import Player
from checker.play.state import StateReader

Chances = list[tuple[Fraction, int]]  # Beliefs by number, each with its probability.


class _State(NamedTuple):
    """One way to bring the learner into a state, in which it has just made this proposal."""

    replies: tuple[Reply, ...]
    picks: Picks
    committee: Committee | None


class Beliefs:
    def __init__(
        self, spec: LearnerSpec, setting: Setting, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.spec, self.setting, self.tick = spec, setting, tick
        self.committees: list[Committee | None] = []  # Of each belief; None is an overflow.
        self._reader = StateReader(surroundings=False, parts=inf)
        self._states: list[_State] = []
        self._beliefs: list[Chances] = []
        self._state_numbers: dict[Hashable, int] = {}
        self._belief_numbers: dict[Hashable, int] = {}
        self._steps: dict[tuple[int, Reply], Chances] = {}
        self._after: dict[tuple[int, Reply], Chances] = {}
        self.start = self._observed(self._reached((), None))

    def after(self, belief: int, reply: Reply) -> Chances:
        if (belief, reply) not in self._after:
            self._after[belief, reply] = self._observed(
                (held * chance, later)
                for held, state in self._beliefs[belief]
                for chance, later in self._step(state, reply)
            )
        return self._after[belief, reply]

    def _step(self, number: int, reply: Reply) -> Chances:
        if (number, reply) not in self._steps:
            state = self._states[number]
            self._steps[number, reply] = self._reached((*state.replies, reply), state)
        return self._steps[number, reply]

    def _reached(self, replies: tuple[Reply, ...], before: _State | None) -> Chances:
        """The states in which the learner may be after the last reply."""
        reached, run = [], partial(self._run, replies, before)
        for chance, picks, (committee, learner) in outcomes(run, before.picks if before else ()):
            state = _State(replies, picks, committee)
            # A state that cannot be read is known by how it came about, and equals no other.
            key = committee, self._reader.read(learner) or state
            if key not in self._state_numbers:
                self._state_numbers[key] = len(self._states)
                self._states.append(state)
            reached.append((chance, self._state_numbers[key]))
        return reached

    def _run(
        self, replies: tuple[Reply, ...], before: _State | None, coins: Coins
    ) -> tuple[Committee | None, object]:
        self.tick()
        player, proposed = Player(self.spec, self.setting, rng=coins), None
        for reply in replies:
            proposed = player.propose()
            player.observe(reply)
        if before and proposed != before.committee:
            raise LearnerError(
                f"learner {self.spec.name} made two different proposals after the same replies "
                "and draws; it must draw from its rng alone"
            )
        return player.propose(), player.learner

    def _observed(self, states: Iterable[tuple[Fraction, int]]) -> Chances:
        """The beliefs that the oracle may hold once it has seen the proposal."""
        by_proposal: dict[Committee | None, dict[int, Fraction]] = {}
        for chance, state in states:
            alike = by_proposal.setdefault(self._states[state].committee, {})
            alike[state] = alike.get(state, 0) + chance
        beliefs = []
        for committee, alike in by_proposal.items():
            total = sum(alike.values(), Fraction(0))
            belief = tuple((alike[state] / total, state) for state in sorted(alike))
            if belief not in self._belief_numbers:
                self._belief_numbers[belief] = len(self._beliefs)
                self._beliefs.append(list(belief))
                self.committees.append(committee)
            beliefs.append((total, self._belief_numbers[belief]))
        return beliefs
