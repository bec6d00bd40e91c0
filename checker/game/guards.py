"""A full-witness learner for all n at once, which reads the revealed profile through guards.

Its move is a decision list: "propose W unless a level up to λ is open there, otherwise ...". A
guard that fires is a free fact about the electorate. Guards are added one at a time: when some
electorate outlasts the learner, we look for a step at which it deserved a better committee.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from checker.encodings.history import PROBE, History, Refutation, Round, Verdict, mask_of, members
from checker.game.position import Game
from checker.game.proposals import committees
from checker.game.strategy import Edge, LearnerNode
import os

MODE = int(os.environ.get("MODE", 0))

Answered = dict[Round, LearnerNode | Refutation]


class GuardSearch:
    def __init__(self, game: Game, tick: Callable[[], None] = lambda: None) -> None:
        self.game, self.legality, self.width = game, game.legality(tick), 1
        self.positions = 0

    def decide(self, rejections: int, width: int) -> LearnerNode | None:
        self.width = width
        outcome = self.solve((), Verdict((0,), (1.0,), (0,)), rejections)
        return outcome if isinstance(outcome, LearnerNode) else None

    def solve(self, history: History, sample: Verdict, rejections: int) -> LearnerNode | Verdict:
        """A learner that accepts fewer than `rejections` more, or an electorate that beat ours."""
        if rejections == 0:
            return sample
        self.positions += 1
        real = [r for r in history if r.candidate != PROBE]
        known = max((r.candidate + 1 for r in real), default=0)
        known = self.game.m or known
        options = [w for w in committees(self.game.k, known) if all(w != r.committee for r in real)]
        if not options:
            options = list(committees(self.game.k, known))
        lowest, merit = self.assess(real, options, sample)
        pending = [(int(np.argmax(merit + (MODE & 1) * 100 * lowest)), 0)]
        entries: list[LearnerNode] = []
        answered: dict[int, Answered] = {}
        dropped: list[int] = []
        while pending:
            index, guard = pending[-1]
            outcome = self.propose(
                history,
                known,
                len(real),
                options[index],
                guard,
                rejections,
                answered.setdefault(index, {}),
            )
            if isinstance(outcome, LearnerNode):
                pending.pop()
                entries.append(outcome)
                history = (*history, Round(len(real), options[index], PROBE, guard))
                continue
            lowest, merit = self.assess(real, options, outcome)
            score = 100 * lowest + merit
            score[dropped] = -1
            best = int(np.argmax(score))
            if lowest[best] > lowest[index]:
                pending.append((best, int(lowest[best]) - 1))
                continue
            dropped.append(index)
            score[index] = -1
            best = int(np.argmax(score))
            if len(dropped) >= self.width or score[best] < 0 or lowest[best] <= guard:
                return outcome
            pending[-1] = best, guard
        node = entries.pop()
        for entry in reversed(entries):
            node = replace(entry, worst=max(entry.worst, node.worst), otherwise=node)
        return node

    def propose(self, history, known, time, committee, guard, rejections, answered):
        replies = [
            Round(time, committee, c, level)
            for level in range(guard + 1, self.game.k + 1)
            for c in reversed(range(self.game.m or known + 1))
            if not committee >> c & 1
        ]
        for reply in replies:
            if reply in answered:
                continue
            verdict = self.legality.judge((*history, reply))
            if verdict.refutation is not None:
                answered[reply] = verdict.refutation
                continue
            outcome = self.solve((*history, reply), verdict, rejections - 1)
            if not isinstance(outcome, LearnerNode):
                return outcome
            answered[reply] = outcome
        followed = tuple(
            (r, Edge(answered[r])) for r in replies if isinstance(answered[r], LearnerNode)
        )
        refuted = tuple(
            (r, answered[r]) for r in replies if not isinstance(answered[r], LearnerNode)
        )
        worst = max((1 + edge.node.worst for _, edge in followed), default=0)
        return LearnerNode(committee, worst, followed, refuted, guard)

    def assess(self, real, options, sample):
        """For each option, its lowest open level in the sample as revealed so far, and its merit."""
        k = self.game.k
        ballots = np.array(
            [
                mask_of({real[t].candidate for t in members(kind) if t < len(real)})
                for kind in sample.kinds
            ]
        )
        shares, masks = np.array(sample.shares), np.array(options)
        seats = np.bitwise_count(masks[:, None] & ballots)
        lowest = np.full(len(options), k + 1)
        for level in range(k, 0, -1):
            lowest[(seats < level) @ shares * k > level - 1e-5] = level
        pav = np.cumsum([0, *(1 / np.arange(1, k + 1))])[seats] @ shares
        levels = {}
        for r in real:
            levels[r.candidate] = max(levels.get(r.candidate, 0), r.level) + (
                0.3 if r.candidate in levels else 0
            )
        total = sum((masks >> c & 1) * level for c, level in levels.items())
        return lowest, (pav * k + 0.01 * total if MODE & 2 else total + 0.1 * pav)
