"""A learner that evicts seats in a fixed order, at every n and m (docs/proofs/schedule.md)."""

from dataclasses import dataclass, field
from typing import Any

from checker.verify.claim import Claim, integer, limit, require

MAX_SEATS, MAX_ROUNDS = 8, 200
MAX_STEPS = 2**24  # Edges times patterns.
MAX_MULTIPLIER = 10**18


@dataclass
class Node:
    """The moment after `time` rejections. Its edges are given by their numbers."""

    time: int
    edges: dict[str, set[int]] = field(default_factory=lambda: {"in": set(), "out": set()})


class CaseGraph:
    """Every sequence of levels labels one path from node 0 to node `rounds`."""

    def __init__(self, k: int, rounds: int) -> None:
        self.most_edges = MAX_STEPS >> k
        self.nodes = [Node(time) for time in range(rounds + 1)]
        self.levels: list[int] = []
        self.ends: dict[str, list[int]] = {"in": [], "out": []}  # The node an edge enters, leaves.
        for time in range(rounds):
            for level in range(1, k + 1):
                self._add(level, {"out": time, "in": time + 1})

    def split(self, number: int, side: str, moved: list[int]) -> None:
        """A twin takes these edges on one side of the node, and copies all on the other."""
        node, twin = self.nodes[number], len(self.nodes)
        self.nodes.append(Node(node.time))
        for edge in moved:
            require(type(edge) is int and edge in node.edges[side], "a split moves a wrong edge")
            node.edges[side].remove(edge)
            self.nodes[twin].edges[side].add(edge)
            self.ends[side][edge] = twin
        require(moved and node.edges[side], "a split must leave an edge to each twin")
        other = "out" if side == "in" else "in"
        for edge in sorted(node.edges[other]):
            self._add(self.levels[edge], {side: self.ends[side][edge], other: twin})

    def _add(self, level: int, ends: dict[str, int]) -> None:
        for side, number in ends.items():
            self.nodes[number].edges[side].add(len(self.levels))
            self.ends[side].append(number)
        self.levels.append(level)
        limit(len(self.levels), self.most_edges, "edges at this k")


def case_graph(k: int, rounds: int, splits: Any) -> CaseGraph:
    graph = CaseGraph(k, rounds)
    for number, side, moved in splits:
        integer(number, 1, len(graph.nodes) - 1)
        require(number != rounds, "the last node cannot be split")
        require(side in ("in", "out"), "a split is on the side in or out")
        graph.split(number, side, moved)
    return graph


def best_earnings(k: int, evict: list[int], graph: CaseGraph, multipliers: list[int]) -> int:
    """The most that one voter can earn on any path, by joining witness groups or not."""
    patterns = range(1 << k)
    earned = {0: [0 for _ in patterns]}  # By node, then by the seats that the voter holds.
    for number in sorted(range(len(graph.nodes)), key=lambda v: graph.nodes[v].time)[:-1]:
        node, before = graph.nodes[number], earned.pop(number)
        seat = 1 << evict[node.time]
        for edge in node.edges["out"]:
            level, y, target = graph.levels[edge], multipliers[edge], graph.ends["in"][edge]
            outside, inside = -level * y, (k - level) * y
            # Any start is sound, as the steps below raise it to every sum that a voter can have.
            after = earned.setdefault(target, [min(before) + outside for _ in patterns])
            for held, total in enumerate(before):
                if total + outside > after[held & ~seat]:
                    after[held & ~seat] = total + outside
                if held.bit_count() < level and total + inside > after[held | seat]:
                    after[held | seat] = total + inside
    return max(earned[len(evict)])


def check_schedule(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper", "a schedule proves only an upper bound")
    require(claim.quota == "hare", "a schedule needs the Hare quota")
    limit(claim.k, MAX_SEATS, "seats in a schedule")
    evict = [integer(seat, 0, claim.k - 1) for seat in proof["evict"]]
    limit(len(evict), MAX_ROUNDS, "rounds in a schedule")
    require(evict, "a schedule needs a round")
    require(claim.value == len(evict) - 1, f"the schedule gives {len(evict) - 1}, not the value")
    graph = case_graph(claim.k, len(evict), proof["splits"])
    multipliers = [integer(y, 0, MAX_MULTIPLIER) for y in proof["multipliers"]]
    require(len(multipliers) == len(graph.levels), "each edge needs one multiplier")
    best = best_earnings(claim.k, evict, graph, multipliers)
    require(best < 0, "a voter can avoid a loss, so the last rejection is not ruled out")
