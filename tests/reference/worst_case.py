"""Worst cases by brute force over every labelled profile, with no search from the product."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

from reference.axioms import violations

from checker import Overflow, Returned, Setting, Violation


def profiles(n, m):
    ballots = [frozenset(b) for size in range(m + 1) for b in combinations(range(m), size)]
    return product(ballots, repeat=n)


def worst_rejections(build, feedback, axiom, k, n, m):
    """The longest play over all profiles and all truthful answers."""

    @cache
    def proposal(replies):
        learner = build(Setting.unweighted(n, m, k, axiom), Random(0))
        try:
            for reply in replies:
                learner.propose()
                learner.observe(reply)
            return frozenset(learner.propose())
        except Overflow:
            return None

    def longest(answers, replies):
        if (committee := proposal(replies)) is None:
            return 0
        return max((1 + longest(answers, (*replies, r)) for r in answers(committee)), default=0)

    def answers_on(ballots):
        heard = Violation if feedback == "full" else lambda level, c, group: Returned(c)
        return cache(lambda w: {heard(*found) for found in violations(ballots, w, axiom)})

    return max(longest(answers_on(ballots), ()) for ballots in profiles(n, m))


def expected_deletions(ballots, m, k, axiom, weights=None):
    """Uniform random deletion from 0..k-1: the best of all stationary oracles, in fractions."""
    committees = list(map(frozenset, combinations(range(m), k)))
    replies = [
        sorted({c for _, c, _ in violations(ballots, w, axiom, weights)}) or [None]
        for w in committees
    ]
    return max(_absorption(committees, policy, k) for policy in product(*replies))


def _absorption(committees, policy, k):
    size = len(committees)
    rows = [[Fraction(i == j) for j in range(size + 1)] for i in range(size)]
    for row, committee, reply in zip(rows, committees, policy, strict=True):
        if reply is not None:
            row[size] = Fraction(1)
            for deleted in committee:
                row[committees.index(committee - {deleted} | {reply})] -= Fraction(1, k)
    for i in range(size):
        rows[i] = [x / rows[i][i] for x in rows[i]]
        for j in range(size):
            if j != i and rows[j][i]:
                rows[j] = [x - rows[j][i] * y for x, y in zip(rows[j], rows[i], strict=True)]
    return rows[0][size]
