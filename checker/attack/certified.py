"""The certified oracles that an attack starts from."""

from checker import bounds
from checker.elections.axioms import EJR_PLUS
from checker.elections.transcript import FULL
from checker.game import Bound, Problem
from checker.game.players import QUICK_K, QUICK_M, solved
from checker.play.protocol import Setting


def main_bound(axiom: str, feedback: str, k: int) -> Bound:
    """An oracle for n = k: optimal for k ≤ 3 and for PJR+, and otherwise the staircase."""
    if k <= QUICK_K:
        return solved(Problem(axiom, feedback, k, k)).lower_bound
    problem = Problem(axiom, FULL, k, k)
    if axiom == EJR_PLUS:
        return Bound.verified(problem, "lower", bounds.staircase(k), {"method": "staircase"})
    # Theorem 3.3: each voter in turn asks for a fresh candidate.
    nodes = [{"known": k, "profile": [[voter] for voter in range(k)]}] + [
        {"known": t, "moves": [{"candidate": t, "level": 1, "voters": [t], "next": k - 1 - t}]}
        for t in reversed(range(k))
    ]
    return Bound.verified(problem, "lower", k, {"method": "oracle", "fresh": True, "nodes": nodes})


def lower_bounds(setting: Setting, feedback: str) -> list[Bound]:
    """The quickly found oracles that can play in this setting."""
    axiom, k, n, m = setting.axiom, setting.k, len(setting.weights), setting.m
    if k > QUICK_K:
        return [main_bound(axiom, feedback, k)] * (n % k == 0)
    voters = k if n % k == 0 else max(size for size in QUICK_M if n % size == 0)
    found = [solved(Problem(axiom, feedback, k, voters)).lower_bound]
    if m < (found[0].needs[1] or 0):
        small = Problem(axiom, feedback, k, voters, min(m, QUICK_M[voters]))
        found.append(solved(small).lower_bound)
    return [bound for bound in found if bound.value]
