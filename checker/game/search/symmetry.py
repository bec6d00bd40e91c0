"""Renaming candidates and voters, and a canonical name for a history (docs/proofs/search.md)."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from checker.rules import Rejection, Rejections
from checker.rules.masks import Ballots, members

PRIME = 1_073_741_789

Key = tuple[tuple[int, int, int], ...]  # For each round: its level, its reply and its points.

_members = lru_cache(1 << 16)(members)


@lru_cache(1 << 14)
def _inverse(names: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(range(len(names)), key=names.__getitem__))


def _image(mask: int, names: tuple[int, ...]) -> int:
    image = 0
    for member in _members(mask):
        image |= 1 << names[member]
    return image


class Renaming(NamedTuple):
    """The new name of each candidate and voter. `voters` is empty where they are anonymous."""

    candidates: tuple[int, ...]
    voters: tuple[int, ...] = ()

    def inverse(self) -> "Renaming":
        return Renaming(_inverse(self.candidates), _inverse(self.voters))

    def then(self, other: "Renaming") -> "Renaming":
        return Renaming(
            tuple([other.candidates[name] for name in self.candidates]),
            tuple([other.voters[name] for name in self.voters]),
        )

    def is_identity(self) -> bool:
        candidates, voters = self
        return list(candidates) == sorted(candidates) and list(voters) == sorted(voters)

    def history(self, history: Rejections) -> Rejections:
        candidates, voters = self
        return tuple(
            Rejection(_image(w, candidates), candidates[c], level, group and _image(group, voters))
            for w, c, level, group, _ in history
        )

    def ballots(self, ballots: Ballots) -> Ballots:
        images = [_image(ballot, self.candidates) for ballot in ballots]
        return tuple([images[i] for i in _inverse(self.voters)] if self.voters else sorted(images))


def _ranks(colours: list[int]) -> tuple[int, ...]:
    return _inverse(tuple(sorted(range(len(colours)), key=colours.__getitem__)))


def canonical(history: Rejections, known: int, voters: int) -> tuple[Key, Renaming]:
    """The history's rounds, renamed and sorted, with the renaming.

    The points are the candidates and then the voters. Colour refinement tells them apart, and a
    tie is broken by singling one out. The result is always a renaming of the history, so a missed
    symmetry, or two colours that collide, cost only time.
    """
    rounds = [
        (level or 0, reply, _members(committee | (group or 0) << known))
        for committee, reply, level, group, _ in set(history)
    ]
    colours, roles = [1] * known + [2] * voters, [0] * known + [1] * voters
    for number, (_, reply, points) in enumerate(rounds):
        roles[reply] |= 2 << 2 * number
        for point in points:
            roles[point] |= 4 << 2 * number
    distinct, classes = len(set(roles)), 0  # Twins play the same roles, so any order will do.
    for _ in range(2 * len(roles)):
        before, colours = colours, colours.copy()
        for level, reply, points in rounds:
            shade = 7919 * (level + 31 * before[reply])
            for point in points:
                shade += before[point]
            shade = shade * shade * shade % PRIME
            colours[reply] += 3 * shade + 1
            for point in points:
                colours[point] += shade
        earlier, classes = classes, len(set(colours))
        if classes == distinct:
            break
        if classes == earlier:
            pairs = sorted(set(zip(colours, roles, strict=True)))
            chosen = next(role for (c, role), (d, _) in pairwise(pairs) if c == d)
            colours = [2 * c + (role != chosen) for c, role in zip(colours, roles, strict=True)]
    renaming = Renaming(_ranks(colours[:known]), _ranks(colours[known:]))
    names = renaming.candidates
    bits = [1 << name for name in names] + [1 << known + name for name in renaming.voters]
    key = [(level, names[c], sum(map(bits.__getitem__, points))) for level, c, points in rounds]
    return tuple(sorted(key)), renaming
