"""Play a verified `schedule` or `potential` proof."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from checker.elections.axioms import Violation
from checker.elections.profile import Committee
from checker.errors import InputError
from checker.play.protocol import Learner, OracleError, Returned, Setting
from checker.rules import FULL, HARE


def _require_covered(setting: Setting, k: int) -> None:
    if k != setting.k:
        raise InputError(f"the certificate is for k = {k}, not k = {setting.k}")
    if setting.quota != HARE:
        raise InputError("the certificate's learner is for the Hare quota")


def _impossible(reply: Returned | Violation) -> OracleError:
    return OracleError(f"no profile explains the reply with candidate {reply.candidate}")


class ScheduleLearner(Learner):
    """Gives each returned candidate the next seat of the schedule (docs/proofs/schedule.md)."""

    name = "optimal"

    def __init__(self, setting: Setting, rng: Random, proof: dict[str, Any]) -> None:
        super().__init__(setting, rng)
        self.evict: list[int] = proof["evict"]
        # A valid schedule uses every seat, or else k voters could reject for ever.
        _require_covered(setting, max(self.evict) + 1)
        self.members, self.rejections = list(range(setting.k)), 0

    def propose(self) -> Committee:
        return frozenset(self.members)

    def observe(self, reply: Returned | Violation) -> None:
        if self.rejections == len(self.evict) - 1:
            raise _impossible(reply)
        self.members[self.evict[self.rejections]] = reply.candidate
        self.rejections += 1


@dataclass(frozen=True)
class Seat:
    """Each voter of the group holds the seat with this chance, independently of other seats."""

    candidate: int
    group: frozenset[int] = frozenset()
    chance: Fraction = Fraction(0)


class PotentialLearner(Learner):
    """Takes the listed swap with the greatest mean potential (docs/proofs/potential.md)."""

    name = "optimal"
    feedback = FULL

    def __init__(self, setting: Setting, rng: Random, proof: dict[str, Any]) -> None:
        super().__init__(setting, rng)
        self.nodes, self.node = _Nodes(proof["nodes"]), -1
        _require_covered(setting, len(self.nodes[-1]["labels"]))
        self.seats = [Seat(candidate) for candidate in range(setting.k)]
        self.mean = Fraction(self.nodes[-1]["potential"][0])

    def propose(self) -> Committee:
        return frozenset(seat.candidate for seat in self.seats)

    def observe(self, reply: Violation) -> None:
        quota = Fraction(reply.level * self.setting.n, self.setting.k)
        chance = quota / sum(self.setting.weights[voter] for voter in reply.voters)
        seats = [*self.seats, Seat(reply.candidate, reply.voters, chance)]
        swaps = self.nodes[self.node]["replies"][reply.level - 1]["swaps"]
        options = [(swap["next"], [seats[i] for i in swap["seats"]]) for swap in swaps]
        means = [self._mean(self.nodes[node]["potential"], seated) for node, seated in options]
        if not means or max(means) <= self.mean:
            raise _impossible(reply)
        self.mean = max(means)
        self.node, self.seats = options[means.index(self.mean)]

    def _mean(self, potential: list[int], seats: list[Seat]) -> Fraction:
        weight: dict[int, Fraction] = defaultdict(Fraction)  # By the groups that a voter is in.
        for voter, own in enumerate(self.setting.weights):
            weight[sum(1 << i for i, seat in enumerate(seats) if voter in seat.group)] += own
        expected = [Fraction(value) for value in potential]
        for i, seat in enumerate(seats):
            expected = [
                seat.chance * value + (1 - seat.chance) * expected[held & ~(1 << i)]
                for held, value in enumerate(expected)
            ]
        return Fraction(sum(expected[held] * own for held, own in weight.items()), self.setting.n)


class _Nodes(list[dict[str, Any]]):
    def __deepcopy__(self, memo: object) -> "_Nodes":
        return self  # They never change, and searches copy learners often.
