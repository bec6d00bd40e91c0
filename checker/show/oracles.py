"""Lower bounds whose proof is an oracle or a play: on each line, proposals and their answer."""

from fractions import Fraction
from functools import cache, partial
from itertools import combinations

from checker.display import counted
from checker.game import Bound
from checker.game.players import OracleStrategy
from checker.game.players.boxes import twins_in_order
from checker.game.problem import Json
from checker.play.protocol import Setting
from checker.rules.masks import mask_of
from checker.show.names import Names, braced
from checker.show.tree import Branch, Tree

LISTED = 3  # Proposals on one line.
ROUNDS = "Each step to the right is one rejection. The ballots at the end explain the whole play."
FRESH = (
    "Candidates are numbered as they are returned, and nobody approves the others. A proposal "
    "with fewer numbered members is answered like any that contains them."
)
TWINS = "Of proposals that differ only in candidates with the same role, one is listed."
UNSEEN = "Two branches may show the same reply. They differ in the ballots, which stay hidden."
CHANCES = (
    "A probability is given the play so far. Where the tree ends, or lists no proposal or too "
    "little probability, the bound counts at most one more rejection."
)


class _Oracle:
    """A certificate does not say which proposals a move answers, so they are found again."""

    def __init__(self, bound: Bound) -> None:
        game = bound.source[0]
        n, m = game.rules.voters, game.m or game.k
        strategy = OracleStrategy(bound, Setting.unweighted(n, m, game.k, game.axiom, game.quota))
        self.k, self.strategy, self.nodes = game.k, strategy, strategy.nodes
        self.answered = cache(self._answered)

    def moves(self, index: int, names: Names) -> list[Branch]:
        found, branches = self.answered(index), []
        for number, (move, proposals) in enumerate(found, 1):
            listed = ", ".join(sorted(map(names.of, proposals))[:LISTED])
            listed += f" and {len(proposals) - LISTED:,} more" * (len(proposals) > LISTED)
            if number == len(found) and (number == 1 or len(proposals) > LISTED):
                listed = "any proposal" if number == 1 else "any other"
            later = move["next"], names.past(move)
            text = f"against {listed}: return {names.reply(move)}{self.ending(*later)}"
            branches.append(Branch(text, partial(self.moves, *later)))
        return branches

    def _answered(self, index: int) -> list[tuple[Json, list[tuple[int, ...]]]]:
        """The moves that `attack` would play, each with its proposals; the most common last."""
        node, strategy, found = self.nodes[index], self.strategy, []
        if "moves" not in node:
            return []
        known = tuple(range(node["known"]))
        left = list(combinations(known, min(self.k, len(known))))
        if strategy.on_boxes:
            left = [w for w in left if twins_in_order(node, known, frozenset(w)) == known]
        for move in sorted(node["moves"], key=lambda move: -strategy.forced[move["next"]]):
            if taken := {w for w in left if strategy.answers(move, mask_of(w))}:
                found.append((move, sorted(taken)))
                left = [w for w in left if w not in taken]
        return sorted(found, key=lambda each: len(each[1]))

    def ending(self, index: int, names: Names) -> str:
        node = self.nodes[index]
        if "moves" in node:
            return ""
        boxed = self.strategy.on_boxes
        profile = [least for least, _ in node["boxes"][0]] if boxed else node["profile"]
        stairs = self.strategy.forced[index]
        more = f", then {counted(stairs, 'rejection')} by the staircase" * bool(stairs)
        return f"; ballots {names.ballots(profile)}{more}"


def pure(claim: Json, proof: Json) -> Tree:
    oracle = _Oracle(Bound(claim["value"], {"claim": claim, "proof": proof}))
    start = len(oracle.nodes) - 1, Names()
    text = f"an oracle for {counted(claim['n'], 'voter')}{oracle.ending(*start)}"
    boxed, shows_group = oracle.strategy.on_boxes, oracle.strategy.feedback.shows_group
    fresh = not boxed and proof["fresh"]
    legend = ROUNDS, *[FRESH] * fresh, *[TWINS] * boxed, *[UNSEEN] * (not shows_group)
    return Tree(Branch(text, partial(oracle.moves, *start)), legend)


def mixed(claim: Json, proof: Json) -> Tree:
    nodes = proof["nodes"]

    def weight(index: int) -> Fraction:
        return sum((Fraction(share) for _, share in nodes[index]["weights"]), Fraction(0))

    def moves(index: int, names: Names) -> list[Branch]:
        def reply(edge: Json) -> Branch:
            chance = weight(edge["next"]) / weight(index)
            text = f"return {names.reply(edge)}" + f" with probability {chance}" * (chance != 1)
            return Branch(text, partial(moves, edge["next"], names.past(edge)))

        def move(each: Json) -> Branch:
            replies = list(map(reply, each["replies"]))
            text = f"against {names.of(each['committee']) if each['committee'] else 'any proposal'}"
            if len(replies) == 1:
                return replies[0]._replace(text=f"{text}: {replies[0].text}")
            return Branch(text, lambda: replies)

        return [move(each) for each in nodes[index]["moves"] if each["replies"]]

    text = f"a random oracle for {counted(claim['n'], 'voter')}"
    legend = *[FRESH] * (claim["m"] is None), CHANCES
    return Tree(Branch(text, partial(moves, 0, Names())), legend)


def play(claim: Json, proof: Json) -> Tree:
    rounds = [
        Branch(f"{braced(played['committee'])} is rejected with {Names().reply(played)}")
        for played in proof["rounds"]
    ]
    return Tree(Branch(f"on the ballots {Names().ballots(proof['profile'])}", lambda: rounds))
