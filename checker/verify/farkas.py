"""Legality for all n at once: a history is refuted by case splits and Farkas multipliers.

In any electorate that explains the history, each round has a demand that a share of level/k of
the voters meets. Pay a voter 1/level for the lowest demand of a round that it meets: the mean pay
is then at least 1/k in every round. Multipliers refute this if no kind of voter earns their sum/k.
A tested share of p parts has one demand, which pays PARTS, so that its mean pay is at least p/k.
"""

from functools import cache, lru_cache, reduce
from itertools import combinations
from math import lcm
from operator import or_
from typing import Any

from checker.verify.axioms import members
from checker.verify.claim import Claim, integer, limit, require
from checker.verify.history import MANY, PARTS, PROBE, Round

MAX_K, MAX_TOKENS, MAX_LANES = 8, 20, 1 << 27
LANE = 32  # One long integer holds a number for each kind of voter, in this many bits each.


@cache
def _lanes(tokens: int) -> tuple[int, list[int]]:
    """A kind is a set of tokens. Returns 1 for all kinds, and for each token 1 for its holders."""
    ones = 1
    holders: list[int] = []
    for token in range(tokens):
        shift = LANE << token
        holders = [lanes | lanes << shift for lanes in holders] + [ones << shift]
        ones |= ones << shift
    return ones, holders


class _Covering:
    def __init__(self, claim: Claim, rounds: list[Round], history: list[Round]) -> None:
        limit(claim.k, MAX_K, "seats in a Farkas refutation")
        self.claim, self.scale = claim, lcm(*range(1, claim.k + 1))
        # A token is one certified approval: of this candidate, revealed at this time.
        # Leaving some out only helps voters to meet demands, unless one asks for MANY members.
        every = any(r.candidate == MANY for r in rounds)
        replies = [r for r in (history if every else rounds) if r.candidate >= 0]
        tokens = sorted({(r.time, r.candidate) for r in replies})
        limit(len(tokens), MAX_TOKENS, "approvals in one refutation")
        most = len(rounds) * (claim.k if claim.axiom == "ejr+" else 1 << claim.k)
        limit(most << len(tokens), MAX_LANES, "demands times kinds of voter in one refutation")
        self.ones, holders = _lanes(len(tokens))
        self.holders = dict(zip(tokens, holders, strict=True))
        self.demands = [self.demands_of(r) for r in rounds]
        self.due = [r.voters if r.candidate < PROBE else 1 for r in rounds]
        self.possible = self.ones
        for reply in replies if every else ():  # Who holds a token stood in its witness group.
            outside = self.ones ^ self.holders[reply.time, reply.candidate]
            self.possible &= reduce(
                or_, (meeting for _, meeting in self.demands_of(reply)), outside
            )
        self.pay = lru_cache(MAX_LANES >> len(tokens))(self._pay)

    def demands_of(self, round: Round) -> list[tuple[int, int]]:
        """Each way in which the round may have been truthful: what it pays, and who meets it."""
        probe = round.candidate < 0
        eligible = self.ones if probe else self.holders[round.time, round.candidate]
        approves = dict.fromkeys(members(round.committee), 0)
        for (time, candidate), holders in self.holders.items():
            if candidate in approves and (time < round.time or not probe):
                approves[candidate] |= holders
        if round.candidate < PROBE:
            few = self.below(sum(approves.values()), round.level)
            return [(self.scale * PARTS, few ^ self.ones if round.candidate == MANY else few)]
        lowest = 1 if probe else round.level or 1
        levels = range(lowest, (round.level or self.claim.k) + 1)
        if self.claim.axiom == "ejr+" or probe:
            count = sum(approves.values())
            return [(self.scale // j, eligible & self.below(count, j)) for j in levels]
        return [  # The group's members of the committee all lie in one set of j - 1.
            (
                self.scale // j,
                eligible & self.below(sum(approves[c] for c in approves.keys() - t), 1),
            )
            for j in levels
            for t in combinations(approves, min(j - 1, len(approves)))
        ]

    def below(self, numbers: int, bound: int) -> int:
        """1 in each lane whose number is below `bound`. Both are less than 2^(LANE - 1)."""
        carried = (numbers + self.ones * ((1 << LANE - 1) - bound)) >> LANE - 1
        return carried & self.ones ^ self.ones

    def _pay(self, round: int, start: int, stop: int) -> int:
        pay, unpaid = 0, self.possible
        for amount, meeting in self.demands[round][start:stop]:
            pay += (meeting & unpaid) * amount
            unpaid ^= meeting & unpaid
        return pay

    def refute(self, case: Any, ranges: list[tuple[int, int]]) -> None:
        if "split" in case:
            round = integer(case["split"], 0, len(ranges) - 1)
            start, stop = ranges[round]
            cut = integer(case["at"], start + 1, stop - 1)
            for part, half in zip([(start, cut), (cut, stop)], case["cases"], strict=True):
                self.refute(half, [*ranges[:round], part, *ranges[round + 1 :]])
            return
        multipliers = [integer(y, 0, 1 << LANE) for y in case["multipliers"]]
        require(len(multipliers) == len(ranges), "a refutation needs one multiplier a round")
        total = sum(y * due for y, due in zip(multipliers, self.due, strict=True)) * self.scale
        require(total * PARTS < 1 << LANE - 1, "the multipliers are too large")
        earned = sum(y * self.pay(r, *ranges[r]) for r, y in enumerate(multipliers) if y)
        refuted = self.below(earned, total // self.claim.k) == self.ones
        require(refuted, "Farkas multipliers do not refute their case")


def check_refutation(claim: Claim, history: list[Round], refutation: Any) -> None:
    """Raise Invalid unless no electorate explains the rounds that the refutation names."""
    rounds = [history[integer(index, 0, len(history) - 1)] for index in refutation["rounds"]]
    require(len(set(rounds)) == len(rounds), "a refutation names a round twice")
    covering = _Covering(claim, rounds, history)
    covering.refute(refutation, [(0, len(demands)) for demands in covering.demands])
    del covering.pay  # Its cycle would keep megabytes alive until the next collection.
