"""The planted pool for the staircase adversary (docs/proofs/planted-pool.md)."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from checker import bounds
from checker.elections.axioms import Violation
from checker.elections.profile import Committee
from checker.errors import InputError
from checker.randomized.shuffle import Shuffle
from checker.rules.masks import mask_of, members

MAX_K = 64
MAX_M = 10**100


def pool_size(k: int) -> int:
    """P = T·(2^k − 1)."""
    if not 1 <= k <= MAX_K:
        raise InputError(f"the planted pool is played for k from 1 to {MAX_K}, not {k}")
    return bounds.staircase(k) * ((1 << k) - 1)


def guaranteed_mean(k: int, m: int) -> Fraction:
    """T·(1 − k(T+1)P/(2m)): what every learner incurs on average over the labellings."""
    size, rounds = pool_size(k), bounds.staircase(k)
    return rounds * max(Fraction(0), 1 - Fraction(k * (rounds + 1) * size, 2 * m))


def ample_m(k: int) -> int:
    """The least power of ten at which the guaranteed mean is 99% of T."""
    m = 10
    while guaranteed_mean(k, m) < Fraction(99, 100) * bounds.staircase(k):
        m *= 10
    return m


class PlantedPool:
    """The profile: k voters, and T candidates approved by exactly S for each nonempty group S.

    The seed alone fixes which of the m labels they bear.
    """

    def __init__(self, k: int, m: int, seed: int = 0) -> None:
        self.size, self.rounds = pool_size(k), bounds.staircase(k)
        self.k, self.m, self.seed, self.weights = k, m, seed, (1,) * k
        if not self.size <= m <= MAX_M:
            raise InputError(f"at k = {k} the planted pool needs m from {self.size} to 10^100")
        self.shuffle = Shuffle(m, seed)
        self.supporters = lru_cache(maxsize=1 << 16)(self._supporters)

    def candidate(self, group: frozenset[int], copy: int) -> int:
        """The label of (S, t), with t counted from 0."""
        return self.shuffle.label((mask_of(group) - 1) * self.rounds + copy)

    def approved(self) -> Iterator[int]:
        return map(self.shuffle.label, range(self.size))

    def _supporters(self, candidate: int) -> frozenset[int]:
        index = self.shuffle.index(candidate)
        return frozenset(members(index // self.rounds + 1) if index < self.size else ())


class PoolOracle:
    """A truthful EJR+ oracle for one play. It returns (S, t) for the staircase group S of round t.

    It never compares labels, because a choice that depends on them would leak where they lie.
    """

    name = "planted-pool"

    def __init__(self, pool: PlantedPool) -> None:
        self.pool, self.round = pool, 0

    def answer(self, committee: Committee) -> Violation | None:
        pool, satisfactions = self.pool, [0] * self.pool.k
        for member in committee:
            for voter in pool.supporters(member):
                satisfactions[voter] += 1
        if (voters := bounds.staircase_group(satisfactions, pool.k)) is None:
            return None
        # The group approves fewer than k ≤ T members, so one of its T copies is omitted.
        group = frozenset(voters)
        copies = (pool.candidate(group, (self.round + j) % pool.rounds) for j in range(pool.rounds))
        returned = next(copy for copy in copies if copy not in committee)
        self.round += 1
        return Violation(len(group), returned, group)
