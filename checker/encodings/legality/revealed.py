"""Legality under full-witness feedback at a fixed n. The revealed profile decides: no solver."""

from collections.abc import Iterable
from dataclasses import dataclass

from checker.encodings.legality.verdict import Verdict
from checker.rules import Rejections, Rules
from checker.rules.masks import Ballots, members


def revealed_profile(rules: Rules, history: Rejections, groups: Iterable[int]) -> Ballots:
    """Each round's group approves its candidate, and there is no other approval."""
    ballots = [0] * rules.voters
    for rejection, group in zip(history, groups, strict=True):
        for voter in members(group):
            ballots[voter] |= 1 << rejection.candidate
    return tuple(ballots)


@dataclass(frozen=True)
class RevealedProfile:
    rules: Rules
    calls = 0

    def judge(self, history: Rejections) -> Verdict:
        ballots = revealed_profile(self.rules, history, (r.group or 0 for r in history))
        for committee, _, level, group, _ in history:
            assert level and group
            theirs = (ballots[voter] for voter in members(group))
            if not self.rules.underrepresented(theirs, committee, level):
                return Verdict(None)
        return Verdict(ballots)
