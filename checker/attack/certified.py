"""The certified oracles that an attack starts from."""

from dataclasses import replace

from checker.game import Bound, Problem
from checker.game.certificates.stored import FOLDER, Store, entries
from checker.game.players import QUICK_K, QUICK_M, SOLVE_SECONDS
from checker.game.solving.once import solved
from checker.game.solving.potentials import lower_by_argument
from checker.rules import FULL


def main_bound(problem: Problem, store: Store) -> Bound:
    """The best oracle at hand for the problem's n, with m unbounded."""
    if problem.k <= QUICK_K:
        few = _few_voters(problem)
        return store.best(problem, "lower") or solved(few, SOLVE_SECONDS).lower_bound
    found = [store.best(problem, "lower"), lower_by_argument(problem), _one_each(problem)]
    return max(filter(None, found), key=lambda bound: bound.value)


def lower_bounds(problem: Problem, store: Store) -> list[Bound]:
    """The quickly found oracles that can play at the problem's n and m."""
    found = [main_bound(replace(problem, m=None), store)]
    if problem.m and problem.m < (found[0].needs[1] or 0):
        if problem.k <= QUICK_K:
            few = _few_voters(problem)
            small = replace(few, m=min(problem.m, QUICK_M[few.rules.voters]))
            found.append(solved(small, SOLVE_SECONDS).lower_bound)
        found += filter(None, [store.best(problem, "lower")])
    return [bound for bound in found if bound.value]


def shipped_value(problem: Problem, side: str) -> int | None:
    """The best that a shipped certificate claims for the problem. Nothing is verified here."""
    usable = (e for e in entries(FOLDER) if e.side == side and problem.inherits(side, e.problem))
    return (max if side == "lower" else min)((entry.value for entry in usable), default=None)


def _few_voters(problem: Problem) -> Problem:
    """The problem for a few voters, each of whom can play a block of the real ones."""
    sizes = problem.k, *sorted(QUICK_M, reverse=True)
    smaller = (replace(problem, n=n) for n in sizes if n <= problem.rules.voters)
    return next(few for few in smaller if problem.inherits("lower", few))


def _one_each(problem: Problem) -> Bound | None:
    """The oracle of Theorem 3.3: each of k voters in turn asks for a fresh candidate."""
    k = problem.k
    nodes = [{"known": k, "profile": [[voter] for voter in range(k)]}] + [
        {"known": t, "moves": [{"candidate": t, "level": 1, "voters": [t], "next": k - 1 - t}]}
        for t in reversed(range(k))
    ]
    proof = {"method": "oracle", "fresh": True, "nodes": nodes}
    return Bound.verified(replace(problem, feedback=FULL, n=k), "lower", k, proof).lifted_to(
        problem
    )
