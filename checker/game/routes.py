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

SEARCHED_N, SEARCHED_M, SEARCHED_GROUPS = 12, 14, 1000  # The largest games searched as they are.
SMALL = 24  # Up to this n·m the game itself is the quickest route.


class Route(NamedTuple):
    """A game, and which side's wins in it bound the problem: "lower", "upper" or "both"."""

    game: Game
    side: str


def _electorates(problem: Problem) -> list[int]:
    """The n whose lower bounds carry over. Multiples of k lead: no quota is rounded up there."""
    sizes = [n for n in range(1, SEARCHED_N + 1) if problem.n is None or problem.n % n == 0]
    if problem.n is None and problem.m is None:
        return [problem.k]
    return sorted(sizes, key=lambda n: (n != problem.k, n > 1 and n % problem.k > 0, n))


def _lower(own: Game, n: int) -> Iterator[Game]:
    """Games with n voters, from those with the weakest oracle to the one with all of own's m."""
    if own.m is None or own.m > SEARCHED_M:
        yield Game(own.axiom, "full", own.k, n, None, fresh_only=True)
        hidden = (own.axiom, own.feedback, own.k, n) == ("ejr+", "cand", 4, 4)
        yield replace(own, n=n, m=None, hidden=hidden)
    for m in range(own.k + 1, min(own.m or 0, SEARCHED_M) + 1):
        yield replace(own, n=n, m=m)


def _upper(own: Game) -> Iterator[Game]:
    """Games for all n at once. A few candidates make the tree smaller, and many make it larger."""
    pools = [own.m, None] if own.m and own.m <= 2 * own.k else [None, own.m]
    for m in pools:
        if own.feedback == "full" and own.axiom == "ejr+":
            yield Game(own.axiom, "full", own.k, None, m)
        yield Game(own.axiom, "cand", own.k, None, m)


def _routes(problem: Problem, engine: str) -> Iterator[Route]:
    k, n, m = problem.sizes
    own = Game(problem.axiom, problem.feedback, k, n, m, engine=engine)
    if n and (n * m <= SMALL if m else n <= k and (k <= 3 or problem.feedback == "full")):
        yield Route(own, "both")
    first, *others = _electorates(problem)
    quick = list(_lower(own, first))
    yield from (Route(game, "lower") for game in quick[:1])
    uppers = [Route(game, "upper") for game in _upper(own)]
    yield from uppers[:2]
    yield from (Route(game, "both" if game == own else "lower") for game in quick)
    if n and m and (k <= 3 or problem.feedback == "full"):
        yield Route(replace(own, m=None), "upper")
    yield from uppers
    for size in others:
        yield from (Route(game, "both" if game == own else "lower") for game in _lower(own, size))


def _searchable(game: Game) -> bool:
    groups = sum(comb(game.voters, size) for size in game.rules.quotas.values())
    return (game.n or 0) <= SEARCHED_N and (game.m or 0) <= SEARCHED_M and groups <= SEARCHED_GROUPS


def routes(problem: Problem, engine: str) -> list[Route]:
    found: dict[Game, Route] = {}
    for game, side in _routes(problem, engine):
        # Only the planted pool makes an oracle's win hold against a randomized learner.
        if problem.randomized and not (game.fresh_only and problem.m is None):
            if side == "lower":
                continue
            side = "upper"
        if _searchable(game) and (game not in found or side == "both"):
            found[game] = Route(game, side)
    return list(found.values())
