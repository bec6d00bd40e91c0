"""Write a strategy as the proof of a certificate (docs/certificates.md)."""

import json
from typing import Any

from checker.encodings.covering import used_rounds
from checker.encodings.history import History, Refutation, Round, Split, members
from checker.game.position import Game
from checker.game.problem import Json
from checker.game.strategy import Edge, LearnerNode, OracleNode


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
    by_text: dict[str, int] = {}  # Workers find many small strategies more than once.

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
            indices[node] = by_text.setdefault(json.dumps(written), len(nodes))
            if indices[node] == len(nodes):
                nodes.append(written)
        return indices[node]

    write(root)
    return {"method": "oracle", "fresh": game.m is None, "nodes": nodes}


def refutation_proof(refutation: Refutation, history: History) -> Json:
    rounds, ordered = sorted(used_rounds(refutation)), sorted(set(history))

    def case(part: Refutation) -> Json:
        if isinstance(part, Split):
            cases = [case(part.before), case(part.after)]
            return {"split": rounds.index(part.round), "at": part.at, "cases": cases}
        return {"multipliers": [part.get(round, 0) for round in rounds]}

    return {"rounds": list(map(ordered.index, rounds)), **case(refutation)}


def learner_proof(game: Game, root: LearnerNode) -> Json:
    nodes: list[Json] = []
    indices: dict[tuple[LearnerNode, frozenset[Round]], int] = {}

    def proposal(node: LearnerNode, history: History) -> Json:
        replies = []
        for reply, edge in node.replies:
            later = (*history, reply)
            index = write(edge.node, edge.renaming.history(later) if edge.renaming else later)
            replies.append(_reply(game, reply) | _link(game, edge, index))
        for reply, refutation in node.refuted:
            proof = refutation_proof(refutation, (*history, reply))
            replies.append(_reply(game, reply) | {"refutation": proof})
        return {"propose": members(node.committee), "replies": replies}

    def write(node: LearnerNode, history: History) -> int:
        key = node, frozenset(history)  # The verifier gives each node one history.
        if key not in indices:
            branches = [(fact, write(child, (*history, fact))) for fact, child in node.branches]
            if len(branches) == 2:
                (few, then), (_, otherwise) = branches
                test = {"of": members(few.committee), "below": few.level, "parts": few.voters}
                written = {"test": test, "then": then, "otherwise": otherwise}
            else:
                written = proposal(node, history)
                for probe, otherwise in branches:
                    written |= {"unless": probe.level, "otherwise": otherwise}
            indices[key] = len(nodes)
            nodes.append(written)
        return indices[key]

    write(root, ())
    return {"method": "learner", "nodes": nodes}
