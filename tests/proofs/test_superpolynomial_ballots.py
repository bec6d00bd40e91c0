"""Lemmas 1 and 2 of docs/proofs/superpolynomial.md, in exact arithmetic.

Nodes count from 0. A graph is the list of the sets W_s, and starts with k empty ones, the blanks.
"""

import random
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import pytest
from reference.axioms import violations


def record(learner, k, rounds):
    """The proposals, the fresh replies and the proposal graph."""
    proposals, replies, unused = [], [], set(range((k + 1) * rounds))
    graph = [set() for _ in range(k)]
    for _ in range(rounds):
        proposal = set(learner(replies))
        members = {k + t for t, reply in enumerate(replies) if reply in proposal}
        graph.append(members | set(range(k - len(members))))
        unused -= proposal
        proposals.append(proposal)
        replies.append(min(unused))
        unused.remove(replies[-1])
    return proposals, replies, graph


def test_the_example():
    a, b, c, d, e = range(5)
    proposals, replies, _ = record(lambda replies: [a, b, *replies][-2:], k=2, rounds=3)
    assert (proposals, replies) == ([{a, b}, {b, c}, {c, d}], [c, d, e])
    witnesses = [(1, {0}), (1, {1}), (2, {0, 1})]
    for proposal, reply, (level, group) in zip(proposals, replies, witnesses, strict=True):
        assert (level, reply, frozenset(group)) in violations([{c, e}, {d, e}], proposal, "ejr+")


@pytest.mark.parametrize("k", [2, 3, 4])
def test_a_round_that_meets_its_share_in_the_graph_is_a_real_violation(k):
    rng, rounds, n = random.Random(k), 6, 5

    def erratic(replies):
        others = rng.sample(range((k + 1) * rounds), k)
        return rng.sample(sorted({*replies, *others}), k)

    levels_met = set()
    for _ in range(30):
        proposals, replies, graph = record(erratic, k, rounds)
        ballots = [{v for v in range(k + rounds) if rng.random() < 0.6} for _ in range(n)]
        real = [{replies[v - k] for v in ballot if v >= k} for ballot in ballots]
        for s, (proposal, reply) in enumerate(zip(proposals, replies, strict=True), start=k):
            found = violations(real, proposal, "ejr+")
            for level in range(1, k + 1):
                group = {i for i, x in enumerate(ballots) if s in x and len(x & graph[s]) < level}
                if len(group) * k >= level * n:
                    assert (level, reply, frozenset(group)) in found
                    levels_met.add(level)
    assert len(levels_met) >= 2  # The comparison above was reached at several levels.


def test_the_candidates_last_against_a_learner_that_wastes_them():
    k, rounds = 3, 5
    _, replies, _ = record(lambda r: range((k + 1) * len(r), (k + 1) * len(r) + k), k, rounds)
    assert replies[-1] == (k + 1) * rounds - 1


class Aiming:
    """A random graph, two equally likely types, and two possible levels in each round."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.k = k = 2 + seed % 2
        self.rounds = range(k, k + 4)
        self.graph = [set()] * k + [
            set(rng.sample(range(max(0, s - k - 1), s), k)) for s in self.rounds
        ]
        self.types = [
            tuple(Fraction(rng.randint(1, top), 10) for _ in self.graph) for top in (3, 7)
        ]
        self.pi = {}
        for s in self.rounds:
            first, second = rng.sample(range(1, k + 1), 2)
            chance = Fraction(rng.randint(3, 5), 10)
            self.pi[s] = {first: chance, second: 1 - chance}
        self.ballots = cache(self._ballots)

    def draws(self, start, stop):
        """Each choice of levels for the rounds start … stop − 1, with its probability."""
        rounds = range(start, stop)
        for levels in product(*(self.pi[s] for s in rounds)):
            yield levels, prod(self.pi[s][j] for s, j in zip(rounds, levels, strict=True))

    def _ballots(self, x, levels):
        """The distribution of the aimed ballot on the blanks and the rounds that have a level."""
        if not levels:
            return extend_plainly({frozenset(): 1}, x, range(self.k))
        s, law = self.k + len(levels) - 1, {}
        for ballot, mass in self.ballots(x, levels[:-1]).items():
            j, chance = len(ballot & self.graph[s]) + 1, x[s]
            if x[s] <= self.pi[s].get(j, 0):
                chance = x[s] / self.pi[s][j] if j == levels[-1] else 0
            law[ballot | {s}], law[ballot] = mass * chance, mass * (1 - chance)
        return law

    def aimable(self, s, level, levels):
        """Y_s(level), given the levels before s."""
        return sum(
            x[s] * mass / len(self.types)
            for x in self.types
            for ballot, mass in self.ballots(x, levels).items()
            if len(ballot & self.graph[s]) == level - 1 and x[s] <= self.pi[s][level]
        )

    def martingale(self, s, level, known):
        later = self.draws(self.k + len(known), s)
        return sum(chance * self.aimable(s, level, known + rest) for rest, chance in later)


def extend_plainly(law, x, nodes):
    for v in nodes:
        with_v = {ballot | {v}: mass * x[v] for ballot, mass in law.items()}
        law = with_v | {ballot: mass * (1 - x[v]) for ballot, mass in law.items()}
    return law


@pytest.fixture(scope="module")
def cases():
    return [Aiming(seed) for seed in range(6)]


def test_nodes_look_plain_until_their_levels_are_known(cases):
    for case in cases:
        end = case.rounds.stop
        for x, t in product(case.types, case.rounds):
            known, _ = next(case.draws(case.k, t))
            average = defaultdict(int)
            for rest, chance in case.draws(t, end):
                for ballot, mass in case.ballots(x, known + rest).items():
                    assert mass >= 0
                    average[ballot] += chance * mass
            assert average == extend_plainly(case.ballots(x, known), x, range(t, end))


def test_aiming_multiplies_the_share_at_the_drawn_level(cases):
    for case in cases:
        for s in case.rounds:
            for levels, _ in case.draws(case.k, s + 1):
                level = levels[-1]
                share = sum(
                    mass / len(case.types)
                    for x in case.types
                    for ballot, mass in case.ballots(x, levels).items()
                    if s in ballot and len(ballot & case.graph[s]) < level
                )
                assert share >= case.aimable(s, level, levels[:-1]) / case.pi[s][level]


def martingale_steps(case):
    """Rounds t < s, and the distribution of the step at t, for each level of s and each past."""
    for s in case.rounds:
        for level, t in product(case.pi[s], range(case.k, s)):
            for known, _ in case.draws(case.k, t):
                before = case.martingale(s, level, known)
                after = {j: case.martingale(s, level, (*known, j)) for j in case.pi[t]}
                yield t, s, [(after[j] - before, chance) for j, chance in case.pi[t].items()]


def test_the_martingale_moves_only_at_members_and_only_a_little(cases):
    seen = Counter()
    for case in cases:
        for t, s, steps in martingale_steps(case):
            largest = max(abs(step) for step, _ in steps)
            rho = sum(x[s] * x[t] for x in case.types) / len(case.types)
            pi_min = min(case.pi[t].values())
            assert largest <= rho / pi_min
            assert sum(chance * step**2 for step, chance in steps) <= rho**2 / pi_min
            seen[t in case.graph[s], largest > 0] += 1
    assert seen[True, True] and seen[False, False] and not seen[False, True]
