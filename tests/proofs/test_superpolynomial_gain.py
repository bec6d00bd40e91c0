"""Lemmas 3 and 4 of docs/proofs/superpolynomial.md, on small graphs.

Nodes count from 0. A graph is a 0/1 matrix whose entry [v, u] says that u is in W_v.
"""

from itertools import product
from math import comb, log

import numpy as np
import pytest

ROUNDING = 1e-10


class Weighted:
    """A proposal graph with a distribution y on its rounds, and the quantities of Section 3."""

    def __init__(self, k, proposals, weights):
        self.k, self.size = k, k + len(proposals)
        self.edges = np.zeros((self.size, self.size))
        for s, proposal in enumerate(proposals, start=k):
            assert len(set(proposal)) == k and max(proposal) < s
            self.edges[s, list(proposal)] = 1
        self.y = np.concatenate([np.zeros(k), weights]) / np.sum(weights)
        self.c = self.y @ self.edges / k
        self.together = self.edges.T @ (self.y[:, None] * self.edges)
        self.excess = self.edges * (self.y[:, None] - 2 * self.together / k)
        self.d1 = np.abs(self.y - self.c).sum()
        self.d2 = np.maximum(self.excess, 0).sum() / k
        self.edge_chance = self.edges * self.y[:, None] / k
        self.brief = self.together < 0.45 * k * self.y[:, None]


def random_deletion(k, rounds, seed):
    rng = np.random.default_rng(seed)
    proposals = [list(range(k))]
    for s in range(k, k + rounds - 1):
        proposals.append([*rng.permutation(proposals[-1])[1:], s])
    return Weighted(k, proposals, rng.uniform(0.1, 1, rounds))


def every_deletion(k, depth):
    """The tree of all deletions, with the same weight at each depth."""
    proposals, weights = [list(range(k))], [1]
    for parent in range(sum(k**d for d in range(depth))):
        for gone in proposals[parent]:
            proposals.append([u for u in proposals[parent] if u != gone] + [k + parent])
            weights.append(weights[parent] / k)
    return Weighted(k, proposals, weights)


def oldest_out_but_one(k, rounds, decay):
    """Node 0 never leaves. With decay near 1 − 2/k its edges are only just not brief."""
    proposals = [[0, *range(s - k + 1, s)] for s in range(k, k + rounds)]
    return Weighted(k, proposals, decay ** np.arange(rounds))


@pytest.fixture(scope="module")
def graphs():
    return [
        *(random_deletion(k, 60, seed=k) for k in (2, 3, 5, 12)),
        every_deletion(2, depth=6),
        every_deletion(3, depth=4),
        *(oldest_out_but_one(20, 150, decay) for decay in (0.85, 0.92, 1.0)),
    ]


def entropy(distribution):
    return -sum(chance * log(chance) for chance in distribution if chance)


def test_the_counts_over_edges(graphs):
    for graph in graphs:
        k = graph.k
        assert graph.c.sum() == pytest.approx(1) == graph.edge_chance.sum()
        assert (graph.edges * graph.together).sum() <= k * (k - 1) / 2 + ROUNDING
        later = np.triu(np.ones_like(graph.edges), 1) @ (k * graph.edge_chance)
        assert (graph.edges * (graph.together - later)).max() <= ROUNDING
        assert graph.edge_chance[graph.brief].sum() <= 10 * graph.d2


def test_the_entropy_bound_given_each_member(graphs):
    bounds = []
    for graph in graphs:
        total = 0
        for u in np.flatnonzero(graph.c):
            rounds = np.flatnonzero(graph.edge_chance[:, u])
            chances = graph.edge_chance[rounds, u] / graph.c[u]
            mean = chances @ np.log(graph.y[rounds] / graph.c[u])
            delta = chances @ graph.brief[rounds, u]  # Positive: the last edge is brief.
            bounds.append(-0.2 + delta * (1 + log(graph.k / delta)))
            assert mean <= bounds[-1]
            total += graph.c[u] * mean
        assert total == pytest.approx(entropy(graph.c) - entropy(graph.y))
    assert min(bounds) < 0  # Some case is in the range that the proof uses.


def test_every_graph_is_unbalanced(graphs):
    for graph in graphs:
        assert graph.d1 + graph.d2 >= 1 / (400 * log(graph.size))


def test_the_numbers_in_the_entropy_argument():
    assert log(1 / 0.45) < 0.8
    assert (2 + log(40)) / 40 < 0.15
    assert 1 / 800 + entropy([1 / 800, 799 / 800]) < 0.02


