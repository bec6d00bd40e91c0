"""Lower bounds: an oracle strategy that answers every proposal.

Nodes are checked from the leaves up. Each gets the profiles that the oracle may still reveal, cut
down to the candidates known there, and the number of rejections that it forces from there on. A
move answers the proposals that it truthfully rejects in *every* profile of the node it leads to.
"""

from collections.abc import Sequence
from functools import cache, lru_cache, partial, reduce
from itertools import combinations, pairwise
from math import comb
from operator import or_
from typing import Any, NamedTuple

from checker.verify.claim import Budget, Claim, integer, limit, permutation, require, subset
from checker.verify.masks import Profile, members, renamed
from checker.verify.rules import Rules
from checker.verify.theorems import staircase_length

MAX_VOTERS, MAX_KNOWN, MAX_PROPOSALS, MAX_BALLOTS, MAX_PROFILES = 64, 64, 200_000, 12, 20_000_000


class _Node(NamedTuple):
    known: int
    profiles: list[Profile]
    forced: int


class _Proposals:
    """All proposals from the known candidates, one bit each, so that one AND tests them all."""

    def __init__(self, rules: Rules, n: int, known: int, budget: Budget) -> None:
        k = rules.k
        limit(comb(known, k), MAX_PROPOSALS, "proposals at one node")
        budget.spend(comb(known, k) * known)
        self.joint, self.k, self.budget = rules.joint, k, budget
        self.sizes = {level: rules.group_size(level, n) for level in rules.levels}
        self.width = 1 + comb(known, k) // 4096  # The steps that one AND counts as.
        committees = list(combinations(range(known), min(k, known)))
        self.all = (1 << len(committees)) - 1
        digits = (["01"[c in committee] for committee in committees] for c in range(known + 1))
        self.holding = [int("".join(column), 2) for column in digits]
        self.below = lru_cache(1 << 16)(self._below)
        self.rejected = lru_cache(1 << 12)(self._rejected)

    def _below(self, ballot: int) -> list[int]:
        """For each level, the proposals that hold fewer members of the ballot than that."""
        if not ballot:
            return [0] + [self.all] * self.k
        self.budget.spend(self.k * self.width)
        last = ballot.bit_length() - 1
        below, lacking = self.below(ballot ^ 1 << last), ~self.holding[last]
        return [0] + [same & lacking | fewer for fewer, same in pairwise(below)]

    def short(self, ballots: Sequence[int], level: int) -> int:
        """The proposals in which a group with these ballots is underrepresented at this level."""
        proposals, union = self.all, 0
        for ballot in ballots:
            union |= ballot
            proposals &= self.below(union if self.joint else ballot)[level]
        return proposals

    def _rejected(self, supporters: Profile, shown: int | None) -> int:
        """The proposals against which some of these voters are a witness, at a shown level."""
        cast, proposals = set(supporters), 0
        limit(len(cast), MAX_BALLOTS, "distinct ballots in a profile")
        levels = [j for j in self.sizes if self.sizes[j] <= len(supporters) and shown in (None, j)]
        steps = 2 << len(cast) if self.joint else len(supporters) ** 2
        self.budget.spend(len(levels) * steps * self.width)
        for level in levels:
            find = self._together if self.joint else self._one_by_one
            proposals |= find(supporters, self.sizes[level], level)
        return proposals

    def _one_by_one(self, voters: Profile, size: int, level: int) -> int:
        """The proposals of which `size` of the voters each have fewer than `level` members."""
        at_least = [self.all] + [0] * size
        for ballot in voters:
            short = self.below(ballot)[level]
            for count in range(size, 0, -1):
                at_least[count] |= at_least[count - 1] & short
        return at_least[size]

    def _together(self, voters: Profile, size: int, level: int) -> int:
        """The proposals of which `size` of the voters have fewer than `level` members in all."""
        groups = {(0, 0)}
        for ballot in set(voters):
            alike = voters.count(ballot)
            groups |= {(union | ballot, count + alike) for union, count in groups if count < size}
        return reduce(or_, [self.below(union)[level] for union, count in groups if count >= size])


