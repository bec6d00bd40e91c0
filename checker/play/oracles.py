"""Truthful oracles for a fixed profile, and one that follows a script."""

from collections.abc import Iterable
from random import Random

from checker.elections.axioms import Audit, Violation, find_violation
from checker.elections.election import Election
from checker.elections.numbers import Weight, quoted
from checker.elections.pav import SwapGains
from checker.elections.profile import Committee, Profile, ProfileView
from checker.elections.transcript import Round
from checker.errors import InputError
from checker.play.protocol import Oracle, OracleError
from checker.rules import HARE


class FirstViolation:
    """The first candidate possible, with the first of `Audit.violations`."""

    name = "first"

    def __init__(self, profile: ProfileView, axiom: str, quota: str = HARE) -> None:
        self.profile, self.axiom, self.quota = profile, axiom, quota

    def answer(self, committee: Committee) -> Violation | None:
        return find_violation(self.profile, committee, self.axiom, self.quota)


class RandomViolation:
    """A uniformly random candidate of those possible, then a random level and subgroup."""

    name = "random"

    def __init__(self, profile: ProfileView, axiom: str, seed: int = 0, quota: str = HARE) -> None:
        self.profile, self.axiom, self.quota = profile, axiom, quota
        self.rng = Random(f"oracle {seed}")  # Not the stream that the learner draws from.

    def answer(self, committee: Committee) -> Violation | None:
        audit = Audit(self.profile, committee, self.axiom, self.quota)
        candidates = list(audit.omitted())
        self.rng.shuffle(candidates)
        for candidate in candidates:
            if violations := list(audit.violations(candidate)):
                chosen = self.rng.choice(violations)
                voters = sorted(chosen.voters)
                self.rng.shuffle(voters)
                size = self.rng.randint(_enough(audit, voters, chosen.level), len(voters))
                return Violation(chosen.level, candidate, frozenset(voters[:size]))
        return None


class LeastHelpful:
    """The candidate whose best swap gains the least PAV score, with a group just large enough."""

    name = "least-helpful"

    def __init__(self, profile: Profile, axiom: str, quota: str = HARE) -> None:
        self.profile, self.axiom, self.quota = profile, axiom, quota

    def answer(self, committee: Committee) -> Violation | None:
        audit = Audit(self.profile, committee, self.axiom, self.quota)
        merged = self.profile.merged
        gains = SwapGains(zip(merged.ballots, merged.weights, strict=True), committee)
        ranked = sorted(audit.omitted(), key=lambda c: max(gains.gain(d, c) for d in committee))
        for candidate in ranked:
            if found := next(audit.violations(candidate), None):
                # The best-off voters reveal the smallest gain.
                voters = sorted(sorted(found.voters), key=audit.satisfaction, reverse=True)
                size = _enough(audit, voters, found.level)
                return Violation(found.level, candidate, frozenset(voters[:size]))
        return None


class Scripted:
    """Give the answers of `rounds` to exactly their proposals, and leave the rest to `then`."""

    name = "scripted"

    def __init__(self, rounds: Iterable[Round], then: Oracle | None = None) -> None:
        self.rounds, self.then = tuple(rounds), then
        self.played = 0

    def answer(self, committee: Committee) -> Violation | None:
        self.played += 1
        if self.played > len(self.rounds):
            if self.then is None:
                raise OracleError(f"round {self.played}: the script has ended")
            return self.then.answer(committee)
        scripted = self.rounds[self.played - 1]
        if committee != scripted.committee:
            raise OracleError(
                f"round {self.played}: the learner proposes {sorted(committee)}, "
                f"but the script has {sorted(scripted.committee)}"
            )
        return scripted.violation


class SavedLoop:
    """The answers of a saved endless play, for as long as the learner makes its proposals."""

    name = "saved-loop"

    def __init__(self, rounds: Iterable[Round], then: Oracle) -> None:
        self.rounds, self.then = iter(rounds), then

    def answer(self, committee: Committee) -> Violation | None:
        if (saved := next(self.rounds, None)) and saved.committee == committee:
            return saved.violation
        self.rounds = iter(())
        return self.then.answer(committee)


def default_oracle(election: Election, k: int, axiom: str, quota: str) -> Oracle:
    """The first violation, unless the election was saved with an endless play of this game."""
    first = FirstViolation(election.profile, axiom, quota)
    for play in election.transcripts:
        if (play.oracle, play.k, play.axiom, play.quota) == (SavedLoop.name, k, axiom, quota):
            return SavedLoop(play.rounds, first)
    return first


def repeats_itself(oracle: Oracle) -> bool:
    """Whether it would answer a learner that goes round a loop in the same way each time."""
    return type(oracle) in (FirstViolation, LeastHelpful, SavedLoop)


ORACLES = (FirstViolation.name, RandomViolation.name, LeastHelpful.name)


def make_oracle(
    name: str, profile: Profile, axiom: str, seed: int = 0, quota: str = HARE
) -> Oracle:
    if name == FirstViolation.name:
        return FirstViolation(profile, axiom, quota)
    if name == RandomViolation.name:
        return RandomViolation(profile, axiom, seed, quota)
    if name == LeastHelpful.name:
        return LeastHelpful(profile, axiom, quota)
    raise InputError(f"there is no oracle {quoted(name)}; use {', '.join(ORACLES)}")


def _enough(audit: Audit, voters: list[int], level: int) -> int:
    """The length of the shortest prefix of a witness group that still claims `level` seats."""
    weight: Weight = 0
    size = 0
    while not audit.quota.entitles(weight, level):
        weight += audit.profile.weights[voters[size]]
        size += 1
    return size
