"""A recorded strategy, with every reply followed or shown to be illegal (docs/proofs/certify.md).

Candidates are numbered as they first come up, in a proposal or in a reply.
"""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from checker.verify.claim import Budget, Claim, integer, limit, require, subset
from checker.verify.enumeration import MAX_VOTERS, Enumeration
from checker.verify.facts import Rejection, format_order
from checker.verify.farkas import check_refutation
from checker.verify.masks import Profile, members

HIDDEN = ("repeats", "voters", "levels")  # What a renaming may hide, besides names and sizes.
MAX_DEPTH, MAX_KNOWN = 200, 1000

History = tuple[Rejection, ...]


class _Walk:
    def __init__(self, game: Claim, hidden: list[str], nodes: Any, by_shares: bool) -> None:
        self.game, self.rules, self.hidden, self.nodes = game, game.rules, hidden, nodes
        self.by_shares, self.full, self.budget = by_shares, game.feedback == "full", Budget()
        require(game.m is None, "a recorded strategy is for every m")
        require(not (self.full and by_shares), "witness groups need a fixed n")
        require(self.full or set(hidden) <= {"repeats"}, "only witness groups hide these")
        self.n = 0 if by_shares else game.fixed_n("this method")
        limit(self.n, MAX_VOTERS, "voters")
        hears_no_group = not (self.full or by_shares)
        self.enumeration = Enumeration(game, self.n, self.budget) if hears_no_group else None
        self.visited: set[int] = set()
        self.later: list[int] = []  # For each node, the candidates proposed there or below it.
        for index, node in enumerate(nodes):
            self.later.append(subset(node["propose"], MAX_KNOWN))
            for reply in (reply for reply in node["replies"] if "next" in reply):
                self.later[index] |= self.later[integer(reply["next"], 0, index - 1)]

    def worst(self, index: int, history: History, known: int, profiles: set[Profile]) -> int:
        """The most rejections still to come. One of `profiles` is a part of any true one."""
        limit(len(history), MAX_DEPTH, "rounds in one play")
        require(index not in self.visited, f"two histories share node {index}")
        self.visited.add(index)
        self.budget.nodes += 1
        node, k = self.nodes[index], self.game.k
        committee = subset(node["propose"], known + k)
        require(committee.bit_count() == k, "not a committee")
        known = max(known, committee.bit_length())
        candidates = [c for c in range(known, -1, -1) if not committee >> c & 1]
        if "repeats" in self.hidden:
            _require_distinct(committee, history)
            candidates = [known]
            if self.enumeration:  # No round is looked at again, so only these approvals matter.
                profiles = {tuple(sorted([b & self.later[index] for b in p])) for p in profiles}
        listed = {self.key(reply): reply for reply in node["replies"]}
        require(len(listed) == len(node["replies"]), "a reply is listed twice")
        worst = 0
        for level, group in self.witnesses(history):
            for candidate in candidates:
                last = Rejection(committee, candidate, level, group)
                if not (left := self.after(profiles, history, last)):
                    if candidate == known:
                        break  # If no fresh candidate can be returned, no known one can.
                    continue
                reply = listed.pop((candidate, level, group), None)
                require(reply, f"node {index} does not cover a reply with candidate {candidate}")
                if "next" in reply:
                    later = (*history, last), max(known, candidate + 1), left
                    worst = max(worst, 1 + self.worst(reply["next"], *later))
                    continue
                require(self.by_shares, "this method takes no refutation")
                facts = sorted({*history, last}, key=format_order)
                check_refutation(self.game, facts, reply["refutation"])
                if candidate == known:
                    break
        require(not listed, f"node {index} lists a reply that cannot be given")
        return worst

    def after(self, profiles: set[Profile], history: History, last: Rejection) -> set[Profile]:
        """Empty if the reply is illegal. By shares, only a refutation can show that."""
        if self.by_shares:
            return profiles
        if self.enumeration:
            # A reply that is truthful at one level is so at the tight level of the same size.
            size = last.level and self.rules.group_size(last.level, self.n)
            rounds = [self.tightened(r) for r in (*history, last)] if size else [*history, last]
            return self.enumeration.after(profiles, rounds, rounds[-1])
        self.budget.spend(self.n * (1 + len(history)))
        [before], group, bit = profiles, last.group or 0, 1 << last.candidate
        ballots = tuple(b | bit if group >> voter & 1 else b for voter, b in enumerate(before))
        for each in (last, *(earlier for earlier in history if earlier.committee & bit)):
            theirs = (ballots[voter] for voter in members(each.group or 0))
            if not self.rules.underrepresented(theirs, each.committee, each.level or 0):
                return set()
        return {ballots}

    def tightened(self, rejection: Rejection) -> Rejection:
        size = self.rules.group_size(rejection.level or 0, self.n)
        return rejection._replace(level=self.rules.level_of(size, self.n))

    def witnesses(self, history: History) -> Iterator[tuple[int | None, int | None]]:
        """Every level and group that the strategy can hear. Groups need not be tight."""
        if not self.full:
            levels = self.rules.levels if self.game.feedback == "level" else [None]
            yield from ((level, None) for level in levels)
            return
        # For each class of voters whom the strategy cannot tell apart: none, the first, two, …
        classes: dict[object, list[int]] = {}
        for voter in range(self.n):
            role = tuple((earlier.group or 0) >> voter & 1 for earlier in history)
            firsts = classes.setdefault(role if "voters" in self.hidden else voter, [0])
            firsts.append(firsts[-1] | 1 << voter)
        self.budget.spend(prod(map(len, classes.values())) * self.n)
        for group in map(sum, product(*classes.values())):
            earned = self.rules.levels[: self.rules.level_of(group.bit_count(), self.n)]
            yield from ((j, group) for j in (earned[-1:] if "levels" in self.hidden else earned))

    def key(self, reply: Any) -> tuple[int, int | None, int | None]:
        candidate = integer(reply["candidate"], 0, MAX_KNOWN)
        level = integer(reply.get("level", 0), 0, self.game.k)
        return candidate, level or None, subset(reply.get("voters", []), self.n) or None


def _require_distinct(committee: int, history: History) -> None:
    """Two numbers are two real candidates if one was seated when the other was returned."""
    seated = 0
    for earlier in history:
        if committee >> earlier.candidate & 1:
            require(not seated & ~earlier.committee, "a proposal may hold one candidate twice")
            seated |= 1 << earlier.candidate


def check_recorded(game: Claim, hidden: list[str], nodes: Any, by_shares: bool) -> int:
    """The most rejections that the strategy can suffer, by this proof."""
    walk = _Walk(game, hidden, nodes, by_shares)
    return walk.worst(len(nodes) - 1, (), 0, {(0,) * walk.n})
