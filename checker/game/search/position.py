"""Positions, the replies to a proposal, and which of them are legal."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from checker.encodings.legality.revealed import revealed_after
from checker.encodings.legality.verdict import Legality, Verdict
from checker.game.search.game import Game, Method
from checker.game.search.samples import Exhaustive, Samples, extended, survivors
from checker.rules import FEEDBACKS, Rejection, Rejections
from checker.rules.groups import groups_of
from checker.rules.masks import Ballots, mask_of

ILLEGAL = Verdict(None)
TRIED_FIRST = 3  # Samples, of which one survivor is enough for now.


class Position(NamedTuple):
    """A legal history with some profiles that explain it. They guide the order of moves.

    Candidates 0..known-1 may be proposed: all m, or with m unbounded those returned so far.
    In a search by shares, `samples` may be the one electorate that has these `shares`.
    Most positions are never expanded, so one may start with a single sample, and the `earlier`
    ones from which `sampled` finds the rest.
    """

    history: Rejections
    known: int
    samples: Samples
    shares: tuple[float, ...] | None = None
    earlier: Samples = ()


def start(game: Game) -> Position:
    blank = ((0,) * game.sample_rules.voters,)
    return Position((), game.m or 0, blank if game.by_shares else Exhaustive(blank))


def sampled(game: Game, position: Position) -> Position:
    if not position.earlier:
        return position
    samples = extended(game.sample_rules, position.earlier, position.history)
    return Position(position.history, position.known, samples)


def rejections_of(game: Game, position: Position, committee: int) -> Iterator[Rejection]:
    """Every rejection that might be legal, those with a fresh or little-used candidate first."""
    history, known = position.history, position.known
    fresh_only = game.method is Method.FRESH_ONLY
    if game.m is None:
        candidates = [known] if fresh_only else list(range(known, -1, -1))
    else:
        candidates = [c for c in range(known) if not committee >> c & 1]
        candidates.sort(key=lambda c: sum([r.committee >> c & 1 for r in history]))
    # A fresh candidate is in no earlier proposal, so fresh-only play may forget the proposals.
    remembered = 0 if fresh_only else committee
    for level, group in _witnesses(game, position.samples[0], committee):
        for candidate in candidates:
            if not committee >> candidate & 1:
                yield Rejection(remembered, candidate, level, group)


def _witnesses(
    game: Game, ballots: Ballots, committee: int
) -> Iterator[tuple[int | None, int | None]]:
    """The levels and groups that may be shown, the least telling first."""
    rules = game.rules
    if not FEEDBACKS[game.feedback].shows_level:
        yield None, None
    elif not game.voters:
        yield from (
            (level, None) for level in (rules.levels if game.by_shares else rules.tight_sizes)
        )
    else:
        for level, size in rules.tight_sizes.items():
            short = [i for i, b in enumerate(ballots) if (b & committee).bit_count() < level]
            if len(short) < size:
                continue
            groups: Iterable[tuple[int, ...]] = combinations(short, size)
            if game.method is Method.FRESH_ONLY:  # No learner is written, so twins need no reply.
                groups = groups_of(((voter, ballots[voter]) for voter in short), size)
            for group in groups:
                theirs = (ballots[voter] for voter in group)
                if not rules.joint or rules.underrepresented(theirs, committee, level):
                    yield level, mask_of(group)


def after(
    game: Game,
    legality: Legality[Rejection],
    position: Position,
    rejection: Rejection,
    lazy: bool = False,
) -> Position | Verdict:
    """The next position, or the verdict that the rejection is illegal.

    If `lazy`, the position may have to be `sampled` before the next round.
    """
    history, known = (*position.history, rejection), max(position.known, rejection.candidate + 1)
    if rejection.group:
        ballots = revealed_after(game.rules, position.samples[0], history)
        return Position(history, known, (ballots,)) if ballots else ILLEGAL
    if position.shares is None:
        rules, earlier = game.sample_rules, position.samples
        if lazy and (sample := next(survivors(rules, earlier[:TRIED_FIRST], history), None)):
            return Position(history, known, (sample,), None, earlier)
        if samples := extended(rules, earlier, history):
            return Position(history, known, samples)
        if isinstance(samples, Exhaustive):
            return ILLEGAL
    verdict = legality.judge(history)
    if verdict.ballots is None:
        return verdict
    ballots = verdict.ballots if verdict.shares else tuple(sorted(verdict.ballots))
    return Position(history, known, (ballots,), verdict.shares)
