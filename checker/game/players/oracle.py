"""Play the oracle strategy of a lower-bound certificate (docs/proofs/attack.md)."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from checker import bounds
from checker.elections.axioms import Audit, Violation
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round
from checker.errors import InputError
from checker.game.players import boxes
from checker.game.players.learner import renumbered
from checker.game.players.revealable import Revealable
from checker.game.problem import Json, Problem
from checker.game.result import Bound
from checker.game.search.symmetry import Renaming
from checker.play.protocol import Reply, Returned, ReturnedAtLevel, Setting, as_shown
from checker.rules import FEEDBACKS, FULL, Rules
from checker.rules.axioms import violates_too
from checker.rules.masks import Ballots, mask_of, members
from checker.verify.theorems import staircase_length


class OracleStrategy:
    """A verified lower bound whose proof is a strategy, for unweighted voters.

    With fewer candidates than `bound.needs`, a play may end early for want of a fresh one.
    """

    def __init__(self, bound: Bound, setting: Setting) -> None:
        self.game, proof = bound.source
        self.rules = replace(self.game.rules, n=self.game.fixed_n or self.game.k)
        self.feedback = FEEDBACKS[self.game.feedback]
        self.on_boxes = proof["method"] == "box-oracle"
        if proof["method"] == "staircase":
            blank: list[list[int]] = [[]] * self.rules.voters
            self.nodes: list[Json] = [{"known": 0, "profile": blank, "staircase": True}]
        elif proof["method"] == "oracle":
            self.nodes = proof["nodes"]
        elif self.on_boxes:
            self.nodes = [node | {"known": self.game.m} for node in proof["nodes"]]
        else:
            raise InputError(f"the certificate's proof ({proof['method']}) is no oracle strategy")
        _require_covered(self.rules, self.nodes[-1]["known"], setting)
        self.setting, n, blocks = setting, len(setting.weights), self.rules.voters
        # Each of the certificate's voters plays a block of the real ones, as even as can be.
        self.blocks = [range(i * n // blocks, (i + 1) * n // blocks) for i in range(blocks)]
        self.forced: list[int] = []
        for node in self.nodes:
            later = [1 + self.forced[move["next"]] for move in node.get("moves", ())]
            self.forced.append(min(later) if later else self._leaf_length(node))
        plain = [] if self.on_boxes else self.nodes
        self._revealable = Revealable(plain, blocks, not self.feedback.shows_group)

    def start(self) -> "OracleState":
        root, voters = len(self.nodes) - 1, tuple(range(self.rules.voters))
        candidates = tuple(range(self.nodes[root]["known"]))
        return OracleState(self, root, self.forced[root], candidates, voters)

    def profiles(self, index: int) -> frozenset[Ballots]:
        """The profiles that the oracle may still reveal, cut down to the node's candidates."""
        if self.on_boxes:
            return boxes.least_profiles(self.nodes[index])
        return frozenset(self._revealable.at(index))

    def answers(self, move: Json, committee: int) -> bool:
        """Whether the move rejects the committee in every profile behind it."""
        if committee >> move["candidate"] & 1:
            return False
        level = move["level"] if self.feedback.shows_level else None
        if level and self.feedback.shows_group:
            groups = ([ballots[i] for i in move["voters"]] for ballots in self._behind(move))
            return all(self.rules.underrepresented(group, committee, level) for group in groups)
        return all(
            self.rules.is_truthful(ballots, committee, move["candidate"], level)
            for ballots in self._behind(move)
        )

    def _behind(self, move: Json) -> list[Ballots]:
        names, known = move.get("rename", {}), self.nodes[move["next"]]["known"]
        renaming = Renaming(
            tuple(names.get("candidates") or range(known)),
            tuple(names.get("voters") or range(self.rules.voters)),
        )
        if self.on_boxes:
            reply = renaming.candidates[move["candidate"]]
            profiles = boxes.hardest_profiles(self.nodes[move["next"]], reply)
        else:
            profiles = self.profiles(move["next"])
        return list(map(renaming.inverse().ballots, profiles))

    def _leaf_length(self, node: Json) -> int:
        if self.on_boxes or not node.get("staircase"):
            return 0
        supports = [sum(c in ballot for ballot in node["profile"]) for c in range(node["known"])]
        return staircase_length(self.game.k, supports)


def _require_covered(rules: Rules, known: int, setting: Setting) -> None:
    if rules.k != setting.k:
        raise InputError(f"the certificate is for k = {rules.k}, not k = {setting.k}")
    if not violates_too(rules.axiom, setting.axiom):
        ours, theirs = rules.axiom.upper(), setting.axiom.upper()
        raise InputError(f"the certificate's oracle is for {ours}, and cannot play {theirs}")
    own = Problem(rules.axiom, FULL, rules.k, rules.n, quota=rules.quota)
    played = Problem(setting.axiom, FULL, setting.k, len(setting.weights), quota=setting.quota)
    if set(setting.weights) != {1} or not played.inherits("lower", own):
        raise InputError(
            f"the certificate's oracle needs the {rules.quota.title()} quota and a multiple of "
            f"{rules.n} voters of weight 1, or sizes at which its groups stay large enough"
        )
    if setting.m < known:
        raise InputError(f"the certificate's oracle needs m ≥ {known}, not m = {setting.m}")


