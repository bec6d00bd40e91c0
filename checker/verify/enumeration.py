"""Legality at a fixed n: keep every explaining profile that is a union of tight witness groups."""

from collections.abc import Iterable
from itertools import combinations
from math import comb

from checker.verify.claim import Budget, Claim, limit
from checker.verify.facts import Rejection
from checker.verify.masks import Profile, members

MAX_VOTERS, MAX_GROUPS, MAX_PROFILES = 64, 5000, 1_000_000


class Enumeration:
    def __init__(self, claim: Claim, n: int, budget: Budget) -> None:
        limit(n, MAX_VOTERS, "voters")
        self.n, self.rules, self.budget = n, claim.rules, budget
        self.levels = claim.rules.tight_levels(n)
        limit(sum(comb(n, size) for size in self.levels), MAX_GROUPS, "witness groups")
        self.witnesses = [
            (level, sum(1 << voter for voter in group))
            for size, level in self.levels.items()
            for group in combinations(range(n), size)
        ]
        self.groups = {group: members(group) for _, group in self.witnesses}

    def after(
        self, profiles: set[Profile], history: Iterable[Rejection], last: Rejection
    ) -> set[Profile]:
        """The profiles for `history`, from those before its last round. Empty means illegal."""
        (committee, candidate, _, named, _), grown = last, set()
        for profile in profiles:
            witnesses = self.possible(profile, last)
            self.budget.spend(len(witnesses) * (8 + len(profile)))
            for level, group in witnesses:
                if self.short(profile, group, committee, level):
                    ballots = list(profile)
                    for voter in self.groups[group]:
                        ballots[voter] |= 1 << candidate
                    grown.add(tuple(ballots if named else sorted(ballots)))
            limit(len(grown), MAX_PROFILES, "profiles that explain one history")
        for earlier in history if grown else ():
            # The new approvals can spoil only the rounds whose proposal held the candidate.
            if earlier.committee >> candidate & 1:
                grown = {profile for profile in grown if self.explains(profile, earlier)}
        return grown

    def underrepresented(self, profiles: set[Profile], committee: int) -> list[tuple[int, int]]:
        """The witnesses that have too few members of the committee in one of the profiles."""
        self.budget.spend(len(self.witnesses) * len(profiles) * (8 + self.n))
        return [
            (level, group)
            for level, group in self.witnesses
            if any(self.short(profile, group, committee, level) for profile in profiles)
        ]

    def possible(self, profile: Profile, last: Rejection) -> list[tuple[int, int]]:
        """The witnesses that fit the reply. Of neighbours with equal ballots, the first leads."""
        if last.level and last.group:
            return [(last.level, last.group)]
        self.budget.spend(len(self.witnesses))
        twins = sum(1 << i for i in range(1, len(profile)) if profile[i] == profile[i - 1])
        return [
            (level, group)
            for level, group in self.witnesses
            if last.level in (None, level) and not (group & twins) >> 1 & ~group
        ]

    def short(self, profile: Profile, group: int, committee: int, level: int) -> bool:
        ballots = map(profile.__getitem__, self.groups[group])
        return self.rules.underrepresented(ballots, committee, level)

    def explains(self, profile: Profile, earlier: Rejection) -> bool:
        self.budget.spend(8 + len(profile))
        if earlier.level and earlier.group:  # The group approves its candidate already.
            return self.short(profile, earlier.group, earlier.committee, earlier.level)
        supporters = [ballot for ballot in profile if ballot >> earlier.candidate & 1]
        self.budget.spend(sum(size * comb(len(supporters), size) for size in self.levels))
        return any(
            self.rules.underrepresented(group, earlier.committee, level)
            for size, level in self.levels.items()
            if earlier.level in (None, level)
            for group in combinations(supporters, size)
        )
