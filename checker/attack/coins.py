"""A random generator that makes only finite choices, so that all its outcomes can be listed."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any, NoReturn, TypeVar

from checker.elections.numbers import exact
from checker.errors import InputError

T = TypeVar("T")
Picks = tuple[int, ...]

MAX_OUTCOMES = 5040  # Between two proposals.
MAX_DRAWS = 100


class Coins(Random):
    """Follows `picks`, and takes the first option of every choice after them."""

    def __init__(self, picks: Picks = ()) -> None:
        self.picks = picks
        self.offered: list[Sequence[Fraction]] = []  # The odds of each choice so far.

    def __reduce__(self) -> str:
        return "coins"  # Past draws are no part of a learner's state.

    def _pick(self, odds: Sequence[Fraction]) -> int:
        if len(self.offered) >= len(self.picks) + MAX_DRAWS:
            raise InputError(f"it draws more than {MAX_DRAWS} times between two proposals")
        self.offered.append(odds)
        return self.picks[len(self.offered) - 1] if len(self.offered) <= len(self.picks) else 0

    def choice(self, seq: Any) -> Any:
        if not len(seq):
            raise IndexError("Cannot choose from an empty sequence")
        if len(seq) > MAX_OUTCOMES:
            raise InputError(f"it chooses among more than {MAX_OUTCOMES:,} options")
        return seq[self._pick([Fraction(1, len(seq))] * len(seq))]

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        return int(self.choice(range(start) if stop is None else range(start, stop, step)))

    def randint(self, a: int, b: int) -> int:
        return self.randrange(a, b + 1)

    def getrandbits(self, k: int, /) -> int:
        return self.randrange(1 << min(k, 32))

    def sample(self, population: Any, k: int, *, counts: Any = None) -> list[Any]:
        copies = zip(population, counts or [1] * len(population), strict=True)
        left = [item for item, count in copies for _ in range(count)]
        return [left.pop(self.randrange(len(left))) for _ in range(k)]

    def shuffle(self, x: Any) -> None:
        for place, item in enumerate(self.sample(x, len(x))):
            x[place] = item

    def choices(
        self, population: Any, weights: Any = None, *, cum_weights: Any = None, k: int = 1
    ) -> list[Any]:
        if cum_weights is not None:
            weights = [high - low for low, high in pairwise([0, *map(exact, cum_weights)])]
        weights = [1] * len(population) if weights is None else list(map(exact, weights))
        options = [pair for pair in zip(population, weights, strict=True) if pair[1]]
        odds = [Fraction(weight, sum(weights)) for _, weight in options]
        return [options[self._pick(odds)][0] for _ in range(k)]

    def random(self) -> NoReturn:
        raise InputError(
            "an exact expectation needs finite choices, such as rng.choice or rng.choices. Use "
            "those, or give a seed to fix the coins. It draws a real number"
        )


def outcomes(run: Callable[[Coins], T], past: Picks) -> Iterator[tuple[Fraction, Picks, T]]:
    """Each way in which a run can go on after the `past` picks, with its probability."""
    pending, count = [past], 0
    while pending:
        if (count := count + 1) > MAX_OUTCOMES:
            raise InputError(f"the learner has over {MAX_OUTCOMES:,} ways to draw one proposal")
        result = run(coins := Coins(pending.pop()))
        picks = coins.picks + (0,) * (len(coins.offered) - len(coins.picks))
        chance = Fraction(1)
        for draw in range(len(past), len(picks)):
            chance *= coins.offered[draw][picks[draw]]
            if draw >= len(coins.picks):
                pending += ((*picks[:draw], other) for other in range(1, len(coins.offered[draw])))
        yield chance, picks, result
