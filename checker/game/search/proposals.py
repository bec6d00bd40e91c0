"""Sets of proposals as bit masks, so that one AND tests a reply against all of them."""

from functools import cache, lru_cache
from itertools import combinations
from typing import TypeVar

import numpy as np

from checker.rules import Rules
from checker.rules.facts import Reply
from checker.rules.groups import ballot_groups
from checker.rules.masks import Ballots, mask_of, members

T = TypeVar("T")


@cache
def committees(k: int, known: int) -> tuple[int, ...]:
    """Fewer than k known candidates are all proposed, beside unapproved ones."""
    return tuple(map(mask_of, combinations(range(known), min(k, known))))


class Proposals:
    """Bit i stands for `committees(k, known)[i]`."""

    def __init__(self, rules: Rules, known: int) -> None:
        self.rules = rules
        self.committees = np.array(committees(rules.k, known), np.int64)
        self.all = (1 << len(self.committees)) - 1
        self._short = lru_cache(1 << 16)(self._find_short)
        self._rejected = lru_cache(1 << 16)(self._find_rejected)

    def _find_short(self, ballot: int, level: int) -> int:
        below = np.bitwise_count(self.committees & ballot) < level
        return int.from_bytes(np.packbits(below, bitorder="little").tobytes(), "little")

    def _group(self, ballots: Ballots, level: int) -> int:
        proposals, union = self.all, 0
        for ballot in ballots:
            union = union | ballot if self.rules.joint else ballot
            proposals &= self._short(union, level)
        return proposals

    def _find_rejected(self, supporters: Ballots, shown: int | None) -> int:
        proposals = 0
        for level, size in self.rules.sizes_to_try(shown).items():
            for group in ballot_groups(supporters, size):
                proposals |= self._group(group, level)
        return proposals

    def rejected(self, profiles: frozenset[Ballots], reply: Reply) -> int:
        """The proposals to which the reply is truthful in every one of the profiles.

        A visible group must approve the reply's candidate in all of them.
        """
        bit = 1 << reply.candidate
        proposals, group = self._short(bit, 1), members(reply.group or 0)
        for ballots in profiles:
            if group and reply.level:
                proposals &= self._group(tuple([ballots[i] for i in group]), reply.level)
            else:
                proposals &= self._rejected(tuple([b for b in ballots if b & bit]), reply.level)
        return proposals


@cache
def proposals(rules: Rules, known: int) -> Proposals:
    return Proposals(rules, known)


def needed(moves: list[tuple[T, int]]) -> list[T]:
    """From moves with the proposals that each answers, drop those that the rest cover."""
    later = [0]
    for _, covered in reversed(moves):
        later.append(later[-1] | covered)
    kept, answered = [], 0
    for (move, covered), rest in zip(moves, reversed(later[:-1]), strict=True):
        if covered & ~(answered | rest):
            kept.append(move)
            answered |= covered
    return kept
