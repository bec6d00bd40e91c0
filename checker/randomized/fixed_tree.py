"""The game tree at fixed n and m, with one history per symmetry class."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from checker.randomized.arena import Arena
from checker.randomized.tree import History, Proposal, Reply
from checker.rules.masks import members


class FixedHistory(History):
    def __init__(self, arena: Arena, profiles: np.ndarray, symmetries: np.ndarray) -> None:
        """`profiles` explain the history, and `symmetries` are the renamings that fix it."""
        self.arena, self.profiles, self.symmetries = arena, profiles, symmetries
        least = arena.profile_image[np.ix_(symmetries, profiles)].min(axis=0)
        self.orbit = dict(zip(profiles.tolist(), least.tolist(), strict=True))
        safe = np.flatnonzero(~arena.rejects[profiles].any(axis=0))
        self.accepted = arena.committees[safe[0]] if safe.size else None

    @classmethod
    def start(cls, arena: Arena) -> "FixedHistory":
        return cls(arena, np.arange(len(arena.ballots)), np.arange(len(arena.renamings)))

    @cached_property
    def proposals(self) -> list["FixedProposal"]:
        futile = self.arena.available[self.profiles].all(axis=0).any(axis=1)
        least = self.arena.committee_image[self.symmetries].min(axis=0)
        classes = (np.flatnonzero(least == w).tolist() for w in np.unique(least[~futile]))
        return [FixedProposal(self, equivalents) for equivalents in classes]

    def ballots(self, profile: int) -> list[int]:
        return list(self.arena.ballots[profile].tolist())


class FixedProposal(Proposal):
    history: FixedHistory

    def __init__(self, history: FixedHistory, equivalents: list[int]) -> None:
        self.history, self.arena, self.number = history, history.arena, equivalents[0]
        self.committees = [self.arena.committees[w] for w in equivalents]
        self.profiles = history.profiles[self.arena.rejects[history.profiles, self.number]]
        self.rejecting = Counter(history.orbit[p] for p in self.profiles.tolist())

    def replies(self, committee: int) -> list[Reply]:
        replies = []
        for answer, renaming, successor in self._answers(self.arena.committees.index(committee)):
            candidate, level, group = self.arena.answers[answer]
            witness = {"level": level, "voters": members(group)} if self.arena.full else {}
            candidates, voters = self.arena.renamings[renaming]
            rename = {"candidates": list(candidates), "voters": list(voters)}
            replies.append(Reply({"candidate": candidate, **witness, "rename": rename}, successor))
        return replies

    def splits(self) -> Iterator[tuple[int, list[tuple[History, int]]]]:
        image, answers = self.arena.profile_image, self._answers(self.number)
        least = image[np.ix_(self._renamings(self.number), self.profiles)].min(axis=0)
        for profile in np.unique(least).tolist():
            truthful = self.arena.available[profile, self.number]
            yield profile, [(h, int(image[g, profile])) for a, g, h in answers if truthful[a]]

    def _renamings(self, w: int) -> np.ndarray:
        """The symmetries of the history that turn committee w into the representative."""
        symmetries = self.history.symmetries
        return symmetries[self.arena.committee_image[symmetries, w] == self.number]

    @cached_property
    def _successors(self) -> dict[int, FixedHistory]:
        """The history after the least answer of each symmetry class."""
        available = self.arena.available[self.profiles, self.number]
        symmetries = self._renamings(self.number)
        images = self.arena.answer_image[symmetries]
        return {
            a: FixedHistory(
                self.arena, self.profiles[available[:, a]], symmetries[images[:, a] == a]
            )
            for a in np.unique(images.min(axis=0)[available.any(axis=0)]).tolist()
        }

    def _answers(self, w: int) -> list[tuple[int, int, FixedHistory]]:
        """Each answer to committee w, a renaming, and the successor that this leads to."""
        renamings = self._renamings(w)
        images = self.arena.answer_image[renamings]
        return [
            (a, int(renamings[best]), self._successors[least])
            for a, best in enumerate(images.argmin(axis=0))
            if (least := int(images[best, a])) in self._successors
        ]
