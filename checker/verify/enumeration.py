"""Legality at a fixed n: keep every explaining profile that is a union of tight witness groups."""

from collections.abc import Iterable
from itertools import combinations
from math import comb

from checker.verify.axioms import Profile, members, tight_levels, underrepresented
from checker.verify.claim import Budget, Claim, limit
from checker.verify.history import History, Round

MAX_VOTERS, MAX_GROUPS, MAX_PROFILES = 64, 5000, 1_000_000


class Enumeration:
    def __init__(self, claim: Claim, n: int, budget: Budget) -> None:
        limit(n, MAX_VOTERS, "voters")
        self.axiom, self.levels, self.budget = claim.axiom, tight_levels(n, claim.k), budget
        limit(sum(comb(n, size) for size in self.levels), MAX_GROUPS, "witness groups")
        self.witnesses = [
            (level, sum(1 << voter for voter in group))
            for size, level in self.levels.items()
            for group in combinations(range(n), size)
        ]
        self.groups = {group: members(group) for _, group in self.witnesses}

    def after(self, profiles: set[Profile], history: History, last: Round) -> set[Profile]:
        """The profiles for `history`, from those before its last round. None means illegal."""
        # The new approvals can spoil only the rounds whose proposal held the candidate.
        exposed = [earlier for earlier in history if earlier.committee >> last.candidate & 1]
        bit, grown = 1 << last.candidate, set()
        for profile in profiles:
            witnesses = [(last.level, last.voters)] if last.level else self.distinct(profile)
            self.budget.spend(len(witnesses) * (8 + len(profile)))
            for level, group in witnesses:
                if self.short(profile, group, last.committee, level):
                    ballots = [b | bit if group >> i & 1 else b for i, b in enumerate(profile)]
                    grown.add(tuple(ballots if last.level else sorted(ballots)))
            limit(len(grown), MAX_PROFILES, "profiles that explain one history")
        return {p for p in grown if all(self.explains(p, earlier) for earlier in exposed)}

    def distinct(self, profile: Profile) -> list[tuple[int, int]]:
        """The witnesses up to swapping neighbours with equal ballots: the earlier goes first."""
        self.budget.spend(len(self.witnesses))
        twins = sum(1 << i for i in range(1, len(profile)) if profile[i] == profile[i - 1])
        return [(level, g) for level, g in self.witnesses if not (g & twins) >> 1 & ~g]

    def short(self, profile: Profile, group: int, committee: int, level: int) -> bool:
        ballots: Iterable[int] = (profile[voter] for voter in self.groups[group])
        return underrepresented(self.axiom, ballots, committee, level)

    def explains(self, profile: Profile, earlier: Round) -> bool:
        self.budget.spend(8 + len(profile))
        if earlier.level:  # Its group approves its candidate already.
            return self.short(profile, earlier.voters, earlier.committee, earlier.level)
        supporters = [ballot for ballot in profile if ballot >> earlier.candidate & 1]
        self.budget.spend(sum(size * comb(len(supporters), size) for size in self.levels))
        return any(
            underrepresented(self.axiom, group, earlier.committee, level)
            for size, level in self.levels.items()
            for group in combinations(supporters, size)
        )
