"""A finished subtree as JSON text: what a worker sends back and a checkpoint stores.

Each value is a list that starts with a tag. Nodes are numbered, children first, so that shared
ones are written once. Nothing here is trusted: the verifier checks what is built from it.
"""

import gc
import hashlib
import json
from dataclasses import astuple
from typing import Any

from checker.encodings.history import Refutation, Round, Split, Verdict
from checker.game.searcher import Outcome, Task
from checker.game.strategy import Edge, LearnerNode, OracleNode
from checker.game.symmetry import Renaming

Node = OracleNode | LearnerNode


def name(task: Task) -> str:
    """The same for the same subtree. A position's first field fixes it; the rest only guides."""
    fields = astuple(task.game), task.position[0], task.rejections, task.width
    return hashlib.sha256(json.dumps(fields).encode()).hexdigest()


def _write_refutation(refutation: Refutation) -> list[Any]:
    if isinstance(refutation, Split):
        round, at, *cases = refutation
        return ["split", round, at, *map(_write_refutation, cases)]
    return ["farkas", *refutation.items()]


def _read_refutation(fields: list[Any]) -> Refutation:
    if fields[0] == "split":
        return Split(Round(*fields[1]), fields[2], *map(_read_refutation, fields[3:]))
    return {Round(*round): multiplier for round, multiplier in fields[1:]}


def dumps(outcome: Outcome) -> str:
    rows: list[list[Any]] = []
    numbers: dict[Node, int] = {}

    def edges(pairs: tuple[tuple[Round, Edge[Any]], ...]) -> list[Any]:
        return [[reply, number(edge.node), edge.renaming] for reply, edge in pairs]

    def number(node: Node) -> int:
        if node not in numbers:
            if isinstance(node, OracleNode):
                profiles = sorted(node.profiles) if node is outcome or not node.moves else []
                row = ["oracle", node.known, node.forced, profiles, edges(node.moves)]
            else:
                refuted = [[reply, _write_refutation(why)] for reply, why in node.refuted]
                branches = [[fact, number(child)] for fact, child in node.branches]
                row = [
                    "learner",
                    node.committee,
                    node.worst,
                    edges(node.replies),
                    refuted,
                    branches,
                ]
            numbers[node] = len(rows)
            rows.append(row)
        return numbers[node]

    if isinstance(outcome, Verdict):
        rows.append(["electorate", outcome.ballots, outcome.shares, outcome.kinds])
    elif outcome is not None:
        number(outcome)
    return json.dumps(rows, separators=(",", ":"))


def loads(text: str) -> Outcome:
    # The collector would scan the whole heap many times over, and these nodes form no cycle.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _read(json.loads(text))
    finally:
        if collecting:
            gc.enable()


def _read(rows: list[Any]) -> Outcome:
    nodes: list[Any] = []

    def edges(pairs: list[Any]) -> tuple[tuple[Round, Edge[Any]], ...]:
        return tuple(
            (Round(*reply), Edge(nodes[number], names and Renaming(*map(tuple, names))))
            for reply, number, names in pairs
        )

    for tag, *fields in rows:
        if tag == "oracle":
            known, forced, profiles, moves = fields
            nodes.append(OracleNode(known, forced, frozenset(map(tuple, profiles)), edges(moves)))
        elif tag == "learner":
            committee, worst, replies, refuted, branches = fields
            refuted = tuple((Round(*reply), _read_refutation(why)) for reply, why in refuted)
            branches = tuple((Round(*fact), nodes[number]) for fact, number in branches)
            nodes.append(LearnerNode(committee, worst, edges(replies), refuted, branches))
        else:
            nodes.append(Verdict(*map(tuple, fields)))  # type: ignore[arg-type]
    return nodes[-1] if nodes else None
