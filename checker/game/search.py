"""The game search: can the oracle force this many more rejections?

Either answer comes with the winner's strategy. docs/proofs/search.md proves its reductions.
"""

from collections.abc import Callable

from checker.encodings.history import Ballots, History, Refutation, Round, Verdict
from checker.game.ordering import promising
from checker.game.position import Game, Position, after, replies, start
from checker.game.proposals import committees, proposals
from checker.game.strategy import Edge, LearnerNode, OracleNode, profiles_behind
from checker.game.symmetry import canonical
from checker.game.table import Table

Move = tuple[Round, Edge[OracleNode]]


class Search:
    """For all n at once only the learner's wins are kept, and `width` limits its proposals."""

    def __init__(self, game: Game, tick: Callable[[], None] = lambda: None) -> None:
        self.game, self.tick, self.width = game, tick, 1
        self.legality, self.table = game.legality(tick), Table()
        self.given_up: dict[History, tuple[int, int]] = {}
        self.positions = 0

    def decide(self, rejections: int, width: int) -> OracleNode | LearnerNode | None:
        self.width = width
        edge = self.solve(start(self.game), rejections)
        return edge and edge.node

    def solve(self, position: Position, rejections: int) -> Edge | None:
        """The winner's strategy, or None if the learner has none and the oracle's is not kept."""
        if rejections == 0:
            leaf = OracleNode(position.known, 0, frozenset(position.samples[:1]))
            return Edge(leaf) if self.game.n else None
        self.tick()
        key, renaming = canonical(position.history, position.known, self.game.voters)
        if known := self.table.get(key, renaming, rejections):
            return known
        lost, width = self.given_up.get(key, (0, 0))
        if lost >= rejections and width >= self.width:
            return None
        self.positions += 1
        node = (self.expand if self.game.n else self.try_best)(position, rejections)
        if node is None:
            self.given_up[key] = rejections, self.width
            return None
        self.table.put(key, renaming, node)
        return Edge(node)

    def expand(self, position: Position, rejections: int) -> OracleNode | LearnerNode:
        space = proposals(self.game.rules, position.known)
        moves: list[tuple[Move, int]] = []
        answered = 0
        for index in promising(self.game, position):
            if answered >> index & 1:
                continue
            outcome = self.propose(
                position, committees(self.game.k, position.known)[index], rejections
            )
            if isinstance(outcome, LearnerNode):
                return outcome
            assert outcome is not None
            reply, edge = outcome
            # The same reply and strategy may serve against other proposals too.
            covered = space.rejected(profiles_behind(edge), reply)
            moves.append((outcome, covered))
            answered |= covered
        return oracle_node(self.game, position.known, moves)

    def try_best(self, position: Position, rejections: int) -> LearnerNode | None:
        rejected = {r.committee for r in position.history}
        ranked = (
            committees(self.game.k, position.known)[i] for i in promising(self.game, position)
        )
        for committee in [w for w in ranked if w not in rejected][: self.width]:
            if isinstance(outcome := self.propose(position, committee, rejections), LearnerNode):
                return outcome
        return None

    def propose(
        self, position: Position, committee: int, rejections: int
    ) -> LearnerNode | Move | None:
        """The learner's win with this proposal, or else the reply that spoils it."""
        followed: list[tuple[Round, Edge[LearnerNode]]] = []
        refuted: list[tuple[Round, Refutation]] = []
        for reply in replies(self.game, position, committee):
            child = after(self.game, self.legality, position, reply)
            if isinstance(child, Verdict):
                if child.refutation is not None:
                    refuted.append((reply, child.refutation))
                continue
            edge = self.solve(child, rejections - 1)
            if edge is None:
                return None
            if isinstance(edge.node, OracleNode):
                return reply, edge
            followed.append((reply, edge))
        worst = max((1 + edge.node.worst for _, edge in followed), default=0)
        return LearnerNode(committee, worst, tuple(followed), tuple(refuted))


def oracle_node(game: Game, known: int, moves: list[tuple[Move, int]]) -> OracleNode:
    """From moves with the proposals that each answers. Those that the rest cover are dropped."""
    later = [0]
    for _, covered in reversed(moves):
        later.append(later[-1] | covered)
    needed, answered = [], 0
    for (move, covered), rest in zip(moves, reversed(later[:-1]), strict=True):
        if covered & ~(answered | rest):
            needed.append(move)
            answered |= covered
    visible = (1 << known) - 1
    profiles: set[Ballots] = set()
    for _, edge in needed:
        for ballots in profiles_behind(edge):
            cut = [ballot & visible for ballot in ballots]
            profiles.add(tuple(cut if game.voters else sorted(cut)))
    forced = 1 + min(edge.node.forced for _, edge in needed)
    return OracleNode(known, forced, frozenset(profiles), tuple(needed))
