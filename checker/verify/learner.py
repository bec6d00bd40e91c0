"""Upper bounds: a learner strategy, with every reply either followed or shown to be illegal.

The walk below rebuilds each history from the root. Which replies are legal after it is decided by
enumeration at a fixed n, or by the certificate's Farkas multipliers for all n at once.
"""

from collections.abc import Iterator
from typing import Any

from checker.verify.axioms import Profile, renamed
from checker.verify.claim import Budget, Claim, integer, limit, permutation, require, subset
from checker.verify.enumeration import Enumeration
from checker.verify.farkas import check_refutation
from checker.verify.history import FEW, MANY, PARTS, PROBE, History, Round

MAX_KNOWN, MAX_DEPTH = 64, 200


class _Walk:
    def __init__(self, claim: Claim, nodes: Any) -> None:
        self.claim, self.nodes, self.budget = claim, nodes, Budget()
        self.enumeration = None if claim.n is None else Enumeration(claim, claim.n, self.budget)
        self.reads_masses = claim.n is None and claim.feedback == "full"
        self.seen: dict[int, tuple[History, int, int]] = {}

    def worst(
        self, index: int, history: History, known: int, profiles: set[Profile], depth: int
    ) -> int:
        """The most rejections still to come when the learner follows this node."""
        limit(depth, MAX_DEPTH, "rounds in one play")
        if index not in self.seen:
            node, lengths = self.nodes[index], [0]
            if "test" not in node:
                lengths += self.replies(index, history, known, profiles, depth)
            for branch, fact in self.readings(node, known, depth):
                require(self.reads_masses, "this learner cannot read masses")
                child = integer(node[branch], 0, index - 1)
                lengths.append(self.worst(child, history | {fact}, known, profiles, depth))
            self.budget.nodes += 1
            self.seen[index] = history, known, max(lengths)
        require(self.seen[index][:2] == (history, known), f"two histories share node {index}")
        return self.seen[index][2]

    def readings(self, node: Any, known: int, time: int) -> Iterator[tuple[str, Round]]:
        """The branches that cost no rejection, each with the fact that holds in it."""
        if "test" in node:
            test, whole = node["test"], PARTS * self.claim.k
            of, below = subset(test["of"], known), integer(test["below"], 1, self.claim.k)
            parts = integer(test["parts"], 1, whole - 1)
            yield "then", Round(time, of, FEW, below, parts)
            yield "otherwise", Round(time, of, MANY, below, whole - parts)
        elif node.get("unless"):
            yield "otherwise", Round(time, subset(node["propose"], known), PROBE, node["unless"], 0)

    def replies(
        self, index: int, history: History, known: int, profiles: set[Profile], depth: int
    ) -> Iterator[int]:
        committee = subset(self.nodes[index]["propose"], known)
        require(committee.bit_count() == min(self.claim.k, known), "not a committee")
        guard = integer(self.nodes[index].get("unless", 0), 0, self.claim.k)
        listed = {self.key(reply): reply for reply in self.nodes[index]["replies"]}
        require(len(listed) == len(self.nodes[index]["replies"]), "a reply is listed twice")
        time = depth if self.reads_masses else 0
        for level, voters in self.witnesses(guard):
            for candidate in reversed(range(self.claim.m or known + 1)):
                if committee >> candidate & 1:
                    continue
                last = Round(time, committee, candidate, level, voters)
                after, left = history | {last}, profiles
                if self.enumeration and not (left := self.enumeration.after(profiles, after, last)):
                    continue
                reply = listed.pop((candidate, level, voters), None)
                require(reply, f"node {index} does not cover a reply with candidate {candidate}")
                if "refutation" in reply and not self.enumeration:
                    check_refutation(self.claim, sorted(after), reply["refutation"])
                    if candidate == known:
                        break  # If no fresh candidate can be returned, no known one can.
                    continue
                count = max(known, candidate + 1)
                if "rename" in reply:
                    after, left = self.rename(reply["rename"], after, count, left)
                child = integer(reply["next"], 0, index - 1)
                yield 1 + self.worst(child, after, count, left, depth + 1)
        require(not listed, f"node {index} lists a reply that cannot be given")

    def witnesses(self, guard: int) -> list[tuple[int, int]]:
        """The levels and groups that the learner can tell apart; 0 stands for one it cannot."""
        if self.claim.feedback == "cand":
            return [(0, 0)]
        if self.enumeration:
            return self.enumeration.witnesses
        return [(level, 0) for level in range(guard + 1, self.claim.k + 1)]

    def key(self, reply: Any) -> tuple[int, int, int]:
        candidate = integer(reply["candidate"], 0, MAX_KNOWN)
        level = integer(reply.get("level", 0), 0, self.claim.k)
        return candidate, level, subset(reply.get("voters", []), self.claim.n or 0)

    def rename(
        self, renaming: Any, history: History, known: int, profiles: set[Profile]
    ) -> tuple[History, set[Profile]]:
        require(not self.reads_masses, "a learner that reads masses may not rename")
        names = permutation(renaming.get("candidates"), known)
        voters = permutation(renaming.get("voters"), self.claim.n or 0)
        rounds = frozenset(
            Round(0, renamed(committee, names), names[candidate], level, renamed(group, voters))
            for _, committee, candidate, level, group in history
        )
        self.budget.spend(len(profiles) * len(voters) * known)
        order = sorted(range(len(voters)), key=voters.__getitem__)
        return rounds, {tuple(renamed(p[voter], names) for voter in order) for p in profiles}


def check_learner(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper", "a learner proves only an upper bound")
    limit(claim.m or 0, MAX_KNOWN, "candidates")
    walk = _Walk(claim, proof["nodes"])
    blank = {(0,) * (claim.n or 0)}
    worst = walk.worst(len(proof["nodes"]) - 1, frozenset(), claim.m or 0, blank, 0)
    require(worst == claim.value, f"the learner's worst case is {worst}, not {claim.value!s:.40}")
