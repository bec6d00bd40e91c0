"""A full-witness learner for all n at once, which reads the revealed profile before it proposes.

A guard says "propose W unless a level up to λ is open there", and a test splits the electorates by
a share. Both cost no rejection, and each branch gains a linear fact. When an electorate outlasts
the learner, the game with exactly those voters shows the last step at which it could have done
better. There the learner finds a proposal that suits every electorate met so far, or a test that
tells two of them apart.
"""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from checker.encodings.history import (
    FEW,
    MANY,
    PARTS,
    PROBE,
    History,
    Refutation,
    Round,
    Verdict,
    mask_of,
)
from checker.game.electorate import Electorate
from checker.game.position import Game
from checker.game.proposals import committees
from checker.game.search import Search
from checker.game.searcher import Context, Outcome, Pending, Searcher
from checker.game.strategy import Edge, LearnerNode, OracleNode

MAX_TESTS = 12  # Nested in one move.


class _Move(NamedTuple):
    """What the branches of one move share. A win stays one as facts are added."""

    played: History
    known: int
    rejections: int
    settled: dict[Round, LearnerNode | Refutation]


class GuardSearch(Searcher):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.legality, self.split = game.legality(context.tick), game.k + 1
        self.fixed: dict[int, Search] = {}

    @property
    def solver_calls(self) -> int:
        return self.legality.calls

    def from_start(self, rejections: int) -> Outcome:
        return self.expand(((), Verdict((0,), (1.0,), (0,))), rejections)

    def expand(self, position: tuple[History, Verdict], rejections: int) -> LearnerNode | Verdict:
        """A learner that allows fewer rejections, or an electorate that seems to force as many."""
        history, sample = position
        if rejections == 0:
            return sample
        self.positions += 1
        played = tuple(r for r in history if r.candidate >= 0)
        known = self.game.m or max((r.candidate + 1 for r in played), default=0)
        return self.choose(_Move(played, known, rejections, {}), history, [], sample)

    def choose(
        self,
        move: _Move,
        history: History,
        beat_us: list[Electorate],
        sample: Verdict | None = None,
    ) -> LearnerNode | Verdict:
        """The move for the electorates that explain `history`, `beat_us` among them."""
        tried: set[tuple[int, int]] = set()
        while True:
            lead = beat_us[-1] if beat_us else self.some_electorate(move, history, sample)
            choice, rival = self.suitable(move, lead, beat_us, tried)
            if choice is None:
                return self.separate(move, history, beat_us, rival)
            tried.add(choice)
            outcome = self.guarded(move, history, beat_us, *choice)
            if not isinstance(outcome, Electorate):
                return outcome
            if self.is_lost(move, outcome, choice[0], len(tried)):
                return outcome.solution
            beat_us = [*beat_us, outcome]

    def some_electorate(self, move: _Move, history: History, sample: Verdict | None) -> Electorate:
        found = sample or self.legality.judge(history)
        # If there is none, any proposal will do: every reply to it is refuted.
        return Electorate(
            self.game.k, move.played, found if found.shares else Verdict((0,), (1.0,), (0,))
        )

    def suitable(
        self, move: _Move, lead: Electorate, beat_us: list[Electorate], tried: set[tuple[int, int]]
    ) -> tuple[tuple[int, int] | None, Electorate | None]:
        """The best committee and guard for `lead` that suit all, or else one that objects."""
        options, rival = np.array(committees(self.game.k, move.known)), None
        closed = lead.closed(options)
        levels = sum((options >> r.candidate & 1) * r.level for r in move.played)
        rejected = np.isin(options, [r.committee for r in move.played])
        for index in np.argsort(
            1000 * rejected - 100 * closed - lead.pav(options) - 0.01 * levels, kind="stable"
        ):
            choice = int(options[index]), int(closed[index])
            if choice not in tried:
                objector = next(
                    (e for e in reversed(beat_us) if not self.suits(move, e, *choice)), None
                )
                if objector is None:
                    return choice, None
                rival = rival or (None if objector is lead else objector)
        return None, rival

    def guarded(
        self, move: _Move, history: History, beat_us: list[Electorate], committee: int, guard: int
    ) -> LearnerNode | Electorate | Verdict:
        """A win; or the electorate that beats this proposal; or a loss in the other branch."""
        probe = Round(len(move.played), committee, PROBE, guard)
        fires = self.legality.judge((*history, probe)) if guard else Verdict(None)
        pending = None
        try:
            node = self.propose(move, history, committee, guard if fires.shares else 0)
            if isinstance(node, Verdict):
                return Electorate(self.game.k, move.played, node)
        except Pending as waiting:
            pending = waiting
        if fires.shares:
            rest = self.choose(
                move, (*history, probe), [e for e in beat_us if e.shows(probe)], fires
            )
        if pending:
            raise pending
        assert isinstance(node, LearnerNode)
        if not fires.shares:
            return node
        if isinstance(rest, Verdict):
            return rest
        return replace(node, worst=max(node.worst, rest.worst), branches=((probe, rest),))

    def propose(
        self, move: _Move, history: History, committee: int, guard: int
    ) -> LearnerNode | Verdict:
        followed: list[tuple[Round, Edge[LearnerNode]]] = []
        refuted: list[tuple[Round, Refutation]] = []
        pending = None
        for level in range(guard + 1, self.game.k + 1):
            for candidate in reversed(range(self.game.m or move.known + 1)):
                if committee >> candidate & 1:
                    continue
                reply = Round(len(move.played), committee, candidate, level)
                try:
                    outcome = move.settled.get(reply) or self.answer(move, (*history, reply))
                except Pending as waiting:
                    pending = waiting
                    continue
                if isinstance(outcome, Verdict):
                    if pending:
                        raise pending
                    return outcome
                move.settled[reply] = outcome
                if isinstance(outcome, LearnerNode):
                    followed.append((reply, Edge(outcome)))
                    continue
                refuted.append((reply, outcome))
                if candidate == move.known:
                    break  # If no fresh candidate can be returned, no known one can.
        if pending:
            raise pending
        worst = max((1 + edge.node.worst for _, edge in followed), default=0)
        return LearnerNode(committee, worst, tuple(followed), tuple(refuted))

    def answer(self, move: _Move, history: History) -> LearnerNode | Refutation | Verdict:
        verdict = self.legality.judge(history)
        if verdict.refutation is not None:
            return verdict.refutation
        outcome = self.subtree((history, verdict), move.rejections - 1)
        assert isinstance(outcome, LearnerNode | Verdict)
        return outcome

    def separate(
        self, move: _Move, history: History, beat_us: list[Electorate], rival: Electorate | None
    ) -> LearnerNode | Verdict:
        """Split on the share in which the last electorate and its rival differ most."""
        k, lead = self.game.k, beat_us[-1]
        tests = sum(r.time == len(move.played) and r.candidate < PROBE for r in history)
        if rival is None or tests >= MAX_TESTS:
            return lead.solution
        sets = np.array(
            [mask_of(s) for size in range(1, k + 1) for s in combinations(range(move.known), size)]
        )
        ours, theirs = lead.few(sets), rival.few(sets)
        gaps = np.minimum(abs(ours - theirs), 1).round(3).T
        index, level = np.unravel_index(gaps.argmax(), gaps.shape)
        if gaps[index, level] * PARTS < 2:
            return lead.solution
        parts = round((ours + theirs)[level, index] / 2 * PARTS)
        few = Round(len(move.played), int(sets[index]), FEW, int(level) + 1, parts)
        branches = []
        for fact in few, few._replace(candidate=MANY, voters=PARTS * k - parts):
            inside = [e for e in beat_us if e.shows(fact)]
            outcome = self.choose(
                move._replace(settled=dict(move.settled)), (*history, fact), inside
            )
            if isinstance(outcome, Verdict):
                return outcome
            branches.append((fact, outcome))
        return LearnerNode(0, max(node.worst for _, node in branches), (), (), tuple(branches))

    def is_lost(self, move: _Move, electorate: Electorate, committee: int, tries: int) -> bool:
        """Whether no proposal saves the learner here. For many voters this is a guess."""
        if electorate.voters is None:
            closed = electorate.closed(np.array([committee, *committees(self.game.k, move.known)]))
            return closed[0] == closed.max() and tries >= self.width
        edge = self.search(electorate).solve(electorate.position(move.known), move.rejections)
        return edge is not None and isinstance(edge.node, OracleNode)

    def suits(self, move: _Move, electorate: Electorate, committee: int, guard: int) -> bool:
        """Whether the learner survives every reply above the guard, with these voters."""
        if electorate.voters is None:
            return True
        position = electorate.position(move.known)
        outcome = self.search(electorate).propose(position, committee, move.rejections, guard)
        return isinstance(outcome, LearnerNode)

    def search(self, electorate: Electorate) -> Search:
        n = len(electorate.voters or ())
        if n not in self.fixed:
            context = replace(self.context, delegate=None)
            self.fixed[n] = Search(replace(self.game, n=n), context)
        return self.fixed[n]
