"""Randomized learners that try to beat the planted pool by finding its labels."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import count
from random import Random

from checker.elections.axioms import Violation
from checker.elections.profile import Committee
from checker.play.learners import WitnessPav
from checker.play.protocol import Learner, Setting


class _Speculating(WitnessPav):
    """Witness-guided PAV, with a guess on each seat that holds no returned candidate."""

    randomized = True

    def __init__(self, setting: Setting, rng: Random) -> None:
        super().__init__(setting, rng)
        self.returned: list[int] = []

    def propose(self) -> Committee:
        committee = set(self.committee.intersection(self.returned))
        guesses = self.guesses()
        while len(committee) < self.setting.k:
            committee.add(next(guesses))
        return frozenset(committee)

    def observe(self, reply: Violation) -> None:
        self.returned.append(reply.candidate)
        super().observe(reply)

    @abstractmethod
    def guesses(self) -> Iterator[int]:
        """Labels without end."""


class Guessing(_Speculating):
    """Guess uniformly random labels."""

    name = "guessing"

    def guesses(self) -> Iterator[int]:
        while True:
            yield self.rng.randrange(self.setting.m)


class LabelOrder(_Speculating):
    """Bet that approved candidates cluster: guess near the last returned label, or near 0."""

    name = "label-order"

    def guesses(self) -> Iterator[int]:
        centre = self.returned[-1] if self.returned else 0
        for reach in count(self.setting.k**3):
            yield (centre + self.rng.randint(-reach, reach)) % self.setting.m


LEARNERS: dict[str, type[Learner]] = {Guessing.name: Guessing, LabelOrder.name: LabelOrder}
