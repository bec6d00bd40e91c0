"""Which games to search for a problem's bounds, the cheapest first.

A lower bound carries over from an easier game and an upper bound from a harder one, so a large
problem is often settled without searching it.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb, inf
from typing import NamedTuple

from checker.game.problem import Problem
from checker.game.search.game import Game, Method
from checker.game.search.minimax import has_staircase
from checker.rules import CAND, EJR_PLUS, FEEDBACKS, FULL, HARE, LEVEL, Progression, Rules

SEARCHED_N, SEARCHED_M, SEARCHED_GROUPS = 12, 14, 1000  # The largest games searched as they are.
OWN_N = 40  # Up to here, an oracle is also sought for the problem's very n.
NAMED_N = 7  # With m unbounded, so many voters at most are told apart for a lower bound.
LONG_PLAYS_K = 5
GUESSING_M = {3: 8, 4: 7}  # For each k, the m from which the two-sided search is too slow.
SMALL = 24  # Up to this n·m the game itself is the quickest route.
SHARES_N = 300  # Up to this n, floats can tell its thresholds from those of its class.


class Route(NamedTuple):
    """A game, and which side's wins in it bound the problem: "lower", "upper" or "both"."""

    game: Game
    side: str


def _electorates(problem: Problem) -> list[int]:
    """The n whose lower bounds carry over. Multiples of k lead: no quota is rounded up there."""
    k = problem.k
    ties = replace(problem.rules, n=k).thresholds == problem.rules.thresholds
    if ties and problem.m is None and problem.n is None:
        return [k]
    sizes = range(1, SEARCHED_N + 1)
    usable = [n for n in sizes if problem.inherits("lower", replace(problem, n=n))]
    usable.sort(key=lambda n: (n != k, n > 1 and n % k > 0, n))
    own = problem.fixed_n or 0
    return usable + [own] * (SEARCHED_N < own <= OWN_N and problem.m is None)


def _lower(own: Game, n: int) -> Iterator[Game]:
    """Games with n voters, from those with the weakest oracle to the one with all of own's m."""
    rules = replace(own.rules, n=n)
    if own.m is None or own.m > SEARCHED_M:
        yield Game(rules, FULL, None, Method.FRESH_ONLY)
        on_sets = not FEEDBACKS[own.feedback].shows_group and has_staircase(rules)
        if on_sets and n == 5:
            yield Game(rules, own.feedback, None, Method.REVEALING)
        method = Method.PROFILE_SETS if on_sets and n == 4 else Method.TWO_SIDED
        if n <= NAMED_N or n == own.rules.n or not FEEDBACKS[own.feedback].shows_group:
            yield replace(own, rules=rules, m=None, method=method)
    for m in range(own.k + 1, min(own.m or 0, SEARCHED_M) + 1):
        yield replace(own, rules=rules, m=m)


def widest_class(rules: Rules) -> Rules:
    """The rules for as many n at once as can be had without letting more groups tie."""
    if rules.n is None:
        return rules
    first, step = rules.n if isinstance(rules.n, Progression) else (rules.n, rules.k)
    wanted = replace(rules, n=Progression(first, step)).thresholds
    classes = (Progression((first - 1) % d + 1, d) for d in range(2, step + 1) if step % d == 0)
    wider = (replace(rules, n=n) for n in (None, *classes))
    return next(each for each in wider if each.thresholds == wanted)


def _upper(own: Game, rules: Rules) -> Iterator[Game]:
    """Games by shares. A few candidates make the tree smaller, and many make it larger."""
    # Retention needs only the candidate, and under JR and PJR+ no learner does better.
    needs_more = not rules.joint and len(rules.levels) > 1
    heard = [own.feedback] if needs_more or rules.k == 1 else []
    for m in [own.m, None] if own.m and own.m <= 2 * own.k else [None, own.m]:
        for feedback in dict.fromkeys([*heard, CAND]):
            yield Game(rules, feedback, m, Method.SHARES)


