"""Definition 2.3 at one size, by minimax over all 2^(nm) profiles. Nothing here uses the product.

There is no reduction: every committee, level, candidate and group of voters is tried. Profile
number p has voter i approve candidate c if bit i·m + c of p is set, and a set of profiles is an
integer with a bit for each.
"""

from functools import cache, reduce
from itertools import combinations
from operator import and_, or_

from reference.axioms import groups


class Profiles:
    def __init__(self, axiom, k, n, m, quota="hare"):
        self.axiom, self.k, self.n, self.m, self.quota = axiom, k, n, m, quota
        self.committees = list(combinations(range(m), k))
        self.all, self.approving = 1, []
        for bit in range(n * m):
            shift = 1 << bit
            self.approving = [p | p << shift for p in self.approving] + [self.all << shift]
            self.all |= self.all << shift
        self.violations = cache(self._violations)

    def approves(self, voter, candidate):
        return self.approving[voter * self.m + candidate]

    def holds(self, profiles, ballots):
        """Whether the set holds the profile whose ballots are these bit masks."""
        return profiles >> sum(b << i * self.m for i, b in enumerate(ballots)) & 1 == 1

    def fewer(self, events, bound):
        """The profiles that lie in fewer than `bound` of the sets."""
        some = (reduce(and_, chosen) for chosen in combinations(events, bound))
        return self.all ^ reduce(or_, some, 0)

    def short(self, group, committee, level):
        approvals = [[self.approves(i, c) for c in committee] for i in group]
        if self.axiom == "pjr+":
            return self.fewer([reduce(or_, seat) for seat in zip(*approvals, strict=True)], level)
        return reduce(and_, (self.fewer(ballot, level) for ballot in approvals))

    def large_enough(self, group, level):
        if self.quota == "droop":
            return len(group) * (self.k + 1) > level * self.n
        return len(group) * self.k >= level * self.n

    def _violations(self, committee):
        """For each (level, candidate, group), the profiles in which it is a violation."""
        found, omitted = {}, [c for c in range(self.m) if c not in committee]
        for level in [1] if self.axiom == "jr" else range(1, self.k + 1):
            for group in groups(range(self.n)) if omitted else ():
                if self.large_enough(group, level):
                    short = self.short(group, committee, level)
                    for c in omitted:
                        unanimous = (self.approves(i, c) for i in group)
                        found[level, c, group] = reduce(and_, unanimous, short)
        return found

    def replies(self, committee, feedback):
        """For each reply that the learner may see, the profiles in which it is truthful."""
        if feedback == "full":
            return self.violations(committee)
        found = {}
        for (level, candidate, _), profiles in self.violations(committee).items():
            seen = (level, candidate) if feedback == "level" else candidate
            found[seen] = found.get(seen, 0) | profiles
        return found


def minimax(axiom, feedback, k, n, m, quota="hare"):
    """The most rejections that the oracle can force on every deterministic learner."""
    space = Profiles(axiom, k, n, m, quota)
    replies = [list(space.replies(w, feedback).values()) for w in space.committees]

    @cache
    def forces(possible, rejections):
        return rejections == 0 or all(
            any(forces(left, rejections - 1) for reply in options if (left := possible & reply))
            for options in replies
        )

    value = 0
    while forces(space.all, value + 1):
        value += 1
    return value
