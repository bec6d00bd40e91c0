"""Adversaries that make up the profile as they go, against deterministic learners."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, count, islice
from typing import Protocol

from checker import bounds
from checker.bounds.counting import Group
from checker.elections.axioms import Violation
from checker.elections.election import Election
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import OVERFLOW, UNFINISHED, Round, Transcript
from checker.play.loader import LearnerLike
from checker.play.protocol import Setting
from checker.play.referee import Player
from checker.rules import EJR_PLUS, PJR_PLUS

History = Sequence[Round]


class Adversary(Protocol):
    @property
    def setting(self) -> Setting: ...

    def answer(self, history: History, committee: Committee) -> Violation | None:
        """The next rejection, or None once the adversary has run out of them."""

    def profile(self, history: History) -> Profile:
        """One profile that is meant to explain the whole history."""


@dataclass(frozen=True)
class Unanimous:
    """Theorem 3.3: all n = k voters demand, k times, some candidate who was left out."""

    k: int
    m: int

    @property
    def setting(self) -> Setting:
        return Setting.unweighted(self.k, self.m, self.k, PJR_PLUS)

    def answer(self, history: History, committee: Committee) -> Violation | None:
        if len(history) == self.k:
            return None
        omitted = next(c for c in reversed(range(self.m)) if c not in committee)
        return Violation(self.k, omitted, frozenset(range(self.k)))

    def profile(self, history: History) -> Profile:
        returned = {rejected.violation.candidate for rejected in history}
        padding = islice((c for c in count() if c not in returned), self.k - len(returned))
        return Profile.of([returned.union(padding)] * self.k, self.m)


@dataclass(frozen=True)
class LevelAdversary:
    """Theorem 4.6 and the staircase: a fresh candidate each round, approved by its group alone."""

    k: int
    levels: tuple[int, ...]
    group: Callable[[Sequence[int], int], Group | None] = bounds.exact_group

    @property
    def setting(self) -> Setting:
        return Setting.unweighted(self.k, (self.k + 1) * len(self.levels), self.k, EJR_PLUS)

    def next_group(self, played: int, seated: Iterable[Iterable[int]]) -> Group | None:
        """The witnesses after `played` rounds, given the supporters of the seated candidates."""
        if played == len(self.levels):
            return None
        satisfactions = [0] * self.k
        for supporters in seated:
            for voter in supporters:
                satisfactions[voter] += 1
        return self.group(satisfactions, self.levels[played])

    def answer(self, history: History, committee: Committee) -> Violation | None:
        answers = [rejected.violation for rejected in history]
        seated = [answer.voters for answer in answers if answer.candidate in committee]
        if (group := self.next_group(len(history), seated)) is None:
            return None
        used = committee.union(
            *(rejected.committee for rejected in history), (answer.candidate for answer in answers)
        )
        fresh = next(c for c in count() if c not in used)
        return Violation(len(group), fresh, frozenset(group))

    def profile(self, history: History) -> Profile:
        answers = [rejected.violation for rejected in history]
        ballots = ([a.candidate for a in answers if voter in a.voters] for voter in range(self.k))
        return Profile.of(ballots, self.setting.m)

    def proposals(self, history: History) -> Iterable[Committee]:
        """One committee for each multiset of seated groups; the rest look the same to us."""
        supporters = {r.violation.candidate: sorted(r.violation.voters) for r in history}
        returned = sorted(supporters, key=supporters.__getitem__)
        padding = list(islice((c for c in count() if c not in supporters), self.k))
        return {
            tuple(tuple(supporters[c]) for c in seated): frozenset([*seated, *padding[size:]])
            for size in range(self.k + 1)
            for seated in combinations(returned, size)
        }.values()


def greedy_adversary(k: int) -> LevelAdversary:
    """Theorem 4.6 on the longest admissible sequence."""
    return LevelAdversary(k, tuple(bounds.expand(bounds.greedy_runs(k))))


def staircase_adversary(k: int) -> LevelAdversary:
    """Ours: docs/proofs/staircase.md."""
    levels = tuple(bounds.expand(bounds.staircase_runs(k)))
    return LevelAdversary(k, levels, bounds.staircase_group)


def play(adversary: Adversary, learner: LearnerLike, seed: int = 0) -> Election:
    """Play until one side runs out of moves. Nothing here checks that the answers are true."""
    setting = adversary.setting
    player = Player(learner, setting, seed)
    history: list[Round] = []
    while (committee := player.propose()) and (answer := adversary.answer(history, committee)):
        history.append(Round(committee, answer))
        player.observe(answer)
    outcome = UNFINISHED if committee else OVERFLOW
    transcript = Transcript(
        setting.axiom,
        player.feedback,
        setting.k,
        tuple(history),
        outcome,
        learner=player.name,
        seed=seed,
    )
    return Election(adversary.profile(history), k=setting.k, transcripts=(transcript,))
