"""The game search: can the oracle force this many more rejections?

Either answer comes with the winner's strategy. For all n at once only the learner's is kept, since
lower bounds come from a fixed n. docs/proofs/search.md proves the reductions.
"""

from itertools import islice
from typing import Any

from checker.encodings.history import Ballots, History, Refutation, Round, Verdict
from checker.game.ordering import promising
from checker.game.position import Game, Position, after, replies, start
from checker.game.proposals import committees, proposals
from checker.game.searcher import Context, Outcome, Pending, Searcher
from checker.game.strategy import Edge, LearnerNode, OracleNode, profiles_behind
from checker.game.symmetry import canonical
from checker.game.table import Bounded, Table
from checker.verify.theorems import staircase_length

Move = tuple[Round, Edge[OracleNode]]


class Search(Searcher):
    def __init__(self, game: Game, context: Context) -> None:
        super().__init__(game, context)
        self.legality, self.table = game.legality(context.tick), Table(context.capacity)
        self.given_up: Bounded[History, tuple[int, int]] = Bounded(context.capacity)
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
            return Edge(leaf) if self.game.n else None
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
        game, ballots = self.game, position.samples[0]
        if game.k < 5 or (game.axiom, game.n, game.m) != ("ejr+", game.k, None):
            return None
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
        if self.game.n is None:
            return self.try_best(position, rejections)
        space = proposals(self.game.rules, position.known)
        moves: list[tuple[Move, int]] = []
        answered, pending = 0, None
        for index in promising(self.game, position):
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
            covered = space.rejected(profiles_behind(edge), reply)
            moves.append((outcome, covered))
            answered |= covered
        if pending:
            raise pending
        return self.oracle_node(position.known, _needed(moves))

    def try_best(self, position: Position, rejections: int) -> LearnerNode | None:
        options = committees(self.game.k, position.known)
        rejected = {round.committee for round in position.history}
        untried = (options[i] for i in promising(self.game, position) if options[i] not in rejected)
        for committee in islice(untried, self.width):
            if isinstance(outcome := self.propose(position, committee, rejections), LearnerNode):
                return outcome
        return None

    def propose(
        self, position: Position, committee: int, rejections: int, guard: int = 0
    ) -> LearnerNode | Move | None:
        """The learner's win with this proposal, or else the reply that spoils it.

        Replies at levels up to `guard` are left out.
        """
        followed: list[tuple[Round, Edge[LearnerNode]]] = []
        refuted: list[tuple[Round, Refutation]] = []
        pending = None
        for reply in replies(self.game, position, committee):
            if 0 < reply.level <= guard:
                continue
            child = after(self.game, self.legality, position, reply)
            if isinstance(child, Verdict):
                if child.refutation is not None:
                    refuted.append((reply, child.refutation))
                    if reply.candidate == position.known:
                        break  # If no fresh candidate can be returned, no known one can.
                continue
            try:
                edge = self.solve(child, rejections - 1)
            except Pending as waiting:
                pending = waiting
                continue
            if edge is None or isinstance(edge.node, OracleNode):
                return edge and (reply, edge)
            followed.append((reply, edge))
        if pending:
            raise pending
        worst = max((1 + edge.node.worst for _, edge in followed), default=0)
        return LearnerNode(committee, worst, tuple(followed), tuple(refuted))

    def oracle_node(self, known: int, moves: list[Move]) -> OracleNode:
        visible = (1 << known) - 1
        profiles: set[Ballots] = set()
        for _, edge in moves:
            for ballots in profiles_behind(edge):
                cut = [ballot & visible for ballot in ballots]
                profiles.add(tuple(cut if self.game.voters else sorted(cut)))
        forced = 1 + min(edge.node.forced for _, edge in moves)
        return OracleNode(known, forced, frozenset(profiles), tuple(moves))


def _needed(moves: list[tuple[Move, int]]) -> list[Move]:
    """From moves with the proposals that each answers, drop those that the rest cover."""
    later = [0]
    for _, covered in reversed(moves):
        later.append(later[-1] | covered)
    needed, answered = [], 0
    for (move, covered), rest in zip(moves, reversed(later[:-1]), strict=True):
        if covered & ~(answered | rest):
            needed.append(move)
            answered |= covered
    return needed
