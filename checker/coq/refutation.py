"""A Farkas refutation, for formal/Learner/Covering.v, with an order of tokens to branch on.

Coq gives every round a token of its own, also where two rounds return the same candidate.
"""

from itertools import combinations
from math import lcm
from typing import Any, NamedTuple

from checker.coq.claims import Bound
from checker.coq.words import Words

REJECTION, HOLDERS, READING = range(3)  # The constructors of `source`.
GUARD, FEW, MANY = -1, -2, -3  # What stands for the candidate in a reading; see certificates.md.
PARTS = 8


class Fact(NamedTuple):
    """An entry of the history, in Coq's names. `place` counts rejections, or else readings."""

    place: int
    time: int
    members: list[int]
    candidate: int
    level: int
    parts: int = 0


class Refutation:
    def __init__(self, claim: Bound, history: list[Fact], names: list[int], rounds: Any) -> None:
        self.claim, self.theirs = claim, {name: c for c, name in enumerate(names)}
        numbered = {self.sort_key(fact): fact for fact in history}
        ordered = [numbered[key] for key in sorted(numbered)]
        self.facts = [ordered[position] for position in rounds]
        # A fact that asks for many members needs every token, and what their holders must meet.
        needs_all = any(fact.candidate == MANY for fact in self.facts)
        self.held = [fact for fact in history if needs_all and fact.candidate >= 0]

    def sort_key(self, fact: Fact) -> tuple[int, ...]:
        proposal = sum(1 << self.theirs[member] for member in fact.members)
        candidate = self.theirs.get(fact.candidate, fact.candidate)
        return fact.time, proposal, candidate, fact.level, fact.parts

    def demands(self, fact: Fact) -> list[tuple[int, int]]:
        """In Coq's order: each demand's position in the certificate's list, and its level."""
        if fact.candidate in (FEW, MANY):
            return [(0, 1)]
        lowest = 1 if fact.candidate == GUARD else fact.level or 1
        levels = range(lowest, (fact.level or self.claim.k) + 1)
        if self.claim.axiom == "ejr+" or fact.candidate == GUARD:
            return list(enumerate(levels))
        sets = [
            (level, sorted(self.theirs[member] for member in chosen))
            for level in levels
            for chosen in combinations(fact.members, min(level - 1, len(fact.members)))
        ]
        return [(sorted(sets).index(demand), demand[0]) for demand in sets]

    def put(self, words: Words, case: Any) -> None:
        words.put(len(self.facts) + len(self.held))
        for fact in self.facts:
            words.put(REJECTION if fact.candidate >= 0 else READING, fact.place)
        for fact in self.held:
            words.put(HOLDERS, fact.place)
        self.put_case(words, case, [self.demands(fact) for fact in self.facts])

    def put_case(self, words: Words, case: Any, demands: list[list[tuple[int, int]]]) -> None:
        words.put("split" in case)
        if "split" not in case:
            self.put_leaf(words, case["multipliers"], [own[0][1] for own in demands])
            return
        index, cut = case["split"], case["at"]
        words.put(index)
        words.put_list([position < cut for position, _ in demands[index]])
        for before, half in zip((True, False), case["cases"], strict=True):
            kept = [demand for demand in demands[index] if (demand[0] < cut) == before]
            self.put_case(words, half, [*demands[:index], kept, *demands[index + 1 :]])

    def put_leaf(self, words: Words, multipliers: list[int], lowest: list[int]) -> None:
        scale = lcm(*range(1, self.claim.k + 1))  # Every pay is then a whole number.
        due = [y * scale * (f.parts or 1) for y, f in zip(multipliers, self.facts, strict=True)]
        # A kind that cannot exist loses more than all other facts could pay it.
        words.put_list(due + [PARTS * self.claim.k * sum(due) + 1] * len(self.held))
        paid = [(f, y // level) for f, y, level in zip(self.facts, due, lowest, strict=True) if y]

        def stake(token: Fact) -> int:
            """The pay that holding the token wins, and some of what it puts at risk."""
            own = sum(pay for fact, pay in paid if fact is token)
            return 3 * own + sum(pay for fact, pay in paid if token.candidate in fact.members)

        tokens = self.held or [fact for fact, _ in paid if fact.candidate >= 0]
        words.put_list([token.place for token in sorted(tokens, key=stake, reverse=True)])
