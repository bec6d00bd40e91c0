"""Lower bounds at a fixed m: an oracle whose nodes state the profiles that they rely on.

A box holds every profile in which each voter approves all of its `least` candidates and none
beyond its `most`. A node promises to answer its number of proposals so that some profile in one
of its boxes explains them. docs/proofs/every-m.md has the proof.
"""

from functools import cache
from itertools import combinations, permutations
from math import comb
from typing import Any, NamedTuple

from checker.verify.claim import Budget, Claim, integer, limit, permutation, require, subset
from checker.verify.masks import members

MAX_VOTERS, MAX_CANDIDATES, MAX_PROPOSALS = 6, 32, 20_000

Voter = tuple[tuple[int, ...], tuple[int, ...]]  # The least and the most that it approves.
Box = list[tuple[int, int]]  # The same for each voter, as bit masks.


class _Node(NamedTuple):
    boxes: list[list[Voter]]
    forced: int


class _Strategy:
    """A set of proposals is an integer with a bit for each."""

    def __init__(self, claim: Claim, n: int, m: int) -> None:
        self.claim, self.n, self.m, self.budget = claim, n, m, Budget()
        committees = list(combinations(range(m), claim.k))
        self.all = (1 << len(committees)) - 1
        self.holding = [int("".join("01"[c in w] for w in committees), 2) for c in range(m)]
        self.width = 1 + len(committees) // 4096  # The steps that one AND counts as.
        self.below = cache(self._below)
        anonymous = claim.feedback != "full"
        self.orders = list(permutations(range(n))) if anonymous else [tuple(range(n))]
        self.nodes: list[_Node] = []

    def _below(self, ballot: int) -> list[int]:
        """For each level, the proposals that hold fewer members of the ballot than that."""
        self.budget.spend(self.m * self.claim.k * self.width)
        below = [0] + [self.all] * self.claim.k
        for candidate in members(ballot):
            for level in range(self.claim.k, 0, -1):
                below[level] = below[level] & ~self.holding[candidate] | below[level - 1]
        return below

    def box(self, written: Any) -> Box:
        box = [(subset(least, self.m), subset(most, self.m)) for least, most in written]
        require(len(box) == self.n, "a box must have n voters")
        require(all(least & ~most == 0 for least, most in box), "a box holds no profile")
        return box

    def conditions(self, box: Box) -> int:
        """A bit for each approval that the box demands or forbids. A box inside it has them all."""
        bits, every = 0, (1 << self.m) - 1
        for least, most in box:
            bits = (bits << self.m | least) << self.m | every ^ most
        return bits

    def add(self, node: Any) -> None:
        self.budget.spend(len(node["boxes"]) * self.n * (self.m + len(self.orders)))
        boxes = [self.box(written) for written in node["boxes"]]
        require(boxes, "a node needs a box")
        forced = self.inner(node["moves"], boxes) if "moves" in node else 0
        listed = [[(members(least), members(most)) for least, most in box] for box in boxes]
        self.nodes.append(_Node(listed, forced))
        self.budget.nodes += 1

    def inner(self, moves: Any, boxes: list[Box]) -> int:
        ours = {self.conditions([box[i] for i in order]) for box in boxes for order in self.orders}
        answered, forced = self.out_of_order(boxes), []
        for move in moves:
            child = self.nodes[integer(move["next"], 0, len(self.nodes) - 1)]
            candidate = integer(move["candidate"], 0, self.m - 1)
            witnesses = self.witnesses(move)
            steps = len(ours) + self.n * (2 * self.m + len(witnesses) * self.width)
            self.budget.spend(len(child.boxes) * steps)
            rejected = self.all & ~self.holding[candidate]
            for box in self.named_as_here(child, move.get("rename", {})):
                unmet = ~self.conditions(box)
                require(0 in map(unmet.__and__, ours), "a move leads outside its node's boxes")
                rejected &= self.rejected(box, candidate, witnesses)
            answered |= rejected
            forced.append(child.forced)
        require(answered == self.all, f"node {len(self.nodes)} leaves a proposal unanswered")
        return 1 + min(forced)

    def out_of_order(self, boxes: list[Box]) -> int:
        """The proposals that hold a candidate without its previous twin. They need no move."""
        proposals = 0
        previous: dict[tuple[int, ...], int] = {}
        for c in range(self.m):
            role = tuple([side >> c & 1 for box in boxes for voter in box for side in voter])
            if role in previous:
                proposals |= self.holding[c] & ~self.holding[previous[role]]
            previous[role] = c
        return proposals

    def named_as_here(self, child: _Node, renaming: Any) -> list[Box]:
        names = permutation(renaming.get("candidates"), self.m)
        voters = permutation(renaming.get("voters"), self.n)
        bit = {name: 1 << c for c, name in enumerate(names)}.__getitem__
        return [
            [(sum(map(bit, box[i][0])), sum(map(bit, box[i][1]))) for i in voters]
            for box in child.boxes
        ]

    def witnesses(self, move: Any) -> list[tuple[int, tuple[int, ...]]]:
        """The levels and groups that the move may stand for."""
        rules, feedback = self.claim.rules, self.claim.feedback
        levels = (
            rules.levels if feedback == "cand" else [integer(move["level"], 1, rules.levels[-1])]
        )
        sizes = {level: rules.group_size(level, self.n) for level in levels}
        if feedback != "full":
            return [(j, group) for j in sizes for group in combinations(range(self.n), sizes[j])]
        group = members(subset(move["voters"], self.n))
        require(len(group) >= sizes[move["level"]], "a witness group is below its quota")
        return [(move["level"], group)]

    def rejected(
        self, box: Box, candidate: int, witnesses: list[tuple[int, tuple[int, ...]]]
    ) -> int:
        """The proposals against which one of the witnesses is truthful throughout the box."""
        proposals, joint = 0, self.claim.rules.joint
        for level, group in witnesses:
            short, counted = self.all, 0
            for voter in group:
                least, most = box[voter]
                if not least >> candidate & 1:
                    break
                counted = counted | most if joint else most
                short &= self.below(counted)[level]
            else:
                proposals |= short
        return proposals


def check_box_oracle(claim: Claim, proof: Any) -> None:
    require(claim.bound == "lower", "an oracle proves only a lower bound")
    require(not claim.randomized, "an oracle on boxes proves no randomized bound")
    require(claim.m is not None, "an oracle on boxes needs a fixed m")
    n, m = claim.fixed_n("an oracle strategy"), claim.m or 0
    limit(n, MAX_VOTERS, "voters in a box")
    limit(m, MAX_CANDIDATES, "candidates in a box")
    limit(comb(m, claim.k), MAX_PROPOSALS, "proposals at one node")
    strategy = _Strategy(claim, n, m)
    for node in proof["nodes"]:
        strategy.add(node)
    forced = strategy.nodes[-1].forced
    require(forced == claim.value, f"the oracle forces {forced}, not {claim.value!s:.40}")
