"""The main search: can the oracle force this many more rejections?

Either answer comes with the winner's strategy. By shares only the learner's is kept, since lower
bounds come from a few voters. docs/proofs/search.md proves the reductions.
"""

from itertools import islice
from typing import Any

from checker.encodings.legality.verdict import Refutation, Verdict
from checker.game.search.base import Context, Outcome, Pending, Searcher
from checker.game.search.game import Game
from checker.game.search.move_order import MoveOrder
from checker.game.search.position import Position, after, rejections_of, sampled, start
from checker.game.search.proposals import needed, proposals
from checker.game.search.strategy import (
    Edge,
    LearnerNode,
    OracleNode,
    ProposalNode,
    profiles_behind,
)
from checker.game.search.symmetry import Key, canonical
from checker.game.search.transpositions import BoundedDict, TranspositionTable
from checker.rules import Rejection, Rules
from checker.rules.facts import Reply
from checker.rules.masks import Ballots, cut_down
from checker.verify.theorems import staircase_length

Move = tuple[Reply, Edge[OracleNode]]


class Minimax(Searcher):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.legality = game.legality(context.tick)
        self.order = MoveOrder(game)
        self.table = TranspositionTable(context.capacity)
        self.given_up: BoundedDict[Key, tuple[int, int]] = BoundedDict(context.capacity)
        self.split = 2 if game.m else game.k if game.voters else 2 * game.k + 1

    @property
    def solver_calls(self) -> int:
        return self.legality.calls

    def from_start(self, rejections: int) -> Outcome:
        edge = self.solve(start(self.game), rejections)
        return edge.node if edge else None

    def solve(self, position: Position, rejections: int) -> Edge[Any] | None:
        if rejections == 0:
            leaf = OracleNode(position.known, 0, frozenset(position.samples[:1]))
            return Edge(leaf) if not self.game.by_shares else None
        if counted := self.staircase(position, rejections):
            return Edge(counted)
        key, renaming = canonical(position.history, position.known, self.game.voters)
        if edge := self.table.get(key, renaming, rejections):
            return edge
        lost, width = self.given_up.get(key, (0, 0))
        if lost >= rejections and width >= self.width:
            return None
        node = self.subtree(position, rejections)
        if not isinstance(node, OracleNode | LearnerNode):
            self.given_up[key] = rejections, self.width
            return None
        self.table.put(key, renaming, node)
        return Edge(node)

    def staircase(self, position: Position, rejections: int) -> OracleNode | None:
        """A leaf from which counting forces enough. Below k = 5 the search needs no such help."""
        game = self.game
        if game.k < 5 or game.m or game.by_shares or not has_staircase(game.rules):
            return None
        ballots = sampled(game, position).samples[0]
        supports = [sum(b >> c & 1 for b in ballots) for c in range(position.known)]
        forced = staircase_length(game.k, supports)
        return (
            OracleNode(position.known, forced, frozenset([ballots]))
            if forced >= rejections
            else None
        )

    def expand(self, position: Position, rejections: int) -> Outcome:
        self.context.tick()
        self.positions += 1
        position = sampled(self.game, position)
        space = proposals(self.game.sample_rules, position.known)
        order = self.order.promising(position, space.committees)
        if self.game.by_shares:
            return self.try_best(position, space.committees[order].tolist(), rejections)
        moves: list[tuple[Move, int]] = []
        behind: dict[Move, frozenset[Ballots]] = {}
        answered, pending = 0, None
        for index in order:
            if answered >> index & 1:
                continue
            try:
                outcome = self.propose(position, int(space.committees[index]), rejections)
            except Pending as waiting:
                pending = waiting
                continue
            if not isinstance(outcome, tuple):
                return outcome
            reply, edge = outcome
            # The same reply and strategy may serve against other proposals too.
            behind[outcome] = profiles_behind(edge)
            covered = space.rejected(behind[outcome], reply)
            moves.append((outcome, covered))
            answered |= covered
        if pending:
            raise pending
        return self.oracle_node(position.known, {move: behind[move] for move in needed(moves)})

    def try_best(
        self, position: Position, options: list[int], rejections: int
    ) -> LearnerNode | None:
        rejected = {round.committee for round in position.history}
        untried = (committee for committee in options if committee not in rejected)
        for committee in islice(untried, self.width):
            if isinstance(outcome := self.propose(position, committee, rejections), LearnerNode):
                return outcome
        return None

    def propose(
        self, position: Position, committee: int, rejections: int, guard: int = 0
    ) -> ProposalNode | Move | None:
        """The learner's win with this proposal, or else the reply that spoils it.

        Replies at levels up to `guard` are left out.
        """
        followed: list[tuple[Rejection, Edge[LearnerNode]]] = []
        refuted: list[tuple[Rejection, Refutation]] = []
        settled: set[int | None] = set(range(1, guard + 1))  # Levels that need no more replies.
        position, pending = sampled(self.game, position), None
        for rejection in rejections_of(self.game, position, committee):
            if rejection.level in settled:
                continue
            child = after(self.game, self.legality, position, rejection, lazy=True)
            if isinstance(child, Verdict):
                if child.refutation is not None:
                    refuted.append((rejection, child.refutation))
                    if rejection.candidate == position.known:
                        settled.add(rejection.level)  # If no fresh candidate is legal, none is.
                continue
            try:
                edge = self.solve(child, rejections - 1)
            except Pending as waiting:
                pending = waiting
                continue
            if edge is None or isinstance(edge.node, OracleNode):
                return edge and (rejection.reply, edge)
            followed.append((rejection, edge))
        if pending:
            raise pending
        worst = max((1 + edge.node.worst for _, edge in followed), default=0)
        return ProposalNode(committee, worst, tuple(followed), tuple(refuted))

    def oracle_node(self, known: int, moves: dict[Move, frozenset[Ballots]]) -> OracleNode:
        """From moves with the profiles that each relies on."""
        anonymous = not self.game.voters
        profiles = {cut_down(p, known, anonymous) for each in moves.values() for p in each}
        forced = 1 + min(edge.node.forced for _, edge in moves)
        return OracleNode(known, forced, frozenset(profiles), tuple(moves))


def has_staircase(rules: Rules) -> bool:
    """Whether the staircase oracle plays by these rules: ℓ voters of k can claim each level ℓ."""
    if rules.joint or rules.n != rules.k:
        return False
    return rules.group_sizes == {level: level for level in range(1, rules.k + 1)}
