"""The answers that the two counting lemmas supply, for n = k voters of given satisfactions."""

from collections.abc import Sequence

Group = tuple[int, ...]  # A witness group. Its size is the level of the answer.


def exact_group(satisfactions: Sequence[int], level: int) -> Group | None:
    """`level` voters who each approve fewer than `level` members (Lemma 4.4), if there are."""
    worst_off = sorted(range(len(satisfactions)), key=satisfactions.__getitem__)[:level]
    if len(worst_off) < level or satisfactions[worst_off[-1]] >= level:
        return None
    return tuple(sorted(worst_off))


def staircase_group(satisfactions: Sequence[int], level: int) -> Group | None:
    """Such a group at the lowest level that has one, up to `level` (the staircase lemma)."""
    for j, satisfaction in enumerate(sorted(satisfactions)[:level], 1):
        if satisfaction < j:
            return exact_group(satisfactions, j)
    return None
