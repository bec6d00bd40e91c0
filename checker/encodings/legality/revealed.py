"""Legality under full-witness feedback at a fixed n. The revealed profile decides: no solver."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from checker.encodings.legality.verdict import Verdict
from checker.rules import Rejections, Rules
from checker.rules.masks import Ballots, members

_voters = lru_cache(1 << 12)(members)


def revealed_profile(rules: Rules, history: Rejections, groups: Iterable[int]) -> Ballots:
    """Each round's group approves its candidate, and there is no other approval."""
    ballots = [0] * rules.voters
    for rejection, group in zip(history, groups, strict=True):
        for voter in members(group):
            ballots[voter] |= 1 << rejection.candidate
    return tuple(ballots)


def revealed_after(rules: Rules, before: Ballots, history: Rejections) -> Ballots | None:
    """From the revealed profile of all but the last round, that of the history, if it is legal."""
    committee, candidate, level, group, _ = history[-1]
    assert level and group
    bit, voters, ballots = 1 << candidate, _voters(group), list(before)
    if not rules.underrepresented([before[voter] for voter in voters], committee, level):
        return None
    for voter in voters:
        ballots[voter] |= bit
    for committee, _, level, group, _ in history:
        if committee & bit and level and group:  # No other round is touched by the new approvals.
            theirs = [ballots[voter] for voter in _voters(group)]
            if not rules.underrepresented(theirs, committee, level):
                return None
    return tuple(ballots)


@dataclass(frozen=True)
class RevealedProfile:
    rules: Rules
    calls = 0

    def judge(self, history: Rejections) -> Verdict:
        ballots: Ballots | None = (0,) * self.rules.voters
        for played in range(len(history)):
            ballots = ballots and revealed_after(self.rules, ballots, history[: played + 1])
        return Verdict(ballots)
