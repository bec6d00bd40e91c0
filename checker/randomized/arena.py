"""One size of the game as arrays: profiles, committees, answers, and how renamings move them."""

from itertools import permutations, product

import numpy as np

from checker.game.search.proposals import committees
from checker.rules import FEEDBACKS, Rules
from checker.rules.masks import image, members

Renaming = tuple[tuple[int, ...], tuple[int, ...]]  # New names of the candidates, of the voters.


class Arena:
    """Profiles, committees, answers and renamings are numbered; arrays are indexed by number.

    `ballots[p]` holds a bit mask per voter, and `available[p, w, a]` says whether answer a to
    committee w is truthful for profile p. Only undominated profiles are kept.
    """

    def __init__(self, axiom: str, feedback: str, k: int, n: int, m: int) -> None:
        self.rules, self.n, self.m = Rules(axiom, k, n), n, m
        self.full = FEEDBACKS[feedback].shows_group
        self.committees = list(committees(k, m))
        self.witnesses = self.rules.tight_witnesses
        # Candidate-only answers all read (candidate, 0, 0), and say nothing about voters.
        shown = self.witnesses if self.full else [(0, 0)]
        self.answers = [(c, level, group) for c in range(m) for level, group in shown]
        voter_names = permutations(range(n)) if self.full else [tuple(range(n))]
        self.renamings: list[Renaming] = list(product(permutations(range(m)), voter_names))
        self._ballot_image = np.array(
            [[image(b, names) for b in range(1 << m)] for names, _ in self.renamings]
        )
        self._voter_shift = np.array([voters for _, voters in self.renamings]) * m

        table = self._truthful_answers(self._decode(np.arange(1 << n * m)))
        codes = self._undominated(table)
        self.ballots, self.available = self._decode(codes), table[codes]
        self.rejects = self.available.any(axis=2)
        self.profile_image = np.searchsorted(codes, [self._images(b) for b in self.ballots]).T
        self.committee_image = self._committee_images()
        self.answer_image = self._answer_images()

    def _decode(self, codes: np.ndarray) -> np.ndarray:
        return codes[:, None] >> np.arange(self.n) * self.m & (1 << self.m) - 1

    def _images(self, ballots: np.ndarray) -> np.ndarray:
        """The code of this profile under each renaming."""
        return (self._ballot_image[:, ballots] << self._voter_shift).sum(axis=1)

    def _truthful_answers(self, ballots: np.ndarray) -> np.ndarray:
        count = np.array([mask.bit_count() for mask in range(1 << self.m)])
        shape = (len(ballots), len(self.committees), self.m, len(self.witnesses))
        table = np.zeros(shape, dtype=bool)
        for j, (level, group) in enumerate(self.witnesses):
            theirs = ballots[:, members(group)]
            common = np.bitwise_and.reduce(theirs, axis=1)
            if self.rules.joint:
                theirs = np.bitwise_or.reduce(theirs, axis=1, keepdims=True)
            for w, committee in enumerate(self.committees):
                short = count[theirs & committee].max(axis=1) < level
                omitted = (common & ~committee) * short
                table[:, w, :, j] = omitted[:, None] >> np.arange(self.m) & 1
        return table.reshape(*shape[:2], -1) if self.full else np.asarray(table.any(axis=3))

    def _undominated(self, table: np.ndarray) -> np.ndarray:
        """Whole orbits of profiles, such that one of them allows all the answers of any other."""
        packed = np.packbits(table.reshape(len(table), -1), axis=1)
        allowed = [int.from_bytes(row.tobytes()) for row in packed]
        first = {answers: code for code, answers in reversed(list(enumerate(allowed)))}
        codes: set[int] = set()
        kept: set[int] = set()
        for answers in sorted(first, key=int.bit_count, reverse=True):
            if not any(answers & other == answers for other in kept):
                orbit = self._images(self._decode(np.array([first[answers]]))[0]).tolist()
                codes.update(orbit)
                kept.update(allowed[code] for code in orbit)
        return np.array(sorted(codes))

    def _committee_images(self) -> np.ndarray:
        number = np.zeros(1 << self.m, dtype=int)
        number[self.committees] = np.arange(len(self.committees))
        return number[self._ballot_image[:, self.committees]]

    def _answer_images(self) -> np.ndarray:
        number = {answer: a for a, answer in enumerate(self.answers)}
        return np.array(
            [
                [number[names[c], level, image(g, voters)] for c, level, g in self.answers]
                for names, voters in self.renamings
            ]
        )
