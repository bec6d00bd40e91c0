"""The axioms on a real profile with weights, in exact arithmetic. The committee's size is k."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from checker.elections.ceilings import Ceilings
from checker.elections.cut import Blocs, bits, overloaded, weight_within
from checker.elections.numbers import Weight, in_whole_units, simplest
from checker.elections.profile import ProfileView, listed_supporters, weight_of
from checker.elections.quota import Quota
from checker.rules import AXIOMS, HARE, require_axiom


@dataclass(frozen=True)
class Violation:
    """The paper's triple (ℓ, c, S)."""

    level: int
    candidate: int
    voters: frozenset[int]


class _Claim(NamedTuple):
    """A violation whose voters are not listed yet: those below `level` and within `members`."""

    level: int
    weight: Weight
    members: int


class Audit:
    """One committee held against one axiom. The quota is Hare's unless another is given."""

    def __init__(
        self,
        profile: ProfileView,
        committee: Iterable[int],
        axiom: str,
        quota: Quota | str | None = None,
    ) -> None:
        self.profile = profile
        self.committee = frozenset(committee)
        self.k = len(self.committee)
        self.axiom = require_axiom(axiom)
        self.joint, self.levels = AXIOMS[axiom].joint, AXIOMS[axiom].levels(self.k)
        if not isinstance(quota, Quota):
            quota = Quota.named(quota or HARE, sum(profile.weights), self.k)
        self.quota = quota
        # For each voter, the mask of the committee members that the voter approves.
        self._members = [0] * len(profile.weights)
        for position, member in enumerate(sorted(self.committee)):
            for voter in listed_supporters(profile, member):
                self._members[voter] |= 1 << position

    def omitted(self) -> Iterator[int]:
        """The approved candidates outside the committee."""
        return (c for c in self.profile.approved() if c not in self.committee)

    def satisfaction(self, voter: int) -> int:
        return self._members[voter].bit_count()

    def blocs(self, candidate: int) -> Blocs:
        """The weight of a candidate's supporters, by the committee members that they approve."""
        return self._blocs(candidate, self.profile.weights)

    def _blocs(self, candidate: int, weights: Sequence[Weight]) -> Blocs:
        blocs: dict[int, Weight] = defaultdict(int)
        members = self._members
        for voter in listed_supporters(self.profile, candidate):
            blocs[members[voter]] += weights[voter]
        return blocs

    def violations(self, candidate: int) -> Iterator[Violation]:
        """Some violations that return an omitted candidate, if there are any, lowest level first.

        EJR+: each violated level with its largest group. PJR+: the group of one minimum cut,
        at each level at which it is a witness.
        """
        for claim in self._claims(self.blocs(candidate), self.quota):
            yield self.largest_group(claim.level, candidate, claim.members)

    def violation_at(self, level: int, candidate: int) -> Violation:
        """A violation at this very level, given that there is one.

        If members count jointly, this tries each set of members, so it is for a small k.
        """
        everything = (1 << self.k) - 1
        allowed = (
            map(sum, combinations(bits(everything), level - 1)) if self.joint else [everything]
        )
        groups = (self.largest_group(level, candidate, members) for members in allowed)
        return next(group for group in groups if self.fault(group) is None)

    def first_violation(self) -> Violation | None:
        return next((found for c in self.omitted() for found in self.violations(c)), None)

    def strongest(self) -> tuple[Weight, Violation | None]:
        """The margin, which is the largest quota at which the axiom fails, and a witness of it.

        This does not depend on the audit's quota. With no witness at any quota it is (0, None).
        """
        margin, best, seen = Fraction(0), None, set()
        weights, scale = in_whole_units(self.profile.weights)
        ceilings = Ceilings(self.profile, weights, self._members, self.k, self.levels, self.joint)
        for candidate, ceiling in ceilings.highest_first(self.omitted(), lambda: margin):  # noqa: B023
            # Of the candidates that attain the margin, the first is shown.
            quota = Quota(margin, strict=best is None or candidate > best[1])
            supporters = tuple(listed_supporters(self.profile, candidate))
            if not quota.entitles(ceiling.value, 1) or supporters in seen:
                continue
            seen.add(supporters)
            blocs = self._blocs(candidate, weights)
            claims = []
            if (members := ceiling.members) is not None:  # This group mostly spares every cut.
                claim = _Claim(members.bit_count() + 1, weight_within(blocs, members), members)
                claims = (
                    [claim] if claim.weight and quota.entitles(claim.weight, claim.level) else []
                )
            while claims := claims or list(self._claims(blocs, quota, ceiling.without)):
                claim = max(claims, key=lambda claim: Fraction(claim.weight, claim.level))
                margin, claims = Fraction(claim.weight, claim.level), []
                best, quota = (claim.level, candidate, claim.members), Quota(margin, strict=True)
                if margin == ceiling.value:
                    break
        return simplest(margin / scale), self.largest_group(*best) if best else None

    def largest_group(self, level: int, candidate: int, members: int) -> Violation:
        """The supporters who approve fewer than `level` members, and none outside `members`."""
        voters = frozenset(
            voter
            for voter in self.profile.supporters(candidate)
            if (mask := self._members[voter]).bit_count() < level and not mask & ~members
        )
        return Violation(level, candidate, voters)

    def fault(self, violation: Violation) -> str | None:
        """Why a triple is not a violation, straight from the definition; None if it is one."""
        level, candidate, voters = violation.level, violation.candidate, set(violation.voters)
        if not 1 <= level <= len(self.levels):
            return f"level {level} is outside 1..{len(self.levels)}"
        if not 0 <= candidate < self.profile.m:
            return f"there is no candidate {candidate}"
        if candidate in self.committee:
            return f"candidate {candidate} is in the committee"
        supporters = self.profile.supporters(candidate)
        if strangers := [voter for voter in voters if voter not in supporters]:
            return f"voter {min(strangers)} does not approve candidate {candidate}"
        if not self.quota.entitles(weight := weight_of(self.profile, voters), level):
            return f"a group of weight {weight} is too small for level {level}"
        if (represented := self.representation(voters)) >= level:
            who = "the group" if self.joint else "a voter of the group"
            return f"{who} approves {represented} of the committee, enough for level {level}"
        return None

    def representation(self, voters: Iterable[int]) -> int:
        """The members that a group approves: together (PJR+), or its best-off voter (EJR+)."""
        masks = {self._members[voter] for voter in voters}
        if not self.joint:
            return max(map(int.bit_count, masks), default=0)
        union = 0
        for mask in masks:
            union |= mask
        return union.bit_count()

    def _claims(
        self, blocs: Blocs, quota: Quota, without: Sequence[Weight] = ()
    ) -> Iterator[_Claim]:
        counted = _count(blocs, self.k, self.levels, quota)
        if not self.joint:
            return counted
        # Every PJR+ violation is an EJR+ violation, so counting spares most of the cuts.
        return _cut(blocs, self.k, quota, without) if any(counted) else iter(())


