"""Carry sample profiles along a history without groups. One that survives spares a solver call."""

from collections.abc import Iterator

from checker.rules import Rejection, Rejections, Rules
from checker.rules.groups import ballot_groups
from checker.rules.masks import Ballots

KEPT = 300


def _supported(rules: Rules, ballots: Ballots, last: Rejection) -> Iterator[Ballots]:
    """The profile with the candidate approved by one more witness group, in each way."""
    committee, bit = last.committee, 1 << last.candidate
    for level, size in rules.sizes_to_try(last.level).items():
        eligible = [b for b in ballots if (b & committee).bit_count() < level]
        for group in ballot_groups(eligible, size):
            if not rules.pooled or rules.underrepresented(group, committee, level):
                grown = list(ballots)
                for ballot in group:
                    grown.remove(ballot)
                yield tuple(sorted(grown + [ballot | bit for ballot in group]))


def extended(
    rules: Rules, samples: tuple[Ballots, ...], history: Rejections
) -> tuple[Ballots, ...]:
    """Profiles that explain the history, from some that explain all but its last round."""
    last = history[-1]
    exposed = [r for r in reversed(history) if r.committee >> last.candidate & 1]
    grown = {profile for ballots in samples for profile in _supported(rules, ballots, last)}
    kept = [
        profile
        for profile in grown
        if all(rules.is_truthful(profile, r.committee, r.candidate, r.level) for r in exposed)
    ]
    kept.sort(key=lambda ballots: (sum(map(int.bit_count, ballots)), ballots))
    return tuple(kept[:KEPT])
