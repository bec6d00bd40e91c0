"""Does the learner itself do what was recorded? Replay recorded plays in disguise, and see.

A probe that finds a difference proves a dependence. Probes that find none prove nothing.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

from checker.certify.recorder import LEVELS, REPEATS, VOTERS, Node
from checker.certify.renaming import Renamed, Stage
from checker.encodings.legality.verdict import TooLarge
from checker.game.clock import OutOfTime
from checker.play.protocol import LearnerError
from checker.play.watchdog import Stuck
from checker.rules import Rejection, Rejections
from checker.rules.masks import image

NAMES, N, M, COINS = "names", "n", "m", "coins"
PLAYS, REPEAT_PLAYS = 150, 4  # For each disguise; repeats can fall in so many more ways.
LARGE = (100, 101, 1000)


class Findings(NamedTuple):
    depends_on: tuple[str, ...]
    plays: int


def probe(stage: Stage, root: Node, disguises: list[str], tick: Callable[[], None]) -> Findings:
    """The disguises under which the learner leaves the recorded strategy."""
    rng, found, plays = Random(0), set[str](), 0
    turn = disguises + [REPEATS] * (REPEAT_PLAYS - 1) * (REPEATS in disguises)
    with suppress(OutOfTime):
        for disguise in (each for each in turn * PLAYS if each not in found):
            plays += 1
            if not _keeps_to(stage, *_random_play(root, rng), disguise, rng):
                found.add(disguise)
            if plays >= len(turn):
                tick()
    return Findings(tuple(each for each in disguises if each in found), plays)


def _random_play(node: Node, rng: Random) -> tuple[Rejections, int]:
    """A history, more likely a long one, and the proposal after it."""
    history = []
    while node.followed:
        odds = [2 ** (child.worst - node.worst) for _, child in node.followed]
        [(rejection, node)] = rng.choices(node.followed, odds)
        history.append(rejection)
    return tuple(history), node.committee


def _keeps_to(stage: Stage, history: Rejections, last: int, disguise: str, rng: Random) -> bool:
    setting, k = stage.setting, stage.setting.k
    if disguise == N:
        setting = replace(setting, weights=(1,) * rng.choice([*range(1, 3 * k + 1), *LARGE]))
    if disguise == M:
        least = max(last.bit_length(), *(r.candidate + 1 for r in history), k)
        setting = replace(setting, m=least + rng.choice([*range(2 * k + 1), *LARGE]))
    n = len(setting.weights)
    voters = rng.sample(range(n), n) if disguise == VOTERS else []
    surely, often = rng.randrange(len(history) or 1), rng.choice([0, 0.3, 0.8])
    seed = rng.getrandbits(32) if disguise == COINS else stage.seed
    try:
        learner = Renamed(Stage(stage.spec, setting, seed))
        for number, rejection in enumerate(history):
            if not learner.proposes(rejection.committee):
                return False
            name = None
            if disguise == NAMES:
                name = _odd_name(learner, rng)
            elif disguise == REPEATS and (number == surely or rng.random() < often):
                name = _old_name(learner, rejection, rng)
            elif disguise == VOTERS:
                rejection = rejection._replace(group=image(rejection.group or 0, voters))
            elif disguise == LEVELS:
                rejection = rejection._replace(level=rng.randint(1, rejection.level or 1))
            learner.hear(rejection, name)
        return learner.proposes(last)
    except TooLarge:  # The play does not fit this m.
        return True
    except LearnerError as error:
        if isinstance(error.__cause__, Stuck):
            raise
        return False


def _odd_name(learner: Renamed, rng: Random) -> int:
    """The first unused name, the last, or any."""
    names = range(learner.m)
    return learner.unused(rng.choice([names, names[::-1], [*rng.sample(names, 5), *names]]))


def _old_name(learner: Renamed, rejection: Rejection, rng: Random) -> int | None:
    outside = sorted(set(learner.names) - learner.named(rejection.committee))
    return rng.choice(outside) if outside else None
