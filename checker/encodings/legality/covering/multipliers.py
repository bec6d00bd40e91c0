"""From the LP's dual solution, in floats, to the whole multipliers of a Farkas leaf."""

from fractions import Fraction
from math import lcm

import numpy as np

from checker.encodings.legality.covering.model import Covering, Floats
from checker.rules import Fact, ShareTest

MAX_DENOMINATOR = 20_000


def _units(covering: Covering) -> Floats:
    """In a certificate, a test's multiplier counts once for each part on its side."""
    k, history = covering.rules.k, covering.history
    return np.array([f.parts_on_its_side(k) if isinstance(f, ShareTest) else 1 for f in history])


def _leaf(covering: Covering, whole: Floats) -> dict[Fact, int]:
    return {fact: int(y) for fact, y in zip(covering.history, whole, strict=True) if y}


def rounded_down(covering: Covering, dual: Floats) -> dict[Fact, int]:
    """For a dual that sums to more than 1. Rounding down raises no kind's earnings."""
    scale, units = 6, _units(covering)
    while (whole := np.floor(dual * scale / units + 1e-7)) @ units <= scale:
        scale *= 2
    return _leaf(covering, whole)


def at_a_tie(
    covering: Covering, dual: Floats, pay: Floats, strict: list[bool]
) -> dict[Fact, int] | None:
    """For a dual that sums to 1, which refutes if a strict fact has a part in it.

    There is no room to round, so this recovers the exact vertex. None if that fails.
    """
    units = _units(covering)
    vertex = [Fraction(y).limit_denominator(MAX_DENOMINATOR // 10) for y in dual / units]
    if (scale := lcm(*(y.denominator for y in vertex))) > MAX_DENOMINATOR:
        return None
    whole = np.array([float(y * scale) for y in vertex])
    used, weights = whole.nonzero()[0], whole * units
    earned = sum((weights[fact] * pay[fact])[covering.codes[fact]] for fact in used)
    # These are small fractions, so floats cannot mistake an excess for a tie.
    if any(strict[fact] for fact in used) and np.max(earned) <= weights.sum() + 1e-6:
        return _leaf(covering, whole)
    return None
