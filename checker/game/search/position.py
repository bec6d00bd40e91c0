"""Positions, the replies to a proposal, and which of them are legal."""

from collections.abc import Iterator
from typing import NamedTuple

from checker.encodings.legality.verdict import Legality, Verdict
from checker.game.search.game import Game, Method
from checker.game.search.samples import extended
from checker.rules import Rejection, Rejections
from checker.rules.masks import Ballots, members


class Position(NamedTuple):
    """A legal history with some profiles that explain it. They guide the order of moves.

    Candidates 0..known-1 may be proposed: all m, or with m unbounded those returned so far.
    In a search by shares, `samples` may be the one electorate that has these `shares`.
    """

    history: Rejections
    known: int
    samples: tuple[Ballots, ...]
    shares: tuple[float, ...] | None = None


def start(game: Game) -> Position:
    return Position((), game.m or 0, ((0,) * game.sample_rules.voters,))


def rejections_of(game: Game, position: Position, committee: int) -> Iterator[Rejection]:
    """Every rejection that might be legal, those with a fresh or little-used candidate first."""
    history, known = position.history, position.known
    fresh_only = game.method is Method.FRESH_ONLY
    if game.m is None:
        candidates = [known] if fresh_only else list(range(known, -1, -1))
    else:
        uses = [sum(r.committee >> c & 1 for r in history) for c in range(known)]
        candidates = sorted(range(known), key=uses.__getitem__)
    # A fresh candidate is in no earlier proposal, so fresh-only play may forget the proposals.
    remembered, ballots = 0 if fresh_only else committee, position.samples[0]
    for level, group in game.witnesses:
        if level and group:
            theirs = [ballots[voter] for voter in members(group)]
            if not game.rules.underrepresented(theirs, committee, level):
                continue
        for candidate in candidates:
            if not committee >> candidate & 1:
                yield Rejection(remembered, candidate, level, group)


def after(
    game: Game, legality: Legality[Rejection], position: Position, rejection: Rejection
) -> Position | Verdict:
    """The next position, or the verdict that the rejection is illegal."""
    history, known = (*position.history, rejection), max(position.known, rejection.candidate + 1)
    sampled = not game.voters and position.shares is None
    if sampled and (samples := extended(game.sample_rules, position.samples, history)):
        return Position(history, known, samples)
    verdict = legality.judge(history)
    if verdict.ballots is None:
        return verdict
    ballots = verdict.ballots if game.voters or verdict.shares else tuple(sorted(verdict.ballots))
    return Position(history, known, (ballots,), verdict.shares)
