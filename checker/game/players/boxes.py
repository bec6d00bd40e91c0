"""What playing an oracle on boxes needs to know about a node (docs/proofs/every-m.md)."""

from checker.game.problem import Json
from checker.rules.masks import Ballots, mask_of


def least_profiles(node: Json) -> frozenset[Ballots]:
    return frozenset(tuple(mask_of(least) for least, _ in box) for box in node["boxes"])


def hardest_profiles(node: Json, candidate: int) -> frozenset[Ballots]:
    """If returning the candidate is truthful in these, it is truthful throughout the boxes."""
    bit = 1 << candidate
    return frozenset(
        tuple(mask_of(most) & ~bit | mask_of(least) & bit for least, most in box)
        for box in node["boxes"]
    )


def twins_in_order(node: Json, real: tuple[int, ...], committee: frozenset[int]) -> tuple[int, ...]:
    """The real candidate behind each number, swapped among twins so that members come first."""
    twins: dict[tuple[bool, ...], list[int]] = {}
    for c in range(len(real)):
        role = tuple(c in side for box in node["boxes"] for voter in box for side in voter)
        twins.setdefault(role, []).append(c)
    swapped = list(real)
    for numbers in twins.values():
        members_first = sorted((real[c] for c in numbers), key=lambda c: c not in committee)
        for number, candidate in zip(numbers, members_first, strict=True):
            swapped[number] = candidate
    return tuple(swapped)
