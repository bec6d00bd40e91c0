"""Bound a mixed candidate-only learner for all n at once (docs/proofs/randomized.md, §6)."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import or_
from typing import Any

from checker.encodings.legality.verdict import Legality
from checker.game.certificates.proofs import refutation_proof
from checker.game.problem import Json, Problem
from checker.game.search.game import Game, Method
from checker.rules import CAND, Rejection
from checker.rules.masks import mask_of, members
from checker.verify.claim import Claim
from checker.verify.randomized import Edge, oracles, unfold


def learner_for_all_n(
    problem: Problem, learner: Json, value: Fraction, tick: Callable[[], None]
) -> Json | None:
    """The learner's proof, with every costlier oracle refuted. None if some electorate has one."""
    moves, rounds = unfold(Claim.parse(problem.claim("upper", value)), learner["nodes"])
    refuter = _Refuter(Game(problem.rules, CAND, None, Method.SHARES).legality(tick), rounds)
    chance = {}
    for path in _paths(moves):
        chance[path[-1].number] = path[-1].chance
        if path[-1].moves is None and not refuter.refute([edge.number for edge in path]):
            return None
    for edges, mean in oracles(moves, refuter.refuted):
        costlier = mean > value and not refuter.covers(edges)
        if costlier and not refuter.refute(sorted(members(edges), key=lambda e: -chance[e])):
            return None
    return learner | {"refutations": refuter.written}


def _paths(moves: list[list[Edge]], above: tuple[Edge, ...] = ()) -> Iterator[tuple[Edge, ...]]:
    for edges in moves:
        for edge in edges:
            yield (*above, edge)
            yield from _paths(edge.moves or [], (*above, edge))


class _Refuter:
    def __init__(self, lp: Legality[Rejection], rounds: Sequence[tuple[Any, ...]]) -> None:
        self.verdict, self.rounds = cache(lp.judge), [Rejection(*fields) for fields in rounds]
        self.refuted: dict[int, list[int]] = {}
        self.written: list[Json] = []

    def covers(self, edges: int) -> bool:
        return any(e & edges == e for last in members(edges) for e in self.refuted.get(last, ()))

    def refute(self, edges: list[int]) -> bool:
        """Record a minimal illegal subset. Short prefixes come first: their LPs are far smaller."""
        prefixes = (self._judge(edges[: end + 1]) for end in range(len(edges)))
        if (found := next(filter(None, prefixes), None)) is None:
            return False
        for edge in reversed(edges):
            if edge in found["rounds"] and len(found["rounds"]) > 1:
                found = self._judge([e for e in found["rounds"] if e != edge]) or found
        self.refuted.setdefault(max(found["rounds"]), []).append(mask_of(found["rounds"]))
        self.written.append(found)
        return True

    def _judge(self, edges: list[int]) -> Json | None:
        rounds = [self.rounds[edge] for edge in edges]
        seated = reduce(or_, (round.committee for round in rounds))
        # Everyone may as well approve a candidate with no seat, so one can stand for them all.
        unseated = seated.bit_length()
        numbers = {
            round if seated >> round.candidate & 1 else round._replace(candidate=unseated): edge
            for round, edge in zip(rounds, edges, strict=True)
        }
        history = tuple(sorted(numbers))
        if (refutation := self.verdict(history).refutation) is None:
            return None
        written = refutation_proof(refutation, history)
        return written | {"rounds": [numbers[history[index]] for index in written["rounds"]]}
