"""Potentials in floats, each with the reason why it holds, and their rounding to a proof."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import floor
from typing import Any

import numpy as np

from checker.encodings.long_plays.round_lp import Floats
from checker.verify.potential import Node, ceilings, patterns_after

TOP, SCALE = 10**9, 10**7  # What a potential of 1 and a weight of 1 become in the proof.
PRUNE_EVERY = 20

Labels = tuple[int, ...]
Seats = tuple[int, ...]  # New seat i is filled from old seat seats[i].


@dataclass(frozen=True)
class Swap:
    seats: Seats
    successor: "Potential"
    weight: float


@dataclass(frozen=True)
class Reply:
    multipliers: Floats
    swaps: list[Swap]


@dataclass(frozen=True, eq=False)
class Potential:
    labels: Labels
    values: Floats
    replies: list[Reply]


class Family:
    """The useful potentials for some labels, in every order of the equally labelled seats."""

    def __init__(self, labels: Labels) -> None:
        k = len(labels)
        self._orders = {
            order: patterns_after(order)[: 1 << k]
            for order in permutations(range(k))
            if all(labels[old] == label for old, label in zip(order, labels, strict=True))
        }
        self._entries: list[tuple[Potential, Seats]] = []
        self._rows = np.empty((0, 1 << k))
        self._samples: list[Floats] = []

    @property
    def additions(self) -> int:
        return len(self._samples)

    def value(self, electorate: Floats) -> float:
        """The greatest mean of a potential, or 0 if none is positive."""
        return float((self._rows @ electorate).max(initial=0))

    def best(self, electorate: Floats) -> tuple[Potential, Seats, Floats]:
        """The potential with the greatest mean, its order of the seats, and its values in ours."""
        row = (self._rows @ electorate).argmax()
        return *self._entries[row], self._rows[row]

    def add(self, potential: Potential, electorate: Floats) -> None:
        """Keep a potential that is the best one for this electorate."""
        rows = potential.values[list(self._orders.values())]
        distinct = list({row.tobytes(): i for i, row in enumerate(rows)}.values())
        orders = list(self._orders)
        self._entries += [(potential, orders[i]) for i in distinct]
        self._rows = np.vstack([self._rows, rows[distinct]])
        self._samples.append(electorate)
        if len(self._samples) % PRUNE_EVERY == 0:
            useful = {self.best(sample)[0] for sample in self._samples}
            kept = [i for i, (entry, _) in enumerate(self._entries) if entry in useful]
            self._entries, self._rows = [self._entries[i] for i in kept], self._rows[kept]


def exact_proof(root: Potential, growth: Fraction, rejections: int) -> dict[str, Any] | None:
    """Round the reasons, and give each node the greatest potential that they then allow.

    None if that leaves the root too low for this bound.
    """
    number: dict[Potential, int] = {}
    nodes: list[Node] = []
    entries = []
    for potential in _successors_first(root):
        labels = list(potential.labels)
        replies = [_rounded(reply, number, growth) for reply in potential.replies]
        allowed = [
            ceilings(labels, level, reply, nodes, SCALE) for level, reply in enumerate(replies, 1)
        ]
        values = [min(TOP, *column) for column in zip(*allowed, strict=True)]
        number[potential] = len(nodes)
        nodes.append(Node(labels, values))
        entries.append({"labels": labels, "potential": values, "replies": replies})

    # A root that is higher than needed would prove another bound than the one asked for.
    start, top = nodes[-1].potential, max(max(node.potential) for node in nodes)
    start[0] = min(start[0], floor(top / growth**rejections))
    if start[0] * growth ** (rejections + 1) <= top:
        return None
    return {"method": "potential", "growth": str(growth), "scale": SCALE, "nodes": entries}


def _successors_first(root: Potential) -> list[Potential]:
    ordered: dict[Potential, None] = {}
    stack = [root]
    while stack:
        successors = (swap.successor for reply in stack[-1].replies for swap in reply.swaps)
        if waiting := [successor for successor in successors if successor not in ordered]:
            stack += waiting
        else:
            ordered[stack.pop()] = None
    return list(ordered)


def _rounded(reply: Reply, number: dict[Potential, int], growth: Fraction) -> dict[str, Any]:
    weights = [floor(swap.weight * SCALE) for swap in reply.swaps]
    if (excess := growth * sum(weights) / SCALE) > 1:
        weights = [floor(weight / excess) for weight in weights]
    swaps = [
        {"seats": list(swap.seats), "next": number[swap.successor], "weight": weight}
        for swap, weight in zip(reply.swaps, weights, strict=True)
    ]
    return {"multipliers": [round(z * TOP) for z in reply.multipliers.tolist()], "swaps": swaps}
