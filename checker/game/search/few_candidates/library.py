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
        reordered, anonymous = boxes.take(self.orders, axis=1), self.tables.anonymous
        # Hidden voters may be reordered box by box, and named ones only in all boxes at once.
        ours = reordered.reshape(1, -1, *boxes.shape[1:]) if anonymous else reordered.swapaxes(0, 1)
        stored, names = (self.boxes, self.slacks, self.spans), np.empty(self.m, np.int64)
        row, order = first_fit(self.tables.size, *stored, ours.copy(), names, PATIENCE)
        if row < 0:
            return None
        span = self.spans[row].copy()
        self.spans[1 : row + 1] = self.spans[:row]
        self.spans[0] = span
        voters = () if anonymous else tuple(self.orders[order].argsort().tolist())
        return Edge(self.nodes[span[2]], Renaming(tuple(names.tolist()), voters))
