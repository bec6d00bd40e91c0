"""The paper's four learners. Each starts from candidates 0..k-1, and none walks through all m."""

from collections import defaultdict, deque
from fractions import Fraction
from itertools import count, islice
from random import Random

from checker.elections.axioms import Violation
from checker.elections.numbers import Weight
from checker.elections.pav import SwapGains
from checker.elections.profile import Ballot, Committee
from checker.play.protocol import Learner, Overflow, Returned, Setting
from checker.rules import FULL, PJR_PLUS


def swap(committee: Committee, deleted: int, added: int) -> Committee:
    return committee - {deleted} | {added}


class Retention(Learner):
    """Keep every returned candidate, and fill up with the smallest others (Theorem 3.2)."""

    name = "retention"
    axiom = PJR_PLUS

    def __init__(self, setting: Setting, rng: Random) -> None:
        super().__init__(setting, rng)
        self.retained: Committee = frozenset()

    def propose(self) -> Committee:
        if (free := self.setting.k - len(self.retained)) < 0:
            raise Overflow(f"{len(self.retained)} candidates to retain, but k = {self.setting.k}")
        return self.retained.union(islice((c for c in count() if c not in self.retained), free))

    def observe(self, reply: Returned) -> None:
        self.retained |= {reply.candidate}


class WitnessPav(Learner):
    """Witness-Guided PAV Local Search (Theorem 4.3).

    Swaps are ordered by the candidate added, then by the member deleted.
    """

    name = "witness-pav"
    feedback = FULL

    def __init__(self, setting: Setting, rng: Random) -> None:
        super().__init__(setting, rng)
        self.committee = frozenset(range(setting.k))
        self.revealed: dict[int, Ballot] = {}  # The certified approvals of each voter.

    def propose(self) -> Committee:
        return self.committee

    def observe(self, reply: Violation) -> None:
        grown: dict[Ballot, Ballot] = {}  # Voters with equal ballots share one object.
        for voter in reply.voters:
            if (ballot := self.revealed.get(voter, frozenset())) not in grown:
                grown[ballot] = ballot | {reply.candidate}
            self.revealed[voter] = grown[ballot]
        merged: dict[Ballot, Weight] = defaultdict(int)
        for voter, ballot in self.revealed.items():
            merged[ballot] += self.setting.weights[voter]
        while better := self._first_improvement(SwapGains(merged.items(), self.committee)):
            self.committee = better

    def _first_improvement(self, gains: SwapGains) -> Committee | None:
        threshold = Fraction(self.setting.n, self.setting.k**2)
        members = sorted(self.committee)
        for added in gains.candidates():
            for deleted in members:
                if gains.gain(deleted, added) >= threshold:
                    return swap(self.committee, deleted, added)
        return None


class RandomDeletion(Learner):
    """Put the returned candidate in place of a uniformly random member (Theorem 5.1)."""

    name = "random-deletion"
    randomized = True

    def __init__(self, setting: Setting, rng: Random) -> None:
        super().__init__(setting, rng)
        self.committee = frozenset(range(setting.k))

    def propose(self) -> Committee:
        return self.committee

    def observe(self, reply: Returned) -> None:
        deleted = self.rng.choice(sorted(self.committee))
        self.committee = swap(self.committee, deleted, reply.candidate)


class Branching(Learner):
    """Try every deletion, breadth first (Theorem 5.5). As in the paper, repeats are asked again."""

    name = "branching"

    def __init__(self, setting: Setting, rng: Random) -> None:
        super().__init__(setting, rng)
        self.committee = frozenset(range(setting.k))
        self.parents: deque[tuple[Committee, int]] = deque()  # With their returned candidates.
        self.child = 0  # The next child of the oldest parent.

    def propose(self) -> Committee:
        return self.committee

    def observe(self, reply: Returned) -> None:
        self.parents.append((self.committee, reply.candidate))
        parent, returned = self.parents[0]
        self.committee = swap(parent, sorted(parent)[self.child], returned)
        self.child = (self.child + 1) % self.setting.k
        if not self.child:
            self.parents.popleft()


LEARNERS: dict[str, type[Learner]] = {
    learner.name: learner for learner in (Retention, WitnessPav, RandomDeletion, Branching)
}
