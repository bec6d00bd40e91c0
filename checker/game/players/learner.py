"""Play the learner strategy of an upper-bound certificate (docs/proofs/attack.md)."""

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count, islice
from math import ceil, floor, lcm
from random import Random

from checker.elections.axioms import Violation
from checker.elections.profile import Committee
from checker.errors import InputError
from checker.game.problem import Json, Problem
from checker.game.result import Bound
from checker.play.protocol import Learner, OracleError, Reply, Returned, Setting
from checker.rules import FEEDBACKS
from checker.rules.axioms import violates_too
from checker.rules.facts import PARTS
from checker.rules.masks import mask_of

METHODS = ("learner", "learner-by-shares", "learner-looking-ahead")


class LearnerStrategy:
    """A verified upper bound whose proof is a strategy, in a setting that it covers."""

    def __init__(self, bound: Bound, setting: Setting) -> None:
        self.game, proof = bound.source
        if proof["method"] not in METHODS:
            raise InputError(f"the certificate's proof ({proof['method']}) is no learner strategy")
        self.by_shares = proof["method"] != "learner" or not self.game.fixed_n
        self.feedback = FEEDBACKS[self.game.feedback]
        _require_covered(self.game, setting, self.by_shares)
        self.setting, self.nodes = setting, proof["nodes"]
        self._may_look_ahead = proof["method"] == "learner-looking-ahead"
        self._worst: list[int] = []
        for node in self.nodes:
            lengths = [1 + self._worst[r["next"]] for r in node.get("replies", ()) if "next" in r]
            lengths += (
                self._worst[node[branch]] for branch in ("then", "otherwise") if branch in node
            )
            self._worst.append(max([*lengths, int(self.looks_ahead(node))]))

    def looks_ahead(self, node: Json) -> bool:
        return self._may_look_ahead and node.get("look_ahead") is True

    def start(self) -> "LearnerState":
        voters = () if self.by_shares else _clones(self.game.rules.voters, self.setting)
        return LearnerState(self, len(self.nodes) - 1, tuple(range(self.game.m or 0)), voters)

    def worst(self, index: int) -> int:
        return self._worst[index]


def _require_covered(game: Problem, setting: Setting, by_shares: bool) -> None:
    if game.k != setting.k:
        raise InputError(f"the certificate is for k = {game.k}, not k = {setting.k}")
    if not violates_too(setting.axiom, game.axiom):
        ours, theirs = game.axiom.upper(), setting.axiom.upper()
        raise InputError(f"the certificate's learner is for {ours}, and cannot play {theirs}")
    if game.m is not None and setting.m > game.m:
        raise InputError(f"the certificate's learner is for m ≤ {game.m}, not m = {setting.m}")
    played = setting.rules if by_shares else replace(setting.rules, n=game.n)
    if any(reached < game.rules.thresholds[j] for j, reached in played.thresholds.items()):
        raise InputError(
            f"the certificate's learner is for the {game.quota.title()} quota with "
            f"n = {game.n or 'any'}, and here a smaller share of the voters can be a witness group"
        )


def _clones(n: int, setting: Setting) -> tuple[int, ...]:
    """The real voter for whom each of the certificate's n voters stands."""
    copies = [Fraction(weight * n, setting.n) for weight in setting.weights]
    if any(number.denominator > 1 for number in copies):
        raise InputError(
            f"the certificate's learner is for n = {n} equal voters, "
            "and these voters do not split into that many"
        )
    return tuple(voter for voter, number in enumerate(copies) for _ in range(int(number)))


def renumbered(real: tuple[int, ...], names: list[int] | None) -> tuple[int, ...]:
    """Who stands behind each number once number i is called names[i]."""
    return real if names is None else tuple(r for _, r in sorted(zip(names, real, strict=True)))


