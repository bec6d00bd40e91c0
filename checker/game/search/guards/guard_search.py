"""A full-witness learner by shares, which reads the revealed profile before it proposes.

A guard says "propose W unless a level up to λ is open there", and a test splits the electorates by
a share. Neither costs a rejection, and each branch gains a linear fact. When an electorate outlasts
the learner, we go back to the last step at which it could have done better. There it finds a
proposal that suits every electorate met so far, or a test that tells two of them apart.
"""

from dataclasses import replace
from typing import NamedTuple

from checker.encodings.legality.verdict import Refutation, Verdict
from checker.game.search.base import Context, Outcome, Pending, Searcher
from checker.game.search.game import Game
from checker.game.search.guards.adviser import Adviser, Choice
from checker.game.search.guards.electorate import Electorate
from checker.game.search.strategy import Edge, LearnerNode, ProposalNode, ShareTestNode
from checker.game.search.transpositions import BoundedDict
from checker.rules import History, OpenLevel, Rejection, Rejections, ShareTest
from checker.rules.facts import rejections_in

MAX_TESTS = 12  # Nested in one move.
BLANK = Verdict((0,), (1.0,), (0,))  # Nobody approves anything.


class Move(NamedTuple):
    """What the branches of one move share. A reply stays settled as facts are added."""

    played: Rejections
    known: int
    rejections: int
    settled: dict[Rejection, LearnerNode | Refutation]


class GuardSearch(Searcher):
    """Each method returns a learner's win, or the LP solution of a play that it loses."""

    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.legality, self.adviser = game.legality(context.tick), Adviser(game, context)
        self.split = game.k + 1
        # The top of the tree is walked again after each pause, and whenever a worker finishes.
        self.top: BoundedDict[tuple[History, int, int], LearnerNode | Verdict] = BoundedDict(
            context.capacity
        )

    @property
    def solver_calls(self) -> int:
        return self.legality.calls

    def from_start(self, rejections: int) -> Outcome:
        return self.expand(((), BLANK), rejections)

    def expand(self, position: tuple[History, Verdict], rejections: int) -> LearnerNode | Verdict:
        history, sample = position
        if rejections == 0:
            return sample
        if outcome := self.top.get(key := (history, rejections, self.width)):
            return outcome
        self.positions += 1
        played = rejections_in(history)
        known = self.game.m or max((r.candidate + 1 for r in played), default=0)
        outcome = self.choose(Move(played, known, rejections, {}), history, [], sample)
        if len(played) <= self.split + 1:
            self.top[key] = outcome
        return outcome

    def choose(
        self, move: Move, history: History, hard: list[Electorate], sample: Verdict
    ) -> LearnerNode | Verdict:
        """The move for all electorates that explain `history`. The `hard` ones have beaten us."""
        tried: set[Choice] = set()
        while True:
            lead = hard[-1] if hard else self.electorate(move, sample)
            choice = self.suitable(move, lead, hard, tried)
            if not isinstance(choice, Choice):
                return self.separate(move, history, hard, choice) if choice else lead.solution
            tried.add(choice)
            outcome = self.guarded(move, history, hard, choice)
            if not isinstance(outcome, Electorate):
                return outcome
            patient = outcome.voters is None and len(tried) < self.width
            if not patient and self.adviser.is_lost(outcome, move.rejections, choice):
                return outcome.solution
            hard = [*hard, outcome]

    def electorate(self, move: Move, solution: Verdict) -> Electorate:
        return Electorate(self.game.rules, move.played, move.known, solution)

    def suitable(
        self, move: Move, lead: Electorate, hard: list[Electorate], tried: set[Choice]
    ) -> Choice | Electorate | None:
        """The best choice for `lead` that suits all of `hard`, or else a rival that objects."""
        rival = None
        for choice in map(Choice._make, lead.ranking()):
            if choice not in tried:
                unsuited = (
                    e for e in reversed(hard) if not self.adviser.suits(e, move.rejections, choice)
                )
                if (objector := next(unsuited, None)) is None:
                    return choice
                if rival is None and objector is not lead:
                    rival = objector
        return rival

    def guarded(
        self, move: Move, history: History, hard: list[Electorate], choice: Choice
    ) -> LearnerNode | Verdict | Electorate:
        """An Electorate is one that beats this very proposal, so that another may do better."""
        opened = OpenLevel(choice.committee, choice.guard, len(move.played))
        fires = self.legality.judge((*history, opened)) if choice.guard else Verdict(None)
        if fires.ballots is None:
            node = self.propose(move, history, Choice(choice.committee, 0))
            return self.electorate(move, node) if isinstance(node, Verdict) else node
        others = move, (*history, opened), [e for e in hard if e.shows(opened)], fires
        try:
            node = self.propose(move, history, choice)
        except Pending:
            self.choose(*others)
            raise
        if isinstance(node, Verdict):
            return self.electorate(move, node)
        if isinstance(rest := self.choose(*others), Verdict):
            return rest
        return replace(node, worst=max(node.worst, rest.worst), guard=(opened, rest))

    def separate(
        self, move: Move, history: History, hard: list[Electorate], rival: Electorate
    ) -> LearnerNode | Verdict:
        test = hard[-1].difference(rival)
        tests = sum(isinstance(f, ShareTest) and f.time == len(move.played) for f in history)
        if test is None or tests >= MAX_TESTS:
            return hard[-1].solution
        branches = []
        for fact in test, test._replace(passed=False):
            own = move._replace(settled=dict(move.settled))
            outcome = self.choose(own, (*history, fact), [e for e in hard if e.shows(fact)], BLANK)
            if isinstance(outcome, Verdict):
                return outcome
            branches.append(outcome)
        then, otherwise = branches
        return ShareTestNode(test, max(then.worst, otherwise.worst), then, otherwise)

    def propose(
        self, move: Move, history: History, choice: Choice, fresh: bool = True
    ) -> ProposalNode | Verdict:
        followed: list[tuple[Rejection, Edge[LearnerNode]]] = []
        refuted: list[tuple[Rejection, Refutation]] = []
        candidates = [
            c for c in range(self.game.m or move.known + fresh) if ~choice.committee >> c & 1
        ]
        pending = None
        for level in self.game.rules.levels[choice.guard :]:
            for candidate in reversed(candidates):
                reply = Rejection(choice.committee, candidate, level, time=len(move.played))
                try:
                    outcome = move.settled.get(reply) or self.answer(move, (*history, reply))
                except Pending as waiting:
                    pending = waiting
                    continue
                if isinstance(outcome, Verdict):
                    if pending:  # The same electorate must be blamed however the workers race.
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
        return ProposalNode(choice.committee, worst, tuple(followed), tuple(refuted))

    def answer(self, move: Move, history: History) -> LearnerNode | Refutation | Verdict:
        verdict = self.legality.judge(history)
        if verdict.refutation is not None:
            return verdict.refutation
        outcome = self.subtree((history, verdict), move.rejections - 1)
        assert isinstance(outcome, LearnerNode | Verdict)
        return outcome
