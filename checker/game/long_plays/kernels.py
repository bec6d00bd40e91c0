"""Compiled passes over a case graph (docs/proofs/schedule.md, "The search").

A *walk* is a path of the graph with one voter's choice, in each round, to join the group or not.
Its weight is the exponential of what the voter earns, in units of k.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.compiled import compiled

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

MAX_MULTIPLIER = 200.0  # Keeps the weights of one node within the range of a float.
OVERSHOOT, MAX_OVERSHOOT = 0.5, 0.15  # Stepping past the best multiplier converges sooner.
TINY = 1e-300


class Layers(NamedTuple):
    """A case graph with its nodes and edges in order of time."""

    first_node: Ints  # By time, with one more entry for the end.
    first_edge: Ints
    source: Ints
    target: Ints
    level: Ints
    seat: Ints  # By round, the bit of the seat that is evicted.
    may_join: Floats  # By level and pattern, 1 or 0.


class Weights(NamedTuple):
    """The walks up to each node, or on from it: exp(log_sum[node]) · share[node, pattern]."""

    share: Floats
    log_sum: Floats


@compiled(error_model="numpy")
def balance(layers: Layers, time: int, y: Floats, before: Weights, after: Weights) -> None:
    """Give each edge of one round the multiplier at which a share ℓ/k of its weight joins."""
    first_edge, source, target, levels = layers[1:5]
    seat, may_join, past, future = layers.seat[time], layers.may_join, before.share, after.share
    k = len(may_join) - 1
    for edge in range(first_edge[time], first_edge[time + 1]):
        u, v, level = source[edge], target[edge], levels[edge]
        inside = outside = TINY
        for x in range(1 << k):
            inside += past[u, x] * may_join[level, x] * future[v, x | seat]
            outside += past[u, x] * future[v, x & ~seat]
        best = np.log(level * outside / ((k - level) * inside))
        overshoot = max(-MAX_OVERSHOOT, min(MAX_OVERSHOOT, OVERSHOOT * (best - y[edge])))
        y[edge] = max(0.0, min(MAX_MULTIPLIER, best + overshoot))


@compiled(error_model="numpy")
def carry(layers: Layers, time: int, y: Floats, weights: Weights, forward: bool) -> None:
    """Extend the walks over one round, forward or backward."""
    first_node, first_edge, source, target, levels = layers[:5]
    seat, may_join, (share, log_sum) = layers.seat[time], layers.may_join, weights
    k, layer = len(may_join) - 1, time + 1 if forward else time
    old, new = (source, target) if forward else (target, source)
    edges = range(first_edge[time], first_edge[time + 1])
    share[first_node[layer] : first_node[layer + 1]] = 0.0
    log_sum[first_node[layer] : first_node[layer + 1]] = -np.inf
    for edge in edges:
        joined = log_sum[old[edge]] + y[edge] * (1 - levels[edge] / k)
        log_sum[new[edge]] = max(log_sum[new[edge]], joined)
    for edge in edges:
        u, v, level = source[edge], target[edge], levels[edge]
        joined = log_sum[old[edge]] + y[edge] * (1 - level / k) - log_sum[new[edge]]
        inside, outside = np.exp(joined), np.exp(joined - y[edge])
        if forward:
            for x in range(1 << k):
                share[v, x & ~seat] += outside * share[u, x]
                share[v, x | seat] += inside * may_join[level, x] * share[u, x]
        else:
            for x in range(1 << k):
                joining = inside * may_join[level, x] * share[v, x | seat]
                share[u, x] += outside * share[v, x & ~seat] + joining
    for node in range(first_node[layer], first_node[layer + 1]):
        total = TINY
        for x in range(1 << k):
            total += share[node, x]
        for x in range(1 << k):
            share[node, x] /= total
        log_sum[node] += np.log(total)


@compiled
def flows(layers: Layers, y: Floats, before: Weights, after: Weights) -> tuple[Floats, Floats]:
    """Each edge's part of the whole weight, by the pattern at its target and at its source."""
    k = len(layers.may_join) - 1
    entering, leaving = np.zeros((len(y), 1 << k)), np.zeros((len(y), 1 << k))
    for time, seat in enumerate(layers.seat):
        for edge in range(layers.first_edge[time], layers.first_edge[time + 1]):
            u, v, level = layers.source[edge], layers.target[edge], layers.level[edge]
            joined = before.log_sum[u] + y[edge] * (1 - level / k) + after.log_sum[v]
            joined = min(joined - before.log_sum[-1], -np.log(TINY))
            inside, outside = np.exp(joined), np.exp(joined - y[edge])
            for x in range(1 << k):
                for end, weight in (
                    (x & ~seat, outside),
                    (x | seat, inside * layers.may_join[level, x]),
                ):
                    flow = weight * before.share[u, x] * after.share[v, end]
                    entering[edge, end] += flow
                    leaving[edge, x] += flow
    return entering, leaving


@compiled
def best_earnings(layers: Layers, multipliers: Ints) -> int:
    """The most that any walk earns, in the verifier's integers."""
    k = len(layers.may_join) - 1
    earned = np.full((layers.first_node[-1], 1 << k), -(2**62))
    earned[0] = 0
    for time, seat in enumerate(layers.seat):
        for edge in range(layers.first_edge[time], layers.first_edge[time + 1]):
            u, v, level = layers.source[edge], layers.target[edge], layers.level[edge]
            for x in range(1 << k):
                outside = earned[u, x] - level * multipliers[edge]
                earned[v, x & ~seat] = max(earned[v, x & ~seat], outside)
                if layers.may_join[level, x]:
                    earned[v, x | seat] = max(earned[v, x | seat], outside + k * multipliers[edge])
    return int(earned[-1].max())


@compiled(error_model="numpy")
def bisect(flow: Floats) -> tuple[float, Ints]:
    """Part the rows in two whose patterns differ most: Pearson's χ², and the rows of one part."""
    mass, pooled = flow.sum(axis=1) + TINY, flow.sum(axis=0) + TINY
    whole = mass.sum()
    excess = (flow - np.outer(mass, pooled / whole)) / np.sqrt(pooled)
    axis = excess[((excess * excess).sum(axis=1) / mass).argmax()]
    for _ in range(3):  # Power iteration, towards the direction in which the rows spread most.
        position = (excess * axis).sum(axis=1) / mass
        axis = (excess * position.reshape(-1, 1)).sum(axis=0)
        axis /= np.sqrt((axis * axis).sum()) + TINY
    order = position.argsort()
    best, size, part_mass, part_excess = 0.0, 0, 0.0, np.zeros(len(pooled))
    for count in range(1, len(order)):
        part_mass += mass[order[count - 1]]
        part_excess += excess[order[count - 1]]
        rest_mass = max(whole - part_mass, 1e-9 * whole)
        difference = (part_excess * part_excess).sum() * whole**2 / (part_mass * rest_mass)
        if difference > best:
            best, size = difference, count
    return best, order[:size]
