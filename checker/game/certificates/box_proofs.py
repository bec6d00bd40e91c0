"""Write an oracle on boxes as the proof of a certificate (docs/proofs/every-m.md)."""

from checker.game.problem import Json
from checker.game.search.few_candidates.node import BoxNode
from checker.game.search.strategy import Edge
from checker.rules.facts import Reply
from checker.rules.masks import members


def box_oracle_proof(root: BoxNode) -> Json:
    nodes: list[Json] = []
    indices: dict[BoxNode, int] = {}

    def move(reply: Reply, edge: Edge[BoxNode]) -> Json:
        written: Json = {"candidate": reply.candidate, "next": write(edge.node)}
        if reply.level:
            written["level"] = reply.level
        if reply.group:
            written["voters"] = members(reply.group)
        if edge.renaming and not edge.renaming.is_identity():
            lists = edge.renaming._asdict().items()
            written["rename"] = {key: list(names) for key, names in lists if names}
        return written

    def write(node: BoxNode) -> int:
        if node not in indices:
            boxes = [[list(map(members, voter)) for voter in box] for box in node.boxes.tolist()]
            moves = [move(*each) for each in node.moves]
            nodes.append({"boxes": boxes, "moves": moves} if moves else {"boxes": boxes})
            indices[node] = len(nodes) - 1
        return indices[node]

    write(root)
    return {"method": "box-oracle", "nodes": nodes}