class _Strategy:
    def __init__(self, claim: Claim, fresh: bool) -> None:
        self.claim, self.fresh, self.n = claim, fresh, claim.fixed_n("an oracle strategy")
        limit(self.n, MAX_VOTERS, "voters")
        self.budget = Budget()
        self.proposals = cache(partial(_Proposals, claim.rules, self.n))
        self.nodes: list[_Node] = []
        self.fresh_only = fresh

    def leaf(self, node: Any, known: int) -> _Node:
        profile = tuple(subset(ballot, known) for ballot in node["profile"])
        require(len(profile) == self.n, "a profile must have n ballots")
        forced = 0
        if node.get("staircase"):
            require(self.fresh, "the staircase needs fresh candidates")
            k = self.claim.k
            require(self.claim.axiom == "ejr+" and self.n == k, "the staircase needs EJR+, n = k")
            supports = [sum(ballot >> c & 1 for ballot in profile) for c in range(known)]
            forced = staircase_length(k, supports)
        return _Node(known, [profile], forced)

    def inner(self, node: Any, known: int) -> _Node:
        proposals, answered = self.proposals(known, self.budget), 0
        kept: set[Profile] = set()
        forced, visible = [], (1 << known) - 1
        in_order = list if self.claim.feedback == "full" else sorted
        for move in node["moves"]:
            candidate = integer(move["candidate"], 0, known if self.fresh else known - 1)
            self.fresh_only &= candidate == known
            child = self.nodes[integer(move["next"], 0, len(self.nodes) - 1)]
            require(child.known == known + (candidate == known), "a move miscounts the candidates")
            self.budget.spend(len(child.profiles) * self.n * (8 + known + proposals.width))
            profiles = self.named_as_here(child, move)
            answered |= self.answers(proposals, move, profiles) & ~proposals.holding[candidate]
            for profile in profiles:
                kept.add(tuple(in_order(map(visible.__and__, profile))))
            forced.append(child.forced)
        require(answered == proposals.all, f"node {len(self.nodes)} leaves a proposal unanswered")
        return _Node(known, list(kept), 1 + min(forced))

    def named_as_here(self, child: _Node, move: Any) -> list[Profile]:
        if "rename" not in move:
            return child.profiles
        candidates = permutation(move["rename"].get("candidates"), child.known)
        voters = permutation(move["rename"].get("voters"), self.n)
        back = sorted(range(child.known), key=candidates.__getitem__)
        return [tuple([renamed(p[voter], back) for voter in voters]) for p in child.profiles]

    def answers(self, proposals: _Proposals, move: Any, profiles: list[Profile]) -> int:
        answered, bit = proposals.all, 1 << move["candidate"]
        rules, feedback = self.claim.rules, self.claim.feedback
        shown = None if feedback == "cand" else integer(move["level"], 1, rules.levels[-1])
        if shown is None or feedback == "level":
            for profile in profiles:
                answered &= proposals.rejected(tuple([b ^ bit for b in profile if b & bit]), shown)
            return answered
        group = members(subset(move["voters"], self.n))
        require(len(group) >= rules.group_size(shown, self.n), "a witness group is below its quota")
        for profile in profiles:
            require(all(profile[i] & bit for i in group), "a witness does not approve the reply")
            answered &= proposals.short([profile[i] for i in group], shown)
        return answered


def check_oracle(claim: Claim, proof: Any) -> None:
    require(claim.bound == "lower", "an oracle proves only a lower bound")
    require(type(proof["fresh"]) is bool, "fresh must be true or false")
    strategy, held = _Strategy(claim, proof["fresh"]), 0
    for node in proof["nodes"]:
        known = integer(node["known"], 0, MAX_KNOWN)
        strategy.nodes.append((strategy.inner if "moves" in node else strategy.leaf)(node, known))
        strategy.budget.nodes += 1
        held += len(strategy.nodes[-1].profiles)
        limit(held, MAX_PROFILES, "profiles")
    root = strategy.nodes[-1]
    require(root.forced == claim.value, f"the oracle forces {root.forced}, not {claim.value!s:.40}")
    require(root.known == (0 if strategy.fresh else claim.m), "the root miscounts the candidates")
    if strategy.fresh and claim.m is not None:
        require(claim.m >= (claim.k + 1) * root.forced, "m is too small to keep replies fresh")
    if claim.randomized:
        fits = strategy.fresh_only and claim.feedback == "full" and claim.m is None
        require(fits, "the planted pool needs fresh-only full-witness play and unbounded m")
