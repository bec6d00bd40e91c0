"""The oracle strategies found so far for one number of rejections, ready to serve again."""

import numpy as np

from checker.game.search.few_candidates.matching import first_fit, slack
from checker.game.search.few_candidates.node import BoxNode
from checker.game.search.few_candidates.tables import Ints, Tables
from checker.game.search.strategy import Edge
from checker.game.search.symmetry import Renaming

PATIENCE = 40  # Passing over a strategy that would have served only costs a search.


class Library:
    def __init__(self, tables: Tables, m: int, orders: Ints) -> None:
        """`orders` lists the permutations of the voters."""
        self.tables, self.m, self.orders = tables, m, orders
        self.nodes: list[BoxNode] = []
        self.boxes = np.zeros((0, orders.shape[1], 2), np.int64)
        self.slacks = np.zeros(0, np.int64)
        self.spans = np.zeros((0, 3), np.int64)  # Start, stop and node; the last used comes first.

    def add(self, node: BoxNode) -> None:
        span = [len(self.boxes), len(self.boxes) + len(node.boxes), len(self.nodes)]
        self.spans = np.concatenate([[span], self.spans])
        self.boxes = np.concatenate([self.boxes, node.boxes])
        self.slacks = np.concatenate([self.slacks, slack(self.tables.size, node.boxes)])
        self.nodes.append(node)

    def find(self, boxes: Ints) -> Edge[BoxNode] | None:
        """A strategy that relies only on profiles in these boxes, once it is renamed."""
        reordered = boxes.take(self.orders, axis=1)  # Box, order, voter, side.
        if self.tables.anonymous:
            return self._fit(reordered.reshape(-1, *boxes.shape[1:]), ())
        for number, order in enumerate(self.orders):
            if edge := self._fit(reordered[:, number].copy(), tuple(order.argsort().tolist())):
                return edge
        return None

    def _fit(self, boxes: Ints, voters: tuple[int, ...]) -> Edge[BoxNode] | None:
        names = np.empty(self.m, np.int64)
        row = first_fit(
            self.tables.size, self.boxes, self.slacks, self.spans, boxes, names, PATIENCE
        )
        if row < 0:
            return None
        span = self.spans[row].copy()
        self.spans[1 : row + 1] = self.spans[:row]
        self.spans[0] = span
        return Edge(self.nodes[span[2]], Renaming(tuple(names.tolist()), voters))