def _long_plays(problem: Problem) -> Iterator[Game]:
    """Where plays outgrow the covering LP, learners that only swap can still be bounded."""
    if problem.k >= LONG_PLAYS_K and problem.axiom == EJR_PLUS and problem.quota == HARE:
        rules = replace(problem.rules, n=None)
        if FEEDBACKS[problem.feedback].shows_group:
            yield Game(rules, FULL, None, Method.POTENTIAL)
        else:
            yield Game(rules, CAND, None, Method.SCHEDULE)


def _few_candidates(own: Game, n: int, rules: Rules) -> Iterator[Route]:
    """The searches for a fixed m, where the learner can gain by guessing."""
    if own.m is None or own.m < GUESSING_M.get(own.k, inf) or rules.axiom != EJR_PLUS:
        return
    m = min(own.m, SEARCHED_M)
    if n <= own.k + 1:
        yield Route(Game(replace(rules, n=n), own.feedback, m, Method.BOXES), "lower")
    advised = Game(rules, CAND if own.feedback == CAND else LEVEL, m, Method.ADVISED)
    if m == own.m and len(advised.sample_rules.tight_sizes) == len(rules.levels):
        yield Route(advised, "upper")


def _side(game: Game, own: Game) -> str:
    """The verifier lists every witness group of a learner at a fixed n, so n must be small."""
    return "both" if game == own and game.rules.voters <= SEARCHED_N else "lower"


def _routes(problem: Problem, engine: str) -> Iterator[Route]:
    k, n, m = problem.k, problem.fixed_n, problem.m
    own = Game(problem.rules, problem.feedback, m, engine=engine)
    quick_at_own_n = k <= 3 or FEEDBACKS[problem.feedback].shows_group
    if n and (n * m <= SMALL if m else n <= k and quick_at_own_n):
        yield Route(own, "both")
    yield from (Route(game, "upper") for game in _long_plays(problem) if not m)
    first, *others = _electorates(problem)
    quick = list(_lower(own, first))
    widest = widest_class(problem.rules)
    guessing = list(_few_candidates(own, first, widest))
    yield from guessing if (m or 0) <= SEARCHED_M else ()
    yield from (Route(game, "lower") for game in quick if game.method is Method.REVEALING)
    yield from (Route(game, "lower") for game in quick[:1])
    uppers = [Route(game, "upper") for game in _upper(own, widest)]
    at_own_n = []
    if n and n <= SHARES_N and widest.thresholds != problem.rules.thresholds:
        at_own_n = [Route(game, "upper") for game in _upper(own, problem.rules)]
    if at_own_n and problem.quota != HARE and k > 2:  # No learner for all n is known there.
        yield from [Route(own, _side(own, own))] * (m is None)
        yield from at_own_n
    yield from uppers[:2]
    yield from (Route(game, _side(game, own)) for game in quick)
    yield from guessing
    if n and m and quick_at_own_n:
        yield Route(replace(own, m=None), "upper")
    yield from uppers
    yield from at_own_n
    for size in others:
        yield from (Route(game, _side(game, own)) for game in _lower(own, size))


def _searchable(game: Game) -> bool:
    if (game.m or 0) > SEARCHED_M:
        return False
    if game.by_shares or game.rules.n is None:
        return True
    if game.rules.voters > (SEARCHED_N if game.m else OWN_N):
        return False
    if game.method is Method.FRESH_ONLY:  # It lists the groups only up to voters who are alike.
        return True
    return sum(comb(game.voters, s) for s in game.rules.tight_sizes.values()) <= SEARCHED_GROUPS


def routes(problem: Problem, engine: str) -> list[Route]:
    found: dict[Game, Route] = {}
    for game, side in _routes(problem, engine):
        # Only the planted pool makes an oracle's win hold against a randomized learner.
        if problem.randomized and not (game.method is Method.FRESH_ONLY and problem.m is None):
            if side == "lower":
                continue
            side = "upper"
        if _searchable(game) and (game not in found or side == "both"):
            found[game] = Route(game, side)
    return list(found.values())