@dataclass(frozen=True)
class LearnerState:
    """One position of the strategy. It never changes, so a tree of plays can be unfolded."""

    strategy: LearnerStrategy
    index: int
    candidates: tuple[int, ...]  # The real candidate behind each of the certificate's.
    voters: tuple[int, ...]
    revealed: tuple[Violation, ...] = ()
    finishing: bool = False  # The node looked ahead, and the reply was a fresh candidate.

    @property
    def remaining(self) -> int:
        """At most this many rejections are still to come."""
        return 0 if self.finishing else self.strategy.worst(self.index)

    @cached_property
    def committee(self) -> Committee:
        """The next proposal. Seats that the strategy leaves free go to the smallest others."""
        setting = self.strategy.setting
        chosen = frozenset(c for c in self._members(self._entry) if c < setting.m)
        others = (c for c in count() if c not in chosen)
        return chosen.union(islice(others, setting.k - len(chosen)))

    def after(self, reply: Reply) -> "LearnerState":
        """Raises OracleError if the certificate shows that no profile allows the reply."""
        candidates, revealed = self.candidates, self.revealed
        if reply.candidate not in candidates:
            candidates += (reply.candidate,)
        key = candidates.index(reply.candidate), *self._witness(reply)
        if isinstance(reply, Violation):
            revealed = (*revealed, reply)
        if self.strategy.looks_ahead(self._entry) and candidates != self.candidates:
            return replace(self, candidates=candidates, revealed=revealed, finishing=True)
        for edge in self._entry["replies"]:
            listed = edge["candidate"], edge.get("level", 0), sorted(edge.get("voters", ()))
            if listed == key and "next" in edge:
                names = edge.get("rename", {})
                return replace(
                    self,
                    index=edge["next"],
                    candidates=renumbered(candidates, names.get("candidates")),
                    voters=renumbered(self.voters, names.get("voters")),
                    revealed=revealed,
                )
        raise OracleError(f"no profile explains the reply with candidate {reply.candidate}")

    @cached_property
    def _entry(self) -> Json:
        """The node that proposes, once tests and guards have read the revealed profile."""
        nodes, k = self.strategy.nodes, self.strategy.game.k
        if self.finishing:
            return {"propose": self._closed_committee(), "replies": []}
        node: Json = nodes[self.index]
        while True:
            if test := node.get("test"):
                passed = self._few(test["of"], test["below"]) * PARTS * k >= test["parts"]
                node = nodes[node["then" if passed else "otherwise"]]
            elif self._is_threatened(node) or any(
                self._is_open(node["propose"], j) for j in range(1, node.get("unless", 0) + 1)
            ):
                node = nodes[node["otherwise"]]
            else:
                return node

    def _is_threatened(self, node: Json) -> bool:
        if not self.strategy.looks_ahead(node):
            return False
        from checker.encodings.learners.threat import MAX_VOTERS, is_threatened

        setting, ballots = self.strategy.setting, Counter[int]()
        scale = lcm(*(weight.denominator for weight in setting.weights))
        if (n := int(setting.n * scale)) > MAX_VOTERS:
            raise InputError(f"a learner that looks ahead plays at most {MAX_VOTERS:,} voters")
        for voter, weight in enumerate(setting.weights):
            approved = {r.candidate for r in self.revealed if voter in r.voters}
            ballots[mask_of(map(self.candidates.index, approved))] += int(weight * scale)
        sizes = {
            level: floor(share * n) + 1 if strict else ceil(share * n)
            for level, (share, strict) in self.strategy.game.rules.thresholds.items()
        }
        return is_threatened(ballots, sizes, mask_of(node["propose"]), len(self.candidates))

    def _closed_committee(self) -> list[int]:
        """One with the last candidate and no open level. The look-ahead showed that one exists."""
        rules, last = self.strategy.game.rules, len(self.candidates) - 1
        for others in combinations(range(last), rules.k - 1):
            if not any(self._is_open([*others, last], level) for level in rules.levels):
                return [*others, last]
        raise OracleError(f"no profile explains the reply with candidate {self.candidates[last]}")

    def _is_open(self, committee: list[int], level: int) -> bool:
        share, strict = self.strategy.game.rules.thresholds[level]
        few = self._few(committee, level)
        return few > share if strict else few >= share

    def _members(self, node: Json) -> list[int]:
        return [self.candidates[c] for c in node["propose"]]

    def _few(self, of: list[int], level: int) -> Fraction:
        """The share of the voters who are known to approve fewer than `level` of these."""
        setting = self.strategy.setting
        seats = [0] * len(setting.weights)
        for member in of:
            groups = (r.voters for r in self.revealed if r.candidate == self.candidates[member])
            for voter in frozenset().union(*groups):
                seats[voter] += 1
        weight = sum(w for held, w in zip(seats, setting.weights, strict=True) if held < level)
        return Fraction(weight, setting.n)

    def _witness(self, reply: Reply) -> tuple[int, list[int]]:
        """The level and the group as the certificate lists them. At a fixed n they are tight."""
        strategy, rules = self.strategy, self.strategy.game.rules
        if not strategy.feedback.shows_level:
            return 0, []
        if isinstance(reply, Returned) or (
            strategy.feedback.shows_group and not isinstance(reply, Violation)
        ):
            raise InputError(f"the certificate's learner needs {strategy.game.feedback} feedback")
        if strategy.by_shares:
            return reply.level, []
        if not (strategy.feedback.shows_group and isinstance(reply, Violation)):
            return rules.level_of(rules.group_sizes[reply.level]), []
        group = [clone for clone, voter in enumerate(self.voters) if voter in reply.voters]
        level = rules.level_of(len(group))
        return level, group[: rules.group_sizes[level]]


class OptimalLearner(Learner):
    """The strategy behind the learner protocol."""

    name = "optimal"

    def __init__(self, setting: Setting, rng: Random, bound: Bound) -> None:
        super().__init__(setting, rng)
        self.state = LearnerStrategy(bound, setting).start()

    def propose(self) -> Committee:
        return self.state.committee

    def observe(self, reply: Reply) -> None:
        self.state = self.state.after(reply)