class Answer(NamedTuple):
    reply: Reply
    state: "OracleState"


@dataclass(frozen=True)
class OracleState:
    """One position of the strategy. It never changes, so a tree of plays can be unfolded."""

    strategy: OracleStrategy
    index: int
    remaining: int  # The rejections still forced, if fresh candidates last.
    candidates: tuple[int, ...]  # The real candidate behind each of the certificate's.
    voters: tuple[int, ...]  # The block of real voters behind each of the certificate's.
    played: tuple[tuple[Committee, Reply], ...] = ()
    stairs: tuple[tuple[int, ...], ...] = ()  # The supporters of the candidates since the leaf.

    def answer(self, committee: Committee) -> Answer | None:
        """None once the strategy has run its course."""
        if not self.remaining:
            return None
        strategy, fresh = self.strategy, self._fresh(committee)
        if strategy.on_boxes:
            real = boxes.twins_in_order(strategy.nodes[self.index], self.candidates, committee)
            if real != self.candidates:
                return replace(self, candidates=real).answer(committee)
        seen = mask_of(c for c, real in enumerate(self.candidates) if real in committee)
        if "moves" not in strategy.nodes[self.index]:
            return None if fresh is None else self._stair(committee, seen, fresh)
        moves = strategy.nodes[self.index]["moves"]
        for move in sorted(moves, key=lambda move: -strategy.forced[move["next"]]):
            is_fresh = move["candidate"] == len(self.candidates)
            if not (is_fresh and fresh is None) and strategy.answers(move, seen):
                return self._follow(committee, move, fresh if is_fresh else None)
        return None

    def profile(self) -> Profile:
        """One profile under which every answer so far is truthful."""
        setting = self.strategy.setting
        ballots: list[list[int]] = [[] for _ in setting.weights]
        for number, ballot in enumerate(self._ballots()):
            for voter in self._cloned([number]):
                ballots[voter] = [self.candidates[c] for c in members(ballot)]
        return Profile.of(ballots, setting.m)

    def rounds(self) -> tuple[Round, ...]:
        """The play so far. Levels and groups that were left open are taken from `profile()`."""
        profile, setting = self.profile(), self.strategy.setting
        return tuple(
            Round(committee, witnessed(setting.audit(profile, committee), reply))
            for committee, reply in self.played
        )

    def _ballots(self) -> list[int]:
        ballots = list(min(self.strategy.profiles(self.index)))
        for candidate, group in enumerate(self.stairs, len(self.candidates) - len(self.stairs)):
            for voter in group:
                ballots[voter] |= 1 << candidate
        return ballots

    def _fresh(self, committee: Committee) -> int | None:
        used = committee.union(self.candidates, *(proposal for proposal, _ in self.played))
        return next((c for c in range(self.strategy.setting.m) if c not in used), None)

    def _cloned(self, group: list[int]) -> frozenset[int]:
        return frozenset(voter for i in group for voter in self.strategy.blocks[self.voters[i]])

    def _follow(self, committee: Committee, move: Json, fresh: int | None) -> Answer:
        candidates = self.candidates if fresh is None else (*self.candidates, fresh)
        reply: Reply = Returned(candidates[move["candidate"]])
        if self.strategy.feedback.shows_group:
            reply = Violation(move["level"], reply.candidate, self._cloned(move["voters"]))
        elif self.strategy.feedback.shows_level:
            reply = ReturnedAtLevel(move["level"], reply.candidate)
        names = move.get("rename", {})
        later = OracleState(
            self.strategy,
            move["next"],
            self.strategy.forced[move["next"]],
            renumbered(candidates, names.get("candidates")),
            renumbered(self.voters, names.get("voters")),
            (*self.played, (committee, reply)),
        )
        return Answer(reply, later)

    def _stair(self, committee: Committee, seen: int, fresh: int) -> Answer:
        satisfactions = [(ballot & seen).bit_count() for ballot in self._ballots()]
        group = bounds.staircase_group(satisfactions, len(satisfactions))
        assert group is not None, "the verifier counted this step of the staircase"
        whole = Violation(len(group), fresh, self._cloned(list(group)))
        reply = as_shown(whole, self.strategy.game.feedback)
        later = replace(
            self,
            remaining=self.remaining - 1,
            candidates=(*self.candidates, fresh),
            played=(*self.played, (committee, reply)),
            stairs=(*self.stairs, group),
        )
        return Answer(reply, later)


def witnessed(audit: Audit, reply: Reply) -> Violation:
    """A truthful reply to the audit's committee, as a whole violation."""
    if isinstance(reply, Violation):
        return reply
    if isinstance(reply, Returned):
        return next(audit.violations(reply.candidate))
    return audit.violation_at(reply.level, reply.candidate)
