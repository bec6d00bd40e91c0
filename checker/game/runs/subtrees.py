"""A finished subtree as JSON text: what a worker sends back and a checkpoint stores.

Each row is a list that starts with a tag. Nodes are numbered, children first, so that shared ones
are written once. Nothing here is trusted: the verifier checks what is built from it.
"""

import gc
import hashlib
import json
from dataclasses import astuple
from functools import lru_cache
from typing import Any

from checker.encodings.legality.verdict import Refutation, Split, Verdict
from checker.game.runs import version_1
from checker.game.search.base import Outcome, Task
from checker.game.search.strategy import (
    Edge,
    LearnerNode,
    OracleNode,
    ProposalNode,
    ShareTestNode,
)
from checker.game.search.symmetry import Renaming
from checker.rules import Fact, OpenLevel, Rejection, ShareTest, Threat
from checker.rules.facts import Reply

Node = OracleNode | LearnerNode
_FACTS: dict[str, Any] = {
    "rejection": Rejection,
    "open": OpenLevel,
    "test": ShareTest,
    "threat": Threat,
}
_TAGS = {kind: tag for tag, kind in _FACTS.items()}
_fields = lru_cache(64)(astuple)


def name(task: Task) -> str:
    """The same for the same subtree. A position's first field fixes it; the rest only guides."""
    fields = _fields(task.game), task.position[0], task.rejections, task.width
    return hashlib.sha256(json.dumps(fields).encode()).hexdigest()


def _write_fact(fact: Fact) -> list[Any]:
    return [_TAGS[type(fact)], *fact]


def _read_fact(fields: list[Any]) -> Any:
    return _FACTS[fields[0]](*fields[1:])


def _write_refutation(refutation: Refutation) -> list[Any]:
    if isinstance(refutation, Split):
        fact, at, *cases = refutation
        return ["split", _write_fact(fact), at, *map(_write_refutation, cases)]
    return ["farkas", *([_write_fact(fact), y] for fact, y in refutation.items())]


def _read_refutation(fields: list[Any]) -> Refutation:
    if fields[0] == "split":
        return Split(_read_fact(fields[1]), fields[2], *map(_read_refutation, fields[3:]))
    return {_read_fact(fact): multiplier for fact, multiplier in fields[1:]}


def dumps(outcome: Outcome) -> str:
    rows: list[list[Any]] = []
    numbers: dict[Node, int] = {}

    def edges(pairs: tuple[tuple[Any, Edge[Any]], ...]) -> list[Any]:
        return [[label, number(edge.node), edge.renaming] for label, edge in pairs]

    def row_of(node: Node) -> list[Any]:
        if isinstance(node, OracleNode):
            profiles = sorted(node.profiles) if node is outcome or not node.moves else []
            return ["answer", node.known, node.forced, profiles, edges(node.moves)]
        if isinstance(node, ShareTestNode):
            return ["test", node.test, node.worst, number(node.then), number(node.otherwise)]
        refuted = [[rejection, _write_refutation(why)] for rejection, why in node.refuted]
        guard = node.guard and [node.guard[0], number(node.guard[1])]
        tag = "look ahead" if node.guard and isinstance(node.guard[0], Threat) else "propose"
        return [tag, node.committee, node.worst, edges(node.followed), refuted, guard]

    def number(node: Node) -> int:
        if node not in numbers:
            rows.append(row_of(node))
            numbers[node] = len(rows) - 1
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
        return _read(version_1.migrated(json.loads(text)))
    finally:
        if collecting:
            gc.enable()


def _read(rows: list[Any]) -> Outcome:
    nodes: list[Any] = []

    def edges(record: Any, written: list[Any]) -> tuple[tuple[Any, Edge[Any]], ...]:
        return tuple(
            (record(*label), Edge(nodes[number], names and Renaming(*map(tuple, names))))
            for label, number, names in written
        )

    for tag, *fields in rows:
        if tag == "answer":
            known, forced, profiles, moves = fields
            profiles = frozenset(map(tuple, profiles))
            nodes.append(OracleNode(known, forced, profiles, edges(Reply, moves)))
        elif tag == "test":
            test, worst, then, otherwise = fields
            nodes.append(ShareTestNode(ShareTest(*test), worst, nodes[then], nodes[otherwise]))
        elif tag in ("propose", "look ahead"):
            committee, worst, followed, refuted, guard = fields
            refuted = tuple((Rejection(*each), _read_refutation(why)) for each, why in refuted)
            reading = OpenLevel if tag == "propose" else Threat
            guard = guard and (reading(*guard[0]), nodes[guard[1]])
            nodes.append(ProposalNode(committee, worst, edges(Rejection, followed), refuted, guard))
        else:
            ballots, shares, kinds = map(tuple, fields)
            nodes.append(Verdict(ballots, shares, kinds))
    return nodes[-1] if nodes else None
