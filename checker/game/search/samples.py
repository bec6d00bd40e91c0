"""Carry sample profiles along a history without groups. They spare most calls to a solver."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from checker.rules import Rejection, Rejections, Rules
from checker.rules.groups import FEW, ballot_groups
from checker.rules.masks import Ballots

KEPT = 300
ONE_BY_ONE = 3  # Up to so many samples, a loop is quicker than arrays.
WORD = 62  # The candidates that fit an array's entry. One learner's long play can have more.

Samples = tuple[Ballots, ...]


class Exhaustive(Samples):
    """All the unions of tight witness groups that explain a history. If none does, nothing does."""


def _supported(rules: Rules, ballots: Ballots, last: Rejection) -> Iterator[Ballots]:
    """The profile with the candidate approved by one more witness group, in each way."""
    committee, bit = last.committee, 1 << last.candidate
    for level, size in rules.sizes_to_try(last.level).items():
        eligible = [b for b in ballots if (b & committee).bit_count() < level]
        for group in ballot_groups(eligible, size) if len(eligible) >= size else ():
            if not rules.joint or rules.underrepresented(group, committee, level):
                grown = list(ballots)
                for ballot in group:
                    grown.remove(ballot)
                yield tuple(sorted(grown + [ballot | bit for ballot in group]))


def _exposed(history: Rejections) -> list[Rejection]:
    """The rounds that new approvals of the last candidate can spoil."""
    candidate = history[-1].candidate
    return [r for r in history if r.committee >> candidate & 1]


def survivors(rules: Rules, samples: Samples, history: Rejections) -> Iterator[Ballots]:
    """Profiles that explain the history, from some that explain all but its last round."""
    exposed = _exposed(history)
    for ballots in samples:
        for profile in _supported(rules, ballots, history[-1]):
            for committee, candidate, level, _, _ in exposed:
                if not rules.is_truthful(profile, committee, candidate, level):
                    break
            else:
                yield profile


@cache
def _witnesses(rules: Rules, shown: int | None) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """[group, voter]: who is in each tight group, and the most seats that it lets each have."""
    sizes, groups = rules.sizes_to_try(shown), range(1 << rules.voters)
    pairs = [(level, g) for level in sizes for g in groups if g.bit_count() == sizes[level]]
    levels, masks = np.array(pairs).T[:, :, None]
    inside = masks >> np.arange(rules.voters) & 1
    return inside, np.where(inside, levels - 1, rules.k)


@cache
def _most_seats(rules: Rules, shown: int | None) -> NDArray[np.int64]:
    """A reply is truthful if, for some i, its i-th worst-off supporter has at most these seats."""
    most = np.full(rules.voters, -1)
    for level, size in rules.sizes_to_try(shown).items():
        most[size - 1] = level - 1
    return most


def _survivors_at_once(rules: Rules, samples: Samples, history: Rejections) -> Iterator[Ballots]:
    """As `survivors`, for an axiom that counts each voter's seats apart."""
    last, ballots = history[-1], np.array(samples)
    inside, most = _witnesses(rules, last.level)
    seats = np.bitwise_count(ballots & last.committee)
    rows, groups = np.nonzero((seats[:, None] <= most).all(axis=2))
    grown = ballots[rows] | inside[groups] << last.candidate
    for committee, candidate, level, _, _ in _exposed(history):
        seats = np.where(grown & 1 << candidate, np.bitwise_count(grown & committee), rules.k)
        seats.sort()
        grown = grown[(seats <= _most_seats(rules, level)).any(axis=1)]
    grown.sort()
    return map(tuple, grown.tolist())


def _is_wide(history: Rejections) -> bool:
    return any(r.candidate >= WORD or r.committee >> WORD for r in history)


def extended(rules: Rules, samples: Samples, history: Rejections) -> Samples:
    """The survivors with the fewest approvals."""
    looped = len(samples) <= ONE_BY_ONE or rules.joint or rules.voters > FEW or _is_wide(history)
    kept = sorted(set((survivors if looped else _survivors_at_once)(rules, samples, history)))
    if len(kept) > ONE_BY_ONE**2 and not (looped and _is_wide(history)):
        approvals = np.bitwise_count(np.array(kept)).sum(axis=1)
        kept = [kept[i] for i in approvals.argsort(kind="stable").tolist()]
    else:
        kept.sort(key=lambda ballots: sum(map(int.bit_count, ballots)))
    if isinstance(samples, Exhaustive) and len(kept) <= KEPT:
        return Exhaustive(kept)
    return tuple(kept[:KEPT])
