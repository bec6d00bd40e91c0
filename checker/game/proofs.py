"""Write a strategy as the proof of a certificate (docs/certificates.md)."""

from typing import Any

from checker.encodings.covering import used_rounds
from checker.encodings.history import PROBE, History, Refutation, Round, Split, members
from checker.game.position import Game
from checker.game.strategy import Edge, LearnerNode, OracleNode

Json = dict[str, Any]


def _reply(game: Game, reply: Round) -> Json:
    written: Json = {"candidate": reply.candidate}
    if game.feedback == "full":
        written["level"] = reply.level
    if game.voters:
        written["voters"] = members(reply.voters)
    return written


def _link(game: Game, edge: Edge[Any], index: int) -> Json:
    if edge.renaming is None:
        return {"next": index}
    renaming = {"candidates": list(edge.renaming.candidates)}
    if game.voters:
        renaming["voters"] = list(edge.renaming.voters)
    return {"next": index, "rename": renaming}


def oracle_proof(game: Game, root: OracleNode) -> Json:
    nodes: list[Json] = []
    indices: dict[OracleNode, int] = {}

    def write(node: OracleNode) -> int:
        if node not in indices:
            written: Json = {"known": node.known}
            if node.moves:
                written["moves"] = [
                    _reply(game, reply) | _link(game, edge, write(edge.node))
                    for reply, edge in node.moves
                ]
            else:
                [ballots] = node.profiles
                written["profile"] = list(map(members, ballots))
                if node.forced:
                    written["staircase"] = True
            indices[node] = len(nodes)
            nodes.append(written)
        return indices[node]

    write(root)
    return {"method": "oracle", "fresh": game.m is None, "nodes": nodes}


def _refutation(refutation: Refutation, history: History) -> Json:
    rounds, ordered = sorted(used_rounds(refutation)), sorted(set(history))

    def case(part: Refutation) -> Json:
        if isinstance(part, Split):
            cases = [case(part.before), case(part.after)]
            return {"split": rounds.index(part.round), "at": part.at, "cases": cases}
        return {"multipliers": [part.get(round, 0) for round in rounds]}

    return {"rounds": list(map(ordered.index, rounds)), **case(refutation)}


def learner_proof(game: Game, root: LearnerNode) -> Json:
    nodes: list[Json] = []
    indices: dict[LearnerNode, int] = {}

    def write(node: LearnerNode, history: History, time: int) -> int:
        if node not in indices:
            replies = []
            for reply, edge in node.replies:
                later = (*history, reply)
                later = edge.renaming.history(later) if edge.renaming else later
                index = write(edge.node, later, time + 1)
                replies.append(_reply(game, reply) | _link(game, edge, index))
            for reply, refutation in node.refuted:
                proof = _refutation(refutation, (*history, reply))
                replies.append(_reply(game, reply) | {"refutation": proof})
            written: Json = {"propose": members(node.committee), "replies": replies}
            if node.otherwise:
                probed = (*history, Round(time, node.committee, PROBE, node.guard))
                written |= {"unless": node.guard, "otherwise": write(node.otherwise, probed, time)}
            indices[node] = len(nodes)
            nodes.append(written)
        return indices[node]

    write(root, (), 0)
    return {"method": "learner", "nodes": nodes}
