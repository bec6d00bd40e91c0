"""Local search over profiles, for learners whose worst oracle on a fixed profile is computable."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import cycle
from random import Random

from checker.attack.supports import Supports, universal
from checker.play.protocol import Setting
from checker.rules.masks import mask_of

PATIENCE = 600  # Steps without progress before a restart.
UNIVERSAL_BLOCKS = 5


def seeds(setting: Setting, rng: Random) -> list[Supports]:
    """Profiles to start from, the cheapest first. Nobody approves the first committee."""
    n, k, m = len(setting.weights), setting.k, setting.m
    blocks = min(n, k)
    voters = [mask_of(range(block, n, blocks)) for block in range(blocks)]
    stocks = [[(1 << n) - 1] * k, voters]
    if blocks <= UNIVERSAL_BLOCKS:
        stock = [
            sum(block for i, block in enumerate(voters) if group >> i & 1)
            for group in universal(replace(setting.rules, n=blocks))
        ]
        stocks += [stock, rng.sample(stock, len(stock))]
    return [tuple(([0] * k + stock + [0] * m)[:m]) for stock in stocks]


def climb(
    starts: Iterable[Supports], n: int, value: Callable[[Supports], float], rng: Random
) -> Iterator[tuple[float, Supports]]:
    """Every profile tried, with its value. It accepts ties, restarts when stuck, and never ends."""
    valued = []
    for supports in starts:
        valued.append((value(supports), supports))
        yield valued[-1]
    for best, current in cycle(sorted(valued, reverse=True)):
        stale = 0
        while (stale := stale + 1) < PATIENCE:
            changed = _neighbour(current, n, rng)
            yield (score := value(changed)), changed
            if score >= best:
                stale *= score == best
                best, current = score, changed


def _neighbour(supports: Supports, n: int, rng: Random) -> Supports:
    changed = list(supports)
    one, other, move = rng.randrange(len(changed)), rng.randrange(len(changed)), rng.random()
    if move < 0.3:
        changed[one] ^= 1 << rng.randrange(n)
    elif move < 0.45:
        changed[one] = rng.getrandbits(n)
    elif move < 0.55:
        changed[one] = changed[other]
    elif move < 0.7:
        changed[one] = 0
    else:
        changed.insert(other, changed.pop(one))
    return tuple(changed)
