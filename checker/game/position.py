"""The rules of play: positions, the replies to a proposal, and which of them are legal."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from checker.encodings.history import (
    Ballots,
    History,
    Legality,
    MinimalProfile,
    Round,
    Rules,
    Verdict,
    mask_of,
)
from checker.game.samples import extended

ENGINES = ("sat", "cpsat")


@dataclass(frozen=True)
class Game:
    """A game as the search plays it. An n or m of None is unbounded.

    Two kinds restrict the oracle, so that only its wins count. With `fresh_only` it never returns
    a candidate twice. With `hidden` it fixes each support in secret when the candidate is new.
    """

    axiom: str
    feedback: str
    k: int
    n: int | None
    m: int | None
    fresh_only: bool = False
    engine: str = "sat"
    hidden: bool = False

    @cached_property
    def rules(self) -> Rules:
        """For all n at once, those of the sample profiles, which have k voters."""
        return Rules(self.axiom, self.k, self.n or self.k)

    @cached_property
    def voters(self) -> int:
        """The number of voters whom the learner can tell apart."""
        return self.n or 0 if self.feedback == "full" else 0

    @cached_property
    def witnesses(self) -> list[tuple[int, int]]:
        """The level and group that may come with a candidate, the least telling first."""
        if not self.voters:
            return [(0, 0)]
        return [
            (level, mask_of(group))
            for level, size in self.rules.quotas.items()
            for group in combinations(range(self.voters), size)
        ]

    def legality(self, tick: Callable[[], None]) -> Legality:
        """Solvers load here, on first use."""
        if self.n is None:
            from checker.encodings.covering import CoveringLp

            if self.k <= 3 or self.axiom == "pjr+":  # Short histories, and so few kinds.
                from checker.encodings.covering_glop import solve_covering
            else:
                from checker.encodings.covering_simplex import solve_covering
            return CoveringLp(self.axiom, self.k, solve_covering, tick)
        if self.feedback == "full":
            return MinimalProfile(self.rules)
        if self.engine == "cpsat":
            from checker.encodings.history_cpsat import HistoryCpSat

            return HistoryCpSat(self.rules, tick)
        from checker.encodings.history_sat import HistorySat

        return HistorySat(self.rules, tick)


class Position(NamedTuple):
    """A legal history with some profiles that explain it. They guide the order of moves.

    Candidates 0..known-1 may be proposed: all m, or with m unbounded those returned so far.
    For all n at once, `samples` may be the one electorate that has these `shares`.
    """

    history: History
    known: int
    samples: tuple[Ballots, ...]
    shares: tuple[float, ...] | None = None


def start(game: Game) -> Position:
    return Position((), game.m or 0, ((0,) * game.rules.n,))


def replies(game: Game, position: Position, committee: int) -> Iterator[Round]:
    """Every reply that might be legal, those with a fresh or little-used candidate first."""
    history, known = position.history, position.known
    if game.m is None:
        candidates = [known] if game.fresh_only else list(range(known, -1, -1))
    else:
        uses = [sum(r.committee >> c & 1 for r in history) for c in range(known)]
        candidates = sorted(range(known), key=uses.__getitem__)
    witnesses, ballots = game.witnesses, position.samples[0]
    if game.voters:
        witnesses = [
            (level, group)
            for level, group in witnesses
            if game.rules.short(
                [b for i, b in enumerate(ballots) if group >> i & 1], committee, level
            )
        ]
    for level, group in witnesses:
        for candidate in candidates:
            if not committee >> candidate & 1:
                # A fresh candidate is in no earlier proposal, so those may be forgotten.
                yield Round(0, 0 if game.fresh_only else committee, candidate, level, group)


def after(game: Game, legality: Legality, position: Position, reply: Round) -> Position | Verdict:
    """The next position, or the verdict that the reply is illegal."""
    history, known = (*position.history, reply), max(position.known, reply.candidate + 1)
    sampled = not game.voters and position.shares is None
    if sampled and (samples := extended(game.rules, position.samples, history)):
        return Position(history, known, samples)
    verdict = legality.judge(history)
    if verdict.ballots is None:
        return verdict
    ballots = verdict.ballots if game.voters or verdict.shares else tuple(sorted(verdict.ballots))
    return Position(history, known, (ballots,), verdict.shares)
