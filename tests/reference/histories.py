"""Seeded random histories, and their legality by brute force. Nothing here uses the product.

A round is (committee, candidate, level, group), with sets as bit masks and None for what is hidden.
"""

from functools import cache, reduce
from operator import or_

from reference.axioms import violations
from reference.minimax import Profiles

space = cache(Profiles)


def mask(numbers):
    return sum(1 << number for number in numbers)


def numbers(mask):
    return tuple(number for number in range(mask.bit_length()) if mask >> number & 1)


def explaining(profiles, history):
    """The set of profiles in which every round is truthful."""
    left = profiles.all
    for committee, candidate, level, voters, *_ in history:
        fitting = (
            truthful
            for (claimed, c, group), truthful in profiles.violations(numbers(committee)).items()
            if c == candidate and level in (None, claimed) and voters in (None, mask(group))
        )
        left &= reduce(or_, fitting, 0)
    return left


def random_history(rng, k, m, witnesses, length):
    """Rounds that may or may not be legal. Proposals tend to keep the returned candidates."""
    history = []
    for _ in range(length):
        returned = {round[1] for round in history}
        order = sorted(range(m), key=lambda c: rng.random() - 0.6 * (c in returned))
        history.append((mask(order[:k]), rng.choice(order[k:]), *rng.choice(witnesses)))
    return history


def open_levels(ballots, committee, k):
    seats = [len(set(ballot) & set(committee)) for ballot in ballots]
    levels = range(1, k + 1)
    return [j for j in levels if sum(held < j for held in seats) * k >= j * len(ballots)]


def truthful_play(rng, axiom, k, n, m, length):
    """A random profile, and up to `length` rejections (committee, level, candidate, group)."""
    ballots = [{c for c in range(m) if rng.random() < 0.55} for _ in range(n)]
    play = []
    for _ in range(length):
        committee = rng.sample(range(m), k)
        if found := sorted(violations(ballots, committee, axiom), key=str):
            play.append((committee, *rng.choice(found)))
    return ballots, play


def revealed(play, n):
    return [{c for _, _, c, group in play if voter in group} for voter in range(n)]
