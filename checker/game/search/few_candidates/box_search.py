"""An oracle for a fixed n and m, whose strategies rely on boxes of profiles.

A strategy names no history, so it serves in every position that leaves room for its boxes under
some renaming. Few positions then need a search of their own, and the certificate stays small.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from checker.encodings.legality.verdict import TooLarge
from checker.game.search.base import Context, Outcome, Searcher
from checker.game.search.few_candidates import boxes, explanations
from checker.game.search.few_candidates.library import Library
from checker.game.search.few_candidates.node import BoxNode
from checker.game.search.few_candidates.tables import Floats, Ints, signals, tables_of
from checker.game.search.game import Game
from checker.game.search.strategy import Edge
from checker.game.search.symmetry import Key, Renaming, canonical
from checker.game.search.transpositions import BoundedDict
from checker.rules import FULL, Rejection
from checker.rules.facts import Reply
from checker.rules.masks import mask_of

KEPT, JUDGED = 150, 24  # The heaviest explanations: those kept, and those that order proposals.
OFFERED = 48  # Boxes in which a stored strategy may find room.
LOOKED_UP = 10  # Replies for which a stored strategy is sought before any is searched.
SHOWN = 2  # Replies after which hidden groups are first tried as if they were shown.
SYMMETRIC_FROM = 3  # With so many rejections to go, symmetries repay their cost.


class Explained(NamedTuple):
    """A position: a history with some of its explanations."""

    history: Ints
    explanations: Ints  # The heaviest first.


class Move(NamedTuple):
    reply: Reply
    edge: Edge[BoxNode]
    boxes: Ints  # The strategy's, in our names.
    answered: int


class BoxSearch(Searcher):
    """Only its oracles count. It runs in one process, since all positions share the libraries."""

    split = 0

    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        assert game.m and not game.rules.joint
        self.m, n = game.m, game.rules.voters
        self.tables = tables_of(game.rules, game.feedback, self.m)
        self.signals = signals(game.rules, game.feedback)
        orders = np.array(list(permutations(range(n))), np.int64)
        self.merging = orders if self.tables.anonymous else orders[:1].copy()
        self.libraries: dict[int, Library] = defaultdict(
            lambda: Library(self.tables, self.m, orders)
        )
        self.shown = None if game.voters else BoxSearch(replace(game, feedback=FULL), context)
        # For a canonical history: the strategy with the renaming to its own names, or None.
        self.decided: BoundedDict[tuple[Key, int], tuple[BoxNode, Renaming] | None] = BoundedDict(
            context.capacity
        )

    def start(self) -> Explained:
        blank = np.array([[[0, (1 << self.m) - 1, 0]] * self.game.rules.voters], np.int64)
        return Explained(np.zeros((0, 3), np.int64), blank)

    def after(self, position: Explained, rejection: Rejection) -> Explained:
        proposed = np.append(position.history[:, boxes.COMMITTEE], rejection.committee)
        signal = self.signals.index((rejection.level, rejection.group))
        return self._after(position, proposed, rejection.candidate, signal)

    def promising(self, position: Explained) -> list[int]:
        """All committees, the best for the learner first."""
        committees: list[int] = self.tables.committees[self._order(position)].tolist()
        return committees

    def _order(self, position: Explained) -> Ints:
        dangers: Floats = explanations.dangers(self.tables, position.explanations[:JUDGED])
        return dangers.argsort(kind="stable")

    def from_start(self, rejections: int) -> Outcome:
        return self.expand(self.start(), rejections)

    def expand(self, position: Explained, rejections: int) -> BoxNode | None:
        self.context.tick()
        self.positions += 1
        if len(position.history) + rejections > explanations.MAX_ROUNDS:
            raise TooLarge(f"a play passed the limit of {explanations.MAX_ROUNDS} rounds")
        if rejections == 0:
            profile = position.explanations[:1, :, [explanations.BALLOT] * 2]
            return self._stored(0, (), np.ascontiguousarray(profile))
        unseen = self._unseen(position) if rejections >= SYMMETRIC_FROM else 0
        needed = left = self._first_of_each_orbit(unseen)
        moves = []
        for index in self._order(position).tolist():
            if left >> index & 1:
                move = self.answer(position, int(self.tables.committees[index]), rejections)
                if move is None:
                    return None
                moves.append(move)
                left &= ~move.answered
        moves = _covering(moves, needed)
        relied_on = _symmetric(np.concatenate([move.boxes for move in moves]), unseen)
        return self._stored(
            rejections,
            tuple((move.reply, move.edge) for move in moves),
            boxes.merged(self.tables, relied_on, position.history, self.merging),
        )

    def _stored(
        self, forced: int, moves: tuple[tuple[Reply, Edge[BoxNode]], ...], relied_on: Ints
    ) -> BoxNode:
        node = BoxNode(self.m, forced, frozenset(), moves, boxes=relied_on)
        self.libraries[forced].add(node)
        return node

    def _unseen(self, position: Explained) -> int:
        """The candidates that have been neither proposed nor returned."""
        unseen = (1 << self.m) - 1
        for committee, candidate, _ in position.history.tolist():
            unseen &= ~(committee | 1 << candidate)
        return unseen

    def _first_of_each_orbit(self, unseen: int) -> int:
        """The proposals that take the unseen candidates in order."""
        committees = self.tables.committees
        passed_over = unseen & ~committees
        in_order = (passed_over == 0) | (committees & unseen < passed_over & -passed_over)
        return int.from_bytes(np.packbits(in_order, bitorder="little").tobytes(), "little")

    def answer(self, position: Explained, committee: int, rejections: int) -> Move | None:
        """A reply after which the oracle forces the rest. A stored strategy is preferred."""
        proposed = np.append(position.history[:, boxes.COMMITTEE], committee)
        weights = explanations.reply_weights(self.tables, position.explanations, proposed, self.m)
        legal = (-weights).argsort(axis=None, kind="stable")[: np.count_nonzero(weights)].tolist()
        for first in range(0, len(legal), LOOKED_UP):
            children = []
            for number in legal[first : first + LOOKED_UP]:
                child = self._after(position, proposed, *divmod(number, len(self.signals)))
                if edge := self._look_up(child, rejections - 1):
                    return self._move(child, edge)
                children.append(child)
            for solve, tried in (self._as_if_shown, children[:SHOWN]), (self._solve, children):
                for child in tried:
                    if edge := solve(child, rejections - 1):
                        return self._move(child, edge)
        return None

    def _look_up(self, position: Explained, rejections: int) -> Edge[BoxNode] | None:
        room = boxes.boxes_within(self.tables, position.explanations, position.history, OFFERED)
        return self.libraries[rejections].find(room)

    def _as_if_shown(self, position: Explained, rejections: int) -> Edge[BoxNode] | None:
        """A strategy that wins even if the learner sees the groups of the heaviest explanation."""
        if self.shown is None or rejections == 0:
            return None
        explanation, history = position.explanations[:1], position.history.copy()
        for time in range(len(history)):
            levels = (explanation[0, :, explanations.LEVELS] >> 3 * time & 7).tolist()
            group = mask_of(voter for voter, level in enumerate(levels) if level)
            history[time, boxes.SIGNAL] = self.shown.signals.index((max(levels), group))
        shown = Explained(history, explanation)
        edge = self.shown._look_up(shown, rejections) or self.shown._solve(shown, rejections)
        if edge:
            self.libraries[rejections].add(edge.node)
        return edge

    def _after(self, position: Explained, proposed: Ints, candidate: int, signal: int) -> Explained:
        found = explanations.extend(self.tables, position.explanations, proposed, candidate, signal)
        heaviest = (-explanations.weights(self.tables, found)).argsort(kind="stable")[:KEPT]
        history = np.concatenate([position.history, [[proposed[-1], candidate, signal]]])
        return Explained(history, found[heaviest])

    def _solve(self, position: Explained, rejections: int) -> Edge[BoxNode] | None:
        if rejections < SYMMETRIC_FROM - 1:
            node = self.expand(position, rejections)
            return Edge(node) if node else None
        rounds = tuple(Rejection(w, c, *self.signals[s]) for w, c, s in position.history.tolist())
        key, renaming = canonical(rounds, self.m, self.game.voters)
        if (key, rejections) not in self.decided:
            node = self.expand(position, rejections)
            self.decided[key, rejections] = (node, renaming.inverse()) if node else None
        found = self.decided[key, rejections]
        return Edge(found[0], renaming.then(found[1])) if found else None

    def _move(self, child: Explained, edge: Edge[BoxNode]) -> Move:
        relied_on, (_, candidate, signal) = edge.node.boxes, child.history[-1].tolist()
        if edge.renaming:
            voters = edge.renaming.voters or range(self.game.rules.voters)
            names = np.array(edge.renaming.candidates, np.int64), np.array(voters, np.int64)
            relied_on = boxes.renamed(relied_on, *names)
        words = boxes.answered(self.tables, relied_on, candidate, signal)
        answered = int.from_bytes(words.astype("<i8").tobytes(), "little")
        return Move(Reply(candidate, *self.signals[signal]), edge, relied_on, answered)


def _covering(moves: list[Move], needed: int) -> list[Move]:
    """A few of the moves that answer all the needed proposals."""
    chosen = []
    while needed:
        gains = [(move.answered & needed).bit_count() for move in moves]
        chosen.append(moves[gains.index(max(gains))])
        needed &= ~chosen[-1].answered
    return chosen


def _symmetric(relied_on: Ints, unseen: int) -> Ints:
    """The boxes, grown so that each treats all the unseen candidates alike."""
    most = relied_on[:, :, boxes.MOST]
    most |= np.where(most & unseen, unseen, 0)
    relied_on[:, :, boxes.LEAST] &= ~unseen
    return relied_on
