"""From the LP's dual solution, in floats, to the whole multipliers of a Farkas leaf."""

from fractions import Fraction
from math import lcm

import numpy as np

from checker.encodings.legality.covering.model import Covering, Floats
from checker.rules import Fact, ShareTest

MAX_DENOMINATOR = 20_000


def _units(covering: Covering) -> list[int]:
    """In a certificate, a test's multiplier counts once for each part on its side."""
    k, history = covering.rules.k, covering.history
    return [f.parts_on_its_side(k) if isinstance(f, ShareTest) else 1 for f in history]


def rounded_down(covering: Covering, dual: Floats) -> dict[Fact, int]:
    """For a dual that sums to more than 1. Rounding down raises no kind's earnings."""
    rows = zip(covering.history, dual.tolist(), _units(covering), strict=True)
    scale, used = 6, [row for row in rows if row[1] > 0]
    while sum([int(y * scale / unit + 1e-7) * unit for _, y, unit in used]) <= scale:
        scale *= 2
    return {fact: whole for fact, y, unit in used if (whole := int(y * scale / unit + 1e-7))}


def at_a_tie(
    covering: Covering, dual: Floats, pay: Floats, strict: list[bool]
) -> dict[Fact, int] | None:
    """For a dual that sums to 1, which refutes if a strict fact has a part in it.

    There is no room to round, so this recovers the exact vertex. None if that fails.
    """
    units = np.array(_units(covering))
    vertex = [Fraction(y).limit_denominator(MAX_DENOMINATOR // 10) for y in dual / units]
    if (scale := lcm(*(y.denominator for y in vertex))) > MAX_DENOMINATOR:
        return None
    whole = np.array([float(y * scale) for y in vertex])
    used, weights = whole.nonzero()[0], whole * units
    earned = sum((weights[fact] * pay[fact])[covering.codes[fact]] for fact in used)
    # These are small fractions, so floats cannot mistake an excess for a tie.
    if any(strict[fact] for fact in used) and np.max(earned) <= weights.sum() + 1e-6:
        return {covering.history[fact]: int(whole[fact]) for fact in used}
    return None
