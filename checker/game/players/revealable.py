"""The profiles that an oracle may still reveal at each node of its proof.

They are found as in the verifier, from the leaves up, but for all the nodes of one height at once.
"""

from collections import defaultdict
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from checker.game.problem import Json
from checker.rules.masks import Ballots, mask_of

Rows = NDArray[np.uint64]


def _names(moves: list[Json], what: str, size: int) -> NDArray[np.uint8]:
    """[move, our name]: the name in the node that the move leads to."""
    same = list(range(size))
    listed = (move["rename"].get(what) or same if "rename" in move else same for move in moves)
    flat = np.fromiter(chain.from_iterable(names[:size] for names in listed), np.uint8)
    return flat.reshape(len(moves), size)


class Revealable:
    """For a verified proof. The ballots of anonymous voters are sorted, except at a leaf."""

    def __init__(self, nodes: list[Json], n: int, anonymous: bool) -> None:
        self.n, self.anonymous = n, anonymous
        self.rows: Rows = np.zeros((0, n), np.uint64)
        self.starts, self.sizes = np.zeros((2, len(nodes)), np.int64)
        heights: list[int] = []
        layers: dict[tuple[int, int], list[int]] = defaultdict(list)
        for index, node in enumerate(nodes):
            heights.append(max([1 + heights[m["next"]] for m in node.get("moves", ())], default=0))
            layers[heights[-1], node["known"]].append(index)
        for (height, known), layer in sorted(layers.items()):
            if height:
                moves = [nodes[index]["moves"] for index in layer]
                self._add_inner(np.repeat(layer, list(map(len, moves))), [*chain(*moves)], known)
            else:
                leaves = [list(map(mask_of, nodes[index]["profile"])) for index in layer]
                self._add(np.array(layer), np.array(leaves, np.uint64))

    def at(self, index: int) -> list[Ballots]:
        """Cut down to the node's candidates."""
        start = self.starts[index]
        return list(map(tuple, self.rows[start : start + self.sizes[index]].tolist()))

    def _add_inner(self, owners: NDArray[np.int64], moves: list[Json], known: int) -> None:
        children = np.array([move["next"] for move in moves])
        sizes = self.sizes[children]
        move = np.repeat(np.arange(len(moves)), sizes)
        places = np.arange(len(move)) + (self.starts[children] - sizes.cumsum() + sizes)[move]
        theirs = self.rows[places[:, None], _names(moves, "voters", self.n)[move]]
        ours = np.zeros_like(theirs)
        for candidate, names in enumerate(_names(moves, "candidates", known).T):
            ours |= (theirs >> names[move, None] & 1) << candidate
        if self.anonymous:
            ours.sort()
        self._add(owners[move], ours)

    def _add(self, owners: NDArray[np.int64], rows: Rows) -> None:
        order = np.lexsort((*rows.T, owners))
        owners, rows, new = owners[order], rows[order], np.ones(len(order), bool)
        new[1:] = (owners[1:] != owners[:-1]) | (rows[1:] != rows[:-1]).any(axis=1)
        nodes, starts, sizes = np.unique(owners[new], return_index=True, return_counts=True)
        self.starts[nodes], self.sizes[nodes] = len(self.rows) + starts, sizes
        self.rows = np.concatenate([self.rows, rows[new]])
