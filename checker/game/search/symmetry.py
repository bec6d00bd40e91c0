"""Renaming candidates and voters, and a canonical name for a history (docs/proofs/search.md)."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from checker.rules import Rejection, Rejections
from checker.rules.masks import Ballots, image, members


def _inverse(names: Sequence[int]) -> tuple[int, ...]:
    return tuple(sorted(range(len(names)), key=names.__getitem__))


class Renaming(NamedTuple):
    """The new name of each candidate and voter. `voters` is empty where they are anonymous."""

    candidates: tuple[int, ...]
    voters: tuple[int, ...] = ()

    def inverse(self) -> "Renaming":
        return Renaming(_inverse(self.candidates), _inverse(self.voters))

    def then(self, other: "Renaming") -> "Renaming":
        return Renaming(
            tuple(other.candidates[name] for name in self.candidates),
            tuple(other.voters[name] for name in self.voters),
        )

    def is_identity(self) -> bool:
        return all(list(names) == sorted(names) for names in self)

    def history(self, history: Rejections) -> Rejections:
        candidates, voters = self
        return tuple(
            Rejection(image(w, candidates), candidates[c], level, group and image(group, voters))
            for w, c, level, group, _ in history
        )

    def ballots(self, ballots: Ballots) -> Ballots:
        images = [image(ballot, self.candidates) for ballot in ballots]
        return tuple([images[i] for i in _inverse(self.voters)] if self.voters else sorted(images))


def _ranks(signatures: Sequence[tuple[int, ...]]) -> list[int]:
    rank = {signature: place for place, signature in enumerate(sorted(set(signatures)))}
    return [rank[signature] for signature in signatures]


def canonical(history: Rejections, known: int, voters: int) -> tuple[Rejections, Renaming]:
    """The history's rounds, renamed and sorted, with the renaming.

    Colour refinement tells candidates and voters apart, and a tie is broken by singling one out.
    The result is always a renaming of the history, so a missed symmetry costs only time.
    """
    rounds = list(set(history))
    # Points are the candidates and then the voters. A round's first point is its reply.
    points = [
        [r.candidate, *members(r.committee), *(known + i for i in members(r.group or 0))]
        for r in rounds
    ]
    roles: list[list[int]] = [[] for _ in range(known + voters)]
    for number, (reply, *others) in enumerate(points):
        roles[reply].append(2 * number + 1)
        for point in others:
            roles[point].append(2 * number)
    twins = [(point >= known, *role) for point, role in enumerate(roles)]
    distinct = len(set(twins))  # Twins play the same roles, so their order never matters.
    colours, classes = [int(point >= known) for point in range(len(roles))], 0
    while True:
        shades = _ranks(
            [
                (r.level or 0, colours[p[0]], *sorted([colours[point] for point in p]))
                for r, p in zip(rounds, points, strict=True)
            ]
        )
        colours = _ranks(
            [
                (colour, *sorted([2 * shades[role >> 1] + (role & 1) for role in played]))
                for colour, played in zip(colours, roles, strict=True)
            ]
        )
        before, classes = classes, len(set(colours))
        if classes == distinct:
            break
        if classes == before:
            sizes = Counter(colour for colour, _ in set(zip(colours, twins, strict=True)))
            chosen = twins[colours.index(min(c for c, size in sizes.items() if size > 1))]
            colours = [2 * c + (twin != chosen) for c, twin in zip(colours, twins, strict=True)]
    names = _inverse(sorted(range(len(roles)), key=colours.__getitem__))
    renaming = Renaming(names[:known], tuple(name - known for name in names[known:]))
    return tuple(sorted(renaming.history(tuple(rounds)))), renaming
