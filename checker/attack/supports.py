"""Profiles by column: a candidate is the mask of its supporters, all that the axioms see of it."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import permutations

from checker.elections.axioms import Violation
from checker.elections.numbers import Weight
from checker.elections.profile import Committee, Profile
from checker.play.protocol import Setting
from checker.rules import Rules
from checker.rules.masks import mask_of, members

Supports = tuple[int, ...]

ALL_ORDERS_N = 4  # Up to this many voters, every renaming is tried.


def supports_of(profile: Profile) -> Supports:
    return tuple(mask_of(profile.supporters(c)) for c in range(profile.m))


def profile_of(supports: Sequence[int], weights: Sequence[Weight]) -> Profile:
    ballots = (
        frozenset(c for c, support in enumerate(supports) if support >> voter & 1)
        for voter in range(len(weights))
    )
    return Profile(tuple(ballots), len(supports), tuple(weights))


def without(supports: Supports, one: int) -> Supports:
    at = supports.index(one)
    return supports[:at] + supports[at + 1 :]


def swapped(seated: Supports, deleted: int, added: int) -> Supports:
    return tuple(sorted((*without(seated, deleted), added)))


def universal(rules: Rules) -> Supports:
    """Each group of voters supports as many candidates as it has seats: no oracle needs more."""
    groups = sorted(range(1 << rules.voters), key=int.bit_count)
    return tuple(group for group in groups for _ in range(rules.level_of(group.bit_count())))


def judge_for(setting: Setting) -> Callable[[Supports, int], bool]:
    """Whether a candidate with this support is a truthful reply to a committee with those."""

    @lru_cache(1 << 20)
    def rejects(seated: Supports, support: int) -> bool:
        audit = setting.audit(profile_of((*seated, support), setting.weights), range(setting.k))
        return audit.first_violation() is not None

    return rejects


def canonical(n: int, *lists: Supports) -> tuple[Supports, ...]:
    """The lists, sorted, under one renaming of the voters. A missed symmetry costs only time."""
    if n <= ALL_ORDERS_N:
        renamings = _renamings(n)
    else:
        roles = [
            [sorted(s.bit_count() for s in supports if s >> voter & 1) for supports in lists]
            for voter in range(n)
        ]
        renamings = [_renaming(tuple(sorted(range(n), key=roles.__getitem__)))]
    return min(
        tuple([tuple(sorted([name[s] for s in supports])) for supports in lists])
        for name in renamings
    )


@cache
def _renaming(order: tuple[int, ...]) -> list[int]:
    return [mask_of(map(order.index, members(group))) for group in range(1 << len(order))]


@cache
def _renamings(n: int) -> list[list[int]]:
    return list(map(_renaming, permutations(range(n))))


class PolicyOracle:
    """Returns the candidate that `choose` names for a committee, and accepts if it names none."""

    def __init__(
        self, profile: Profile, setting: Setting, choose: Callable[[Committee], int | None]
    ) -> None:
        self.profile, self.setting, self.choose = profile, setting, choose

    def answer(self, committee: Committee) -> Violation | None:
        if (candidate := self.choose(committee)) is None:
            return None
        return next(self.setting.audit(self.profile, committee).violations(candidate))