def _count(blocs: Blocs, k: int, levels: range, quota: Quota) -> Iterator[_Claim]:
    by_satisfaction: list[Weight] = [0] * (k + 1)
    for bloc, weight in blocs.items():
        by_satisfaction[bloc.bit_count()] += weight
    below: Weight = 0
    for level in levels:
        below += by_satisfaction[level - 1]
        if quota.entitles(below, level):
            yield _Claim(level, below, (1 << k) - 1)


def _cut(blocs: Blocs, k: int, quota: Quota, without: Sequence[Weight] = ()) -> Iterator[_Claim]:
    """`without` is as in a `Ceiling`. It only spares cuts."""
    members = overloaded(blocs, quota.value)
    weight = weight_within(blocs, members)
    if members.bit_count() == k and quota.entitles(weight, k + 1):
        # Only a quota below Droop's gets here. Levels stop at k, so one member must stay out.
        order = sorted(range(k), key=without.__getitem__, reverse=True) if without else range(k)
        for member in (1 << i for i in order if not without or quota.entitles(without[i], 1)):
            rest = {bloc: share for bloc, share in blocs.items() if not bloc & member}
            if claims := list(_cut(rest, k, quota)):
                yield from claims
                return
    for level in range(members.bit_count() + 1, k + 1):
        if quota.entitles(weight, level):
            yield _Claim(level, weight, members)


def find_violation(
    profile: ProfileView, committee: Iterable[int], axiom: str, quota: Quota | str | None = None
) -> Violation | None:
    """A violation that returns the first candidate possible, or None if the axiom holds."""
    return Audit(profile, committee, axiom, quota).first_violation()


def satisfies(
    profile: ProfileView, committee: Iterable[int], axiom: str, quota: Quota | str | None = None
) -> bool:
    return find_violation(profile, committee, axiom, quota) is None


def is_violation(
    profile: ProfileView,
    committee: Iterable[int],
    axiom: str,
    violation: Violation,
    quota: Quota | str | None = None,
) -> bool:
    return Audit(profile, committee, axiom, quota).fault(violation) is None


def all_violations(
    profile: ProfileView, committee: Iterable[int], axiom: str, quota: Quota | str | None = None
) -> Iterator[Violation]:
    """Every triple (ℓ, c, S). This takes time exponential in the number of voters."""
    audit = Audit(profile, committee, axiom, quota)
    for candidate in audit.omitted():
        supporters = sorted(profile.supporters(candidate))
        for size in range(1, len(supporters) + 1):
            for group in combinations(supporters, size):
                weight = weight_of(profile, group)
                for level in audit.levels[audit.representation(group) :]:
                    if audit.quota.entitles(weight, level):
                        yield Violation(level, candidate, frozenset(group))
