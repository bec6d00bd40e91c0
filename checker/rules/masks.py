"""In the searches, committees, ballots and groups of voters are bit masks."""

from collections.abc import Iterable, Sequence

Ballots = tuple[int, ...]


def members(mask: int) -> list[int]:
    return [member for member in range(mask.bit_length()) if mask >> member & 1]


def mask_of(numbers: Iterable[int]) -> int:
    return sum([1 << number for number in numbers])


def image(mask: int, names: Sequence[int]) -> int:
    """The set, once each member i is called names[i]."""
    return sum([1 << name for member, name in enumerate(names) if mask >> member & 1])


def cut_down(ballots: Ballots, known: int, anonymous: bool) -> Ballots:
    """The profile on the candidates 0..known-1. The ballots of anonymous voters are sorted."""
    cut = [ballot & (1 << known) - 1 for ballot in ballots]
    return tuple(sorted(cut) if anonymous else cut)
