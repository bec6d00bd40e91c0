"""Which games to search for a problem's bounds, the cheapest first.

A lower bound carries over from an easier game and an upper bound from a harder one, so a large
problem is often settled without searching it.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb
from typing import NamedTuple

from checker.game.position import Game
from checker.game.problem import Problem

SEARCHED_N, SEARCHED_M = 12, 14  # The largest fixed sizes that are searched as they are.
SMALL = 24  # Up to this n·m the game itself is the quickest route.


class Route(NamedTuple):
    """A game, and which side's wins in it bound the problem: "lower", "upper" or "both"."""

    game: Game
    side: str


def _electorates(problem: Problem) -> list[int]:
    """Sizes whose lower bounds carry over. At n = k every quota is whole, which is hardest."""
    k, n = problem.k, problem.n
    if n is None:
        sizes = [k] if problem.m is None else range(1, 2 * k + 1)
    else:
        sizes = [size for size in range(1, SEARCHED_N + 1) if n % size == 0]
    return sorted(sizes, key=lambda size: (size != k, size))


def _searchable(game: Game) -> bool:
    """Whether a position's replies and proposals are few enough to list."""
    groups = sum(comb(game.voters, size) for size in game.rules.quotas.values())
    return (game.n or 0) <= SEARCHED_N and (game.m or 0) <= SEARCHED_M and groups <= 1000


def _routes(problem: Problem, engine: str) -> Iterator[Route]:
    axiom, k, n, m = problem.axiom, problem.k, problem.n, problem.m
    own = Game(axiom, problem.feedback, k, n, m, engine=engine)
    electorates = _electorates(problem)
    if m == k:
        yield Route(replace(own, n=None, feedback="cand"), "upper")
    if n and m and n * m <= SMALL:
        yield Route(own, "both")
    if m is None or m > SEARCHED_M:
        for size in electorates[:1] + electorates[-1:]:
            yield Route(Game(axiom, "full", k, size, None, fresh_only=True), "lower")
    if n and n <= k and m is None and k <= 3:
        yield Route(own, "both")
    for pool in [None] if m is None or m > 2 * k + 4 else [m, None]:
        yield Route(Game(axiom, "cand", k, None, pool), "upper")
        if problem.feedback == "full" and axiom == "ejr+" and n != k:
            yield Route(Game(axiom, "full", k, None, pool), "upper")
    if n and m is not None:
        yield Route(replace(own, m=None), "upper")
    for size in electorates:
        pools = (
            [None]
            if m is None
            else [None] * (m > SEARCHED_M) + list(range(k + 1, m + 1)[:SEARCHED_M])
        )
        for pool in pools:
            game = replace(own, n=size, m=pool)
            yield Route(game, "both" if game == own else "lower")


def routes(problem: Problem, engine: str, fresh_only: bool) -> list[Route]:
    """With `fresh_only`, lower bounds come only from oracles that never repeat a candidate."""
    found = []
    for game, side in _routes(problem, engine):
        if (fresh_only or problem.randomized) and not (game.fresh_only and problem.m is None):
            if side == "lower":
                continue
            side = "upper"
        if _searchable(game):
            found.append(Route(game, side))
    return list(dict.fromkeys(found))
