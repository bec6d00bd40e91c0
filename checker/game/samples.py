"""Carry sample profiles along a candidate-only history. One that survives spares a solver call."""

from collections.abc import Iterator
from itertools import combinations

from checker.encodings.history import Ballots, History, Rules

KEPT = 300


def violated(rules: Rules, ballots: Ballots, committee: int, candidate: int) -> bool:
    """Whether the candidate is a truthful reply to the committee."""
    seats = sorted([(b & committee).bit_count() for b in ballots if b >> candidate & 1])
    for level, size in rules.quotas.items():
        if size > len(seats):
            break
        if seats[size - 1] < level:
            if rules.axiom == "ejr+":
                return True
            groups = set(combinations([b for b in ballots if b >> candidate & 1], size))
            if any(rules.short(group, committee, level) for group in groups):
                return True
    return False


def _supported(rules: Rules, ballots: Ballots, committee: int, candidate: int) -> Iterator[Ballots]:
    """The profile with the candidate approved by one more witness group, in each way."""
    for level, size in rules.quotas.items():
        eligible = [b for b in ballots if (b & committee).bit_count() < level]
        for group in set(combinations(eligible, size)):
            if rules.axiom == "ejr+" or rules.short(group, committee, level):
                grown = list(ballots)
                for ballot in group:
                    grown.remove(ballot)
                yield tuple(sorted(grown + [ballot | 1 << candidate for ballot in group]))


def extended(rules: Rules, samples: tuple[Ballots, ...], history: History) -> tuple[Ballots, ...]:
    """Profiles that explain the history, from some that explain all but its last round."""
    _, committee, candidate, _, _ = history[-1]
    exposed = [r for r in reversed(history) if r.committee >> candidate & 1]
    grown = {p for ballots in samples for p in _supported(rules, ballots, committee, candidate)}
    kept = [p for p in grown if all(violated(rules, p, r.committee, r.candidate) for r in exposed)]
    kept.sort(key=lambda ballots: (sum(map(int.bit_count, ballots)), ballots))
    return tuple(kept[:KEPT])
