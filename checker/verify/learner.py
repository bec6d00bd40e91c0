"""Upper bounds: a learner strategy, with every reply either followed or shown to be illegal.

The walk below rebuilds each history from the root. Which replies are legal after it is decided by
enumeration at a fixed n, or by shares, with the certificate's Farkas multipliers.
"""

from collections.abc import Iterator, Sequence
from math import comb
from typing import Any, NamedTuple

from checker.verify.claim import Budget, Claim, integer, limit, permutation, require, subset
from checker.verify.enumeration import Enumeration
from checker.verify.facts import (
    FIRST_PHANTOM,
    PARTS,
    Fact,
    OpenLevel,
    Rejection,
    ShareTest,
    Threat,
    format_order,
)
from checker.verify.farkas import check_refutation
from checker.verify.masks import Profile, renamed

MAX_KNOWN, MAX_DEPTH, MAX_LOOKED_AT = FIRST_PHANTOM - 1, 200, 1000


class _Position(NamedTuple):
    rejections: frozenset[Rejection]
    readings: frozenset[Fact]  # What guards and tests have read off the revealed profile.
    known: int
    profiles: set[Profile]  # Under enumeration, those that explain the rejections.


class _Walk:
    def __init__(self, claim: Claim, nodes: Any, by_shares: bool, looks_ahead: bool) -> None:
        self.may_look_ahead = looks_ahead
        self.claim, self.nodes, self.budget = claim, nodes, Budget()
        self.voters = 0 if by_shares else claim.fixed_n("enumeration")
        self.enumeration = None if by_shares else Enumeration(claim, self.voters, self.budget)
        self.reads_profile = by_shares and claim.feedback == "full"
        self.refutations: set[object] = set()
        self.seen: dict[int, tuple[object, int]] = {}

    def worst(self, index: int, position: _Position, depth: int) -> int:
        """The most rejections still to come when the learner follows this node."""
        limit(depth, MAX_DEPTH, "rounds in one play")
        history = position.rejections, position.readings, position.known
        if index not in self.seen:
            node, lengths = self.nodes[index], [0]
            if "test" not in node:
                lengths += self.replies(index, position, depth)
            for branch, facts in self.readings(node, position, depth):
                require(self.reads_profile, "this learner cannot read the revealed profile")
                informed = position._replace(readings=position.readings | facts)
                lengths.append(self.worst(integer(node[branch], 0, index - 1), informed, depth))
            self.budget.nodes += 1
            self.seen[index] = history, max(lengths)
        require(self.seen[index][0] == history, f"two histories share node {index}")
        return self.seen[index][1]

    def readings(
        self, node: Any, position: _Position, time: int
    ) -> Iterator[tuple[str, set[Fact]]]:
        """The branches that cost no rejection, each with the facts that hold in it."""
        known = position.known
        if "test" in node:
            test, k = node["test"], self.claim.k
            of, below = subset(test["of"], known), integer(test["below"], 1, k)
            parts = integer(test["parts"], 1, PARTS * k - 1)
            yield "then", {ShareTest(of, below, parts, True, time)}
            yield "otherwise", {ShareTest(of, below, parts, False, time)}
        elif self.looks_ahead(node):
            require(self.claim.m is None, "only a learner for unbounded m may look ahead")
            require(known >= self.claim.k and "unless" not in node, "this node cannot look ahead")
            limit(comb(known, self.claim.k - 1), MAX_LOOKED_AT, "committees in one look-ahead")
            phantom = FIRST_PHANTOM + sum(isinstance(fact, Threat) for fact in position.readings)
            threat = Threat(subset(node["propose"], known), phantom, time)
            yield "otherwise", threat.with_open_levels(self.claim.k, known)
        elif node.get("unless"):
            yield "otherwise", {OpenLevel(subset(node["propose"], known), node["unless"], time)}

    def looks_ahead(self, node: Any) -> bool:
        return self.may_look_ahead and node.get("look_ahead") is True

    def replies(self, index: int, position: _Position, depth: int) -> Iterator[int]:
        node, (rejections, readings, known, profiles) = self.nodes[index], position
        committee = subset(node["propose"], known)
        require(committee.bit_count() == min(self.claim.k, known), "not a committee")
        guard = integer(node.get("unless", 0), 0, self.claim.k)
        listed = {self.key(reply): reply for reply in node["replies"]}
        require(len(listed) == len(node["replies"]), "a reply is listed twice")
        time = depth if self.reads_profile else None
        candidates = range(self.claim.m or known + 1)
        if self.looks_ahead(node):
            candidates = range(known)
            yield 1  # There is no threat, so a reply with a fresh candidate is the last.
        for level, group in self.witnesses(guard, committee, profiles):
            for candidate in reversed(candidates):
                if committee >> candidate & 1:
                    continue
                last = Rejection(committee, candidate, level, group, time)
                after, left = rejections | {last}, profiles
                if self.enumeration and not (left := self.enumeration.after(profiles, after, last)):
                    continue
                reply = listed.pop((candidate, level, group), None)
                require(reply, f"node {index} does not cover a reply with candidate {candidate}")
                if "refutation" in reply and not self.enumeration:
                    facts = sorted(after | readings, key=format_order)
                    check_refutation(self.claim, facts, reply["refutation"], self.refutations)
                    if candidate == known:
                        break  # If no fresh candidate can be returned, no known one can.
                    continue
                later = _Position(after, readings, max(known, candidate + 1), left)
                if "rename" in reply:
                    later = self.rename(reply["rename"], later)
                yield 1 + self.worst(integer(reply["next"], 0, index - 1), later, depth + 1)
        require(not listed, f"node {index} lists a reply that cannot be given")

    def witnesses(
        self, guard: int, committee: int, profiles: set[Profile]
    ) -> Sequence[tuple[int | None, int | None]]:
        """The levels and groups that the learner tells apart."""
        if self.claim.feedback == "cand":
            return [(None, None)]
        if not self.enumeration:
            return [(level, None) for level in self.claim.rules.levels[guard:]]
        if self.claim.feedback == "level":
            return [(level, None) for level in self.enumeration.levels.values()]
        return self.enumeration.underrepresented(profiles, committee)

    def key(self, reply: Any) -> tuple[int, int | None, int | None]:
        candidate = integer(reply["candidate"], 0, MAX_KNOWN)
        level = integer(reply.get("level", 0), 0, self.claim.k)
        return candidate, level or None, subset(reply.get("voters", []), self.voters) or None

    def rename(self, renaming: Any, position: _Position) -> _Position:
        require(not self.reads_profile, "a learner that reads the revealed profile may not rename")
        names = permutation(renaming.get("candidates"), position.known)
        voters = permutation(renaming.get("voters"), self.voters)
        rejections = frozenset(
            Rejection(renamed(committee, names), names[c], level, group and renamed(group, voters))
            for committee, c, level, group, _ in position.rejections
        )
        self.budget.spend(len(position.profiles) * len(voters) * position.known)
        order = sorted(range(len(voters)), key=voters.__getitem__)
        profiles = {tuple(renamed(p[voter], names) for voter in order) for p in position.profiles}
        return position._replace(rejections=rejections, profiles=profiles)


def check_learner(
    claim: Claim, proof: Any, by_shares: bool = False, looks_ahead: bool = False
) -> None:
    """A claim about more than one n is always checked by shares."""
    require(claim.bound == "upper", "a learner proves only an upper bound")
    limit(claim.m or 0, MAX_KNOWN, "candidates")
    walk = _Walk(claim, proof["nodes"], by_shares or not isinstance(claim.n, int), looks_ahead)
    start = _Position(frozenset(), frozenset(), claim.m or 0, {(0,) * walk.voters})
    worst = walk.worst(len(proof["nodes"]) - 1, start, 0)
    require(worst == claim.value, f"the learner's worst case is {worst}, not {claim.value!s:.40}")
