"""Play the learner strategy of an upper-bound certificate (docs/proofs/attack.md)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count, islice
from random import Random

from checker.elections.axioms import EJR_PLUS, Violation
from checker.elections.profile import Committee
from checker.elections.transcript import FULL
from checker.encodings.history import PARTS
from checker.errors import InputError
from checker.game.problem import Bound, Json, Problem
from checker.play.protocol import Learner, OracleError, Returned, Setting


class LearnerStrategy:
    """A verified upper bound whose proof is a strategy, in a setting that it covers."""

    def __init__(self, bound: Bound, setting: Setting) -> None:
        self.game, proof = bound.source
        if proof["method"] != "learner":
            raise InputError(f"the certificate's proof ({proof['method']}) is no learner strategy")
        _require_covered(self.game, setting)
        self.setting, self.nodes = setting, proof["nodes"]
        self._worst: list[int] = []
        for node in self.nodes:
            lengths = [1 + self._worst[r["next"]] for r in node.get("replies", ()) if "next" in r]
            lengths += (
                self._worst[node[branch]] for branch in ("then", "otherwise") if branch in node
            )
            self._worst.append(max(lengths, default=0))

    def start(self) -> "LearnerState":
        candidates, voters = tuple(range(self.game.m or 0)), _clones(self.game, self.setting)
        return LearnerState(self, len(self.nodes) - 1, candidates, voters)

    def worst(self, index: int) -> int:
        return self._worst[index]


def _require_covered(game: Problem, setting: Setting) -> None:
    if game.k != setting.k:
        raise InputError(f"the certificate is for k = {game.k}, not k = {setting.k}")
    if game.axiom not in (setting.axiom, EJR_PLUS):  # A PJR+ violation is an EJR+ violation.
        raise InputError("the certificate's learner is for PJR+, and cannot play EJR+")
    if game.m is not None and setting.m > game.m:
        raise InputError(f"the certificate's learner is for m ≤ {game.m}, not m = {setting.m}")


def _clones(game: Problem, setting: Setting) -> tuple[int, ...]:
    """The real voter for whom each of the certificate's voters stands."""
    if game.n is None:
        return ()
    copies = [Fraction(weight * game.n, setting.n) for weight in setting.weights]
    if any(number.denominator > 1 for number in copies):
        raise InputError(
            f"the certificate's learner is for n = {game.n} equal voters, "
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

    @property
    def remaining(self) -> int:
        """At most this many rejections are still to come."""
        return self.strategy.worst(self.index)

    @cached_property
    def committee(self) -> Committee:
        """The next proposal. Seats that the strategy leaves free go to the smallest others."""
        setting = self.strategy.setting
        chosen = frozenset(c for c in self._members(self._entry) if c < setting.m)
        others = (c for c in count() if c not in chosen)
        return chosen.union(islice(others, setting.k - len(chosen)))

    def after(self, reply: Returned | Violation) -> "LearnerState":
        """Raises OracleError if the certificate shows that no profile allows the reply."""
        candidates, revealed = self.candidates, self.revealed
        if reply.candidate not in candidates:
            candidates += (reply.candidate,)
        key: tuple[int, int, list[int]] = candidates.index(reply.candidate), 0, []
        if self.strategy.game.feedback == FULL:
            if not isinstance(reply, Violation):
                raise InputError("the certificate's learner needs full-witness feedback")
            key, revealed = (key[0], *self._witness(reply)), (*revealed, reply)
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
        nodes = self.strategy.nodes
        node: Json = nodes[self.index]
        while True:
            if test := node.get("test"):
                few = self._few(test["of"], test["below"]) * PARTS >= test["parts"]
                node = nodes[node["then" if few else "otherwise"]]
            elif any(
                self._few(node["propose"], j) >= j for j in range(1, node.get("unless", 0) + 1)
            ):
                node = nodes[node["otherwise"]]
            else:
                return node

    def _members(self, node: Json) -> list[int]:
        return [self.candidates[c] for c in node["propose"]]

    def _few(self, of: list[int], level: int) -> Fraction:
        """The seats' worth of voters who are known to approve fewer than `level` of these."""
        setting = self.strategy.setting
        seats = [0] * len(setting.weights)
        for member in of:
            groups = (r.voters for r in self.revealed if r.candidate == self.candidates[member])
            for voter in frozenset().union(*groups):
                seats[voter] += 1
        weight = sum(w for held, w in zip(seats, setting.weights, strict=True) if held < level)
        return Fraction(weight * setting.k, setting.n)

    def _witness(self, reply: Violation) -> tuple[int, list[int]]:
        """At a fixed n, a tight part of the group at the highest level that its size earns."""
        n, k = self.strategy.game.n, self.strategy.game.k
        if n is None:
            return reply.level, []
        group = [clone for clone, voter in enumerate(self.voters) if voter in reply.voters]
        level = len(group) * k // n
        return level, group[: -(-level * n // k)]


class OptimalLearner(Learner):
    """The strategy behind the learner protocol."""

    name = "optimal"

    def __init__(self, setting: Setting, rng: Random, bound: Bound) -> None:
        super().__init__(setting, rng)
        self.state = LearnerStrategy(bound, setting).start()

    def propose(self) -> Committee:
        return self.state.committee

    def observe(self, reply: Returned | Violation) -> None:
        self.state = self.state.after(reply)
