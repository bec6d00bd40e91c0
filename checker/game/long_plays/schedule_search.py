"""Prove a bound for a learner that evicts seats in a fixed order (docs/proofs/schedule.md)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from checker.game.long_plays import kernels
from checker.game.long_plays.evictions import choose_evictions
from checker.game.long_plays.kernels import MAX_MULTIPLIER, Floats, Ints, Layers, Weights
from checker.verify.schedule import CaseGraph

SWEEPS = 10  # Between one batch of splits and the next.
MOMENTUM, MAX_DRIFT = 0.8, 0.5
SPLIT_SHARE = 0.1  # Of all nodes, in one batch.
MIN_FLOW = 1e-9  # A node with less of the whole weight is not worth splitting.
PRECISION = 20  # Multipliers are rounded to multiples of its inverse.


def find_schedule(k: int, rejections: int, tick: Callable[[], None]) -> dict[str, Any] | None:
    """A `schedule` proof that candidate-only EJR+ takes at most this many rejections.

    None if the search finds none, as always for k > 5. `tick` is called often, and may raise.
    """
    evict = choose_evictions(k, rejections + 1, tick)
    return None if evict is None else prove_schedule(k, evict, tick)


def prove_schedule(k: int, evict: list[int], tick: Callable[[], None]) -> dict[str, Any] | None:
    """A proof that no electorate rejects in all of these rounds, or None if none is found."""
    graph = CaseGraph(k, len(evict))
    splits: list[list[Any]] = []
    y, drift = np.zeros(len(graph.levels)), np.zeros(len(graph.levels))
    parity = idle = 0
    while idle < 2:
        layers, edges = _in_layers(k, evict, graph)
        y[edges], drift[edges], flows = _balance(layers, y[edges], drift[edges], tick)
        multipliers = np.rint(y * PRECISION).astype(np.int64)
        if kernels.best_earnings(layers, multipliers[edges]) < 0:
            fields = {"evict": evict, "splits": splits, "multipliers": multipliers.tolist()}
            return {"method": "schedule", **fields}

        # Neighbours are never split in one batch, since each would change the other's edges.
        batch = _best_splits(graph, parity, flows, edges.argsort(), tick)
        copied: list[int] = []
        for number, side, moved in batch:
            copied += sorted(graph.nodes[number].edges[_opposite(side)])
            if len(y) + len(copied) > graph.most_edges:
                return None
            graph.split(number, side, moved)
            splits.append([number, side, moved])
        y, drift = np.append(y, y[copied]), np.append(drift, drift[copied])
        parity, idle = 1 - parity, 0 if batch else idle + 1
    return None


def _opposite(side: str) -> str:
    return "out" if side == "in" else "in"


def _in_layers(k: int, evict: list[int], graph: CaseGraph) -> tuple[Layers, Ints]:
    """The graph as the kernels read it, and the number of the edge at each of their positions."""
    times = np.array([node.time for node in graph.nodes])
    position = times.argsort(kind="stable").argsort()
    source, target = position[graph.ends["out"]], position[graph.ends["in"]]
    edges = source.argsort(kind="stable")
    first_node = np.sort(times).searchsorted(np.arange(len(evict) + 2))
    layers = Layers(
        first_node=first_node,
        first_edge=source[edges].searchsorted(first_node[:-1]),
        source=source[edges],
        target=target[edges],
        level=np.array(graph.levels)[edges],
        seat=1 << np.array(evict),
        may_join=(np.bitwise_count(np.arange(1 << k)) < np.arange(k + 1)[:, None]).astype(float),
    )
    return layers, edges


def _balance(
    layers: Layers, y: Floats, drift: Floats, tick: Callable[[], None]
) -> tuple[Floats, Floats, dict[str, Floats]]:
    """Lower the weight of all walks. Returns the multipliers, their last change, and the flows."""
    nodes, patterns, rounds = layers.first_node[-1], layers.may_join.shape[1], len(layers.seat)
    before, after = (Weights(np.zeros((nodes, patterns)), np.zeros(nodes)) for _ in range(2))
    before.share[0, 0] = after.share[-1] = 1

    def sweep(forward: bool, adjust: bool) -> None:
        tick()
        for time in range(rounds) if forward else reversed(range(rounds)):
            if adjust:
                kernels.balance(layers, time, y, before, after)
            kernels.carry(layers, time, y, before if forward else after, forward)

    for _ in range(SWEEPS):
        previous = y
        y = (y + MOMENTUM * drift.clip(-MAX_DRIFT, MAX_DRIFT)).clip(0, MAX_MULTIPLIER)
        sweep(forward=False, adjust=False)
        sweep(forward=True, adjust=True)
        sweep(forward=False, adjust=True)
        drift = y - previous
    sweep(forward=True, adjust=False)
    entering, leaving = kernels.flows(layers, y, before, after)
    return y, drift, {"in": entering, "out": leaving}


def _best_splits(
    graph: CaseGraph, parity: int, flows: dict[str, Floats], row: Ints, tick: Callable[[], None]
) -> list[tuple[int, str, list[int]]]:
    """Splits that part the most different voters for each edge that they add."""
    rated = []
    for number, node in enumerate(graph.nodes):
        if node.time % 2 != parity or not all(node.edges.values()):
            continue
        tick()
        options = []
        for side, members in node.edges.items():
            edges = sorted(members)
            flow = flows[side][row[edges]]
            if len(edges) > 1 and flow.sum() > MIN_FLOW:
                difference, part = kernels.bisect(flow)
                rating = difference / (1 + len(node.edges[_opposite(side)]))
                options.append((rating, (number, side, sorted(edges[i] for i in part))))
        if options:
            rated.append(max(options))
    rated = sorted(rated, reverse=True)[: max(4, int(SPLIT_SHARE * len(graph.nodes)))]
    return [split for rating, split in rated if rating > rated[0][0] / 100]
