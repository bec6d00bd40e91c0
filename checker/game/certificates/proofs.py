"""Write a strategy as the proof of a certificate (docs/certificates.md)."""

from functools import lru_cache
from typing import Any

from checker.encodings.legality.verdict import Refutation, Split, facts_used
from checker.game.certificates.box_proofs import box_oracle_proof
from checker.game.problem import Json
from checker.game.search.few_candidates.node import BoxNode
from checker.game.search.game import Game
from checker.game.search.strategy import Edge, LearnerNode, OracleNode, ProposalNode, ShareTestNode
from checker.rules import Fact, History, OpenLevel, Rejection, ShareTest, Threat
from checker.rules.facts import Reply, rejections_in
from checker.rules.masks import members
from checker.verify import facts

_VERIFIER_FACTS: dict[type, Any] = {
    Rejection: facts.Rejection,
    OpenLevel: facts.OpenLevel,
    ShareTest: facts.ShareTest,
    Threat: facts.Threat,
}


def _reply(reply: Reply) -> Json:
    written: Json = {"candidate": reply.candidate}
    if reply.level:
        written["level"] = reply.level
    if reply.group:
        written["voters"] = members(reply.group)
    return written


def _link(game: Game, edge: Edge[Any], index: int) -> Json:
    if edge.renaming is None:
        return {"next": index}
    renaming = {"candidates": list(edge.renaming.candidates)}
    if game.voters:
        renaming["voters"] = list(edge.renaming.voters)
    return {"next": index, "rename": renaming}


def oracle_proof(game: Game, root: OracleNode) -> Json:
    if isinstance(root, BoxNode):
        return box_oracle_proof(root)
    nodes: list[Json] = []
    indices: dict[OracleNode, int] = {}
    by_content: dict[object, int] = {}  # Workers find many small strategies more than once.

    def written(node: OracleNode) -> Json:
        if node.moves:
            moves = [_reply(r) | _link(game, edge, indices[edge.node]) for r, edge in node.moves]
            return {"known": node.known, "moves": moves}
        [ballots] = node.profiles
        leaf = {"known": node.known, "profile": list(map(members, ballots))}
        return leaf | {"staircase": True} if node.forced else leaf

    def index(node: OracleNode) -> int:
        if node not in indices:
            moves = [(reply, index(child), names) for reply, (child, names) in node.moves]
            content = node.known, node.forced, tuple(moves) or node.profiles
            indices[node] = by_content.setdefault(content, len(nodes))
            if indices[node] == len(nodes):
                nodes.append(written(node))
        return indices[node]

    index(root)
    indices.clear()  # The recursive closure would keep both while the proof is verified.
    by_content.clear()
    return {"method": "oracle", "fresh": game.m is None, "nodes": nodes}


@lru_cache(1 << 16)
def _format_order(fact: Fact) -> tuple[int, ...]:
    """The format numbers a history's facts in the verifier's order."""
    return facts.format_order(_VERIFIER_FACTS[type(fact)](*fact))


def refutation_proof(refutation: Refutation, history: History) -> Json:
    ordered, used = sorted(set(history), key=_format_order), facts_used(refutation)
    named = [fact for fact in ordered if fact in used]

    def case(part: Refutation) -> Json:
        if isinstance(part, Split):
            cases = [case(part.before), case(part.after)]
            return {"split": named.index(part.fact), "at": part.at, "cases": cases}
        return {"multipliers": [part.get(fact, 0) for fact in named]}

    return {"rounds": list(map(ordered.index, named)), **case(refutation)}


def learner_proof(game: Game, root: LearnerNode) -> Json:
    nodes: list[Json] = []
    indices: dict[tuple[LearnerNode, frozenset[Fact]], int] = {}

    def share_test(node: ShareTestNode, history: History) -> Json:
        test = node.test
        return {
            "test": {"of": members(test.of), "below": test.below, "parts": test.parts},
            "then": write(node.then, (*history, test)),
            "otherwise": write(node.otherwise, (*history, test._replace(passed=False))),
        }

    def proposal(node: ProposalNode, history: History) -> Json:
        guard, replies = {}, []
        if node.guard:
            fact, otherwise = node.guard
            if isinstance(fact, Threat):
                known = 1 + max(r.candidate for r in rejections_in(history))
                informed = *history, *fact.with_open_levels(game.k, known)
                guard = {"look_ahead": True, "otherwise": write(otherwise, informed)}
            else:
                guard = {"unless": fact.highest, "otherwise": write(otherwise, (*history, fact))}
        for rejection, edge in node.followed:
            later: History = (*history, rejection)
            if edge.renaming:  # Only a learner without readings renames.
                later = edge.renaming.history(rejections_in(later))
            replies.append(_reply(rejection.reply) | _link(game, edge, write(edge.node, later)))
        for rejection, refutation in node.refuted:
            proof = refutation_proof(refutation, (*history, rejection))
            replies.append(_reply(rejection.reply) | {"refutation": proof})
        return {"propose": members(node.committee), "replies": replies} | guard

    def write(node: LearnerNode, history: History) -> int:
        key = node, frozenset(history)  # The verifier gives each node one history.
        if key not in indices:
            if isinstance(node, ShareTestNode):
                nodes.append(share_test(node, history))
            else:
                nodes.append(proposal(node, history))
            indices[key] = len(nodes) - 1
        return indices[key]

    write(root, ())
    if any("look_ahead" in node for node in nodes):
        return {"method": "learner-looking-ahead", "nodes": nodes}
    at_one_n = game.by_shares and isinstance(game.rules.n, int)
    return {"method": "learner-by-shares" if at_one_n else "learner", "nodes": nodes}
