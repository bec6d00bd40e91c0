"""Plays in which every returned candidate is new, by brute force over the witness groups."""

from itertools import combinations


def replies(held, k):
    """Each (level, group) open to voters who approve so many members, under the Hare quota."""
    for level in range(1, k + 1):
        below = [voter for voter, count in enumerate(held) if count < level]
        for size in range(-(-level * len(held) // k), len(below) + 1):
            yield from ((level, frozenset(group)) for group in combinations(below, size))


def rejections_of_schedule(k, n, evict):
    """In how many of its rounds n voters can reject the learner that evicts these seats."""
    electorates = {((),) * n}
    for time, seat in enumerate(evict):
        electorates = {
            tuple(
                sorted(
                    tuple(sorted(set(seats) - {seat} | ({seat} if voter in group else set())))
                    for voter, seats in enumerate(voters)
                )
            )
            for voters in electorates
            for _, group in replies([len(seats) for seats in voters], k)
        }
        if not electorates:
            return time
    return len(evict)