class Tilted:
    """All tilted types of a pattern. Gains come from the satisfactions, not from the integral."""

    def __init__(self, graph, q, p, signs, switches):
        self.graph, self.q, self.p, k = graph, q, p, graph.k
        self.keen = np.array(list(product([0, 1], repeat=graph.size)))
        self.shares = np.where(self.keen, 1 / k, 1 - 1 / k).prod(axis=1)
        self.h = signs - (self.keen - 1 / k) @ switches.T

    def types(self, b):
        return self.q * np.exp(b * self.h) + self.p * self.keen

    def phi(self, b):
        x, k, total = self.types(b), self.graph.k, 0
        for s in np.flatnonzero(self.graph.y):
            satisfaction = np.zeros((k + 1, len(x)), dtype=x.dtype)
            satisfaction[0] = 1
            for t in np.flatnonzero(self.graph.edges[s]):
                satisfaction += x[:, t] * (np.roll(satisfaction, 1, axis=0) - satisfaction)
            gains = x[:, s] * (satisfaction / np.arange(1, k + 2)[:, None]).sum(axis=0)
            total += self.graph.y[s] * (self.shares * gains).sum()
        return total

    def slope(self, b):
        """An imaginary step gives the derivative without subtracting close numbers."""
        return self.phi(b + 1e-20j).imag / 1e-20


def slope_constants(k, q, p):
    """P₀, P₁ and P₂, then C₁ and C₂."""
    w = q + p / k
    masses = [comb(k + 1, j) * w**j * (1 - w) ** (k + 1 - j) for j in range(3)]
    return 1 - np.cumsum(masses), q / ((k + 1) * w), q * p * (k - 1) / (k**2 * (k + 1) * w**2)


def random_pattern(graph, seed):
    rng = np.random.default_rng(seed)
    return rng.choice([-1, 1], graph.size), graph.edges * (rng.random(graph.edges.shape) < 0.7)


TILTS = pytest.mark.parametrize(
    ("k", "rounds", "q", "p"),
    [(2, 6, 0.3, 0.4), (3, 6, 0.02, 0.05), (4, 6, 0.2, 0.6), (8, 4, 0.45, 0.1)],
)


@TILTS
def test_the_formulas_for_the_start_and_the_slope(k, rounds, q, p):
    graph = random_deletion(k, rounds, seed=k)
    signs, switches = random_pattern(graph, seed=k)
    tilted = Tilted(graph, q, p, signs, switches)
    (p0, p1, p2), c1, c2 = slope_constants(k, q, p)
    nodes = signs @ (graph.y * p0 - graph.c * p1)
    edges = (switches * (graph.y[:, None] * p1 - 2 * graph.together * p2 / (k - 1))).sum()
    assert tilted.phi(0) == pytest.approx((1 - (1 - q - p / k) ** (k + 1)) / (k + 1), rel=ROUNDING)
    assert tilted.slope(0) == pytest.approx(c1 * nodes + c2 * edges / k, rel=ROUNDING)
    assert c2 <= c1 <= 1 / k


@pytest.mark.parametrize(("k", "rounds"), [(7, 5), (8, 4), (9, 3)])
def test_the_chosen_pattern_gains(k, rounds):
    graph, q, p = random_deletion(k, rounds, seed=k), 0.45, 0.1
    tilted = Tilted(graph, q, p, np.where(graph.y >= graph.c, 1, -1), graph.excess > 0)
    tails, c1, c2 = slope_constants(k, q, p)
    tau = 1 - tails[2]
    assert tilted.slope(0) >= c1 * (graph.d1 - 2 * tau) + c2 * (graph.d2 - 1 / k - tau) > 0


@TILTS
def test_the_moments_and_the_curvature(k, rounds, q, p):
    graph = random_deletion(k, rounds, seed=k)
    tilted = Tilted(graph, q, p, *random_pattern(graph, seed=k))
    assert tilted.h.max() <= 2 + ROUNDING and (tilted.shares @ tilted.h**2).max() <= 2
    x = tilted.types(1 / 3)
    assert (x <= 2 * q + p * tilted.keen).all() and (tilted.shares @ x).max() <= 3 * q
    assert np.triu(x.T @ (tilted.shares[:, None] * x), 1).max() <= 9 * q**2
    steps = np.linspace(0, 1 / 3, 4)
    curvature = np.diff([tilted.slope(b) for b in steps]) / np.diff(steps)
    assert np.abs(curvature).max() <= 4 * q + 28 * k * q**2 + 24 * k**2 * q**3
