"""The constant γ of Theorem A.4, as (2√2/3)·Σ √p/((p+1)(p+2)).

docs/proofs/staircase.md derives this series from the paper's integral.
"""

import math
from fractions import Fraction

TERMS = 40_000


def gamma() -> float:
    """γ to about ten decimals: the first terms, then the integral of the rest."""
    head = math.fsum(math.sqrt(p) / ((p + 1) * (p + 2)) for p in range(1, TERMS + 1))
    root = math.sqrt(TERMS + 0.5)
    tail = 2 * math.sqrt(2) * math.atan(math.sqrt(2) / root) - 2 * math.atan(1 / root)
    return 2 * math.sqrt(2) / 3 * (head + tail)


def gamma_enclosure() -> tuple[Fraction, Fraction]:
    """Two fractions with γ between them, from integer arithmetic alone."""
    unit = 10**15
    # Each scaled term √(2p)/((p+1)(p+2)) loses less than two units to rounding.
    head = sum(math.isqrt(2 * p * unit**2) // ((p + 1) * (p + 2)) for p in range(1, TERMS + 1))
    # The terms √p/((p+1)(p+2)) lie between (p+3)^(-3/2) and p^(-3/2); integrate both.
    least_tail = math.isqrt(8 * unit**2 // (TERMS + 4))
    most_tail = math.isqrt(8 * unit**2 // TERMS) + 1
    scale = Fraction(2, 3 * unit)
    return (head + least_tail) * scale, (head + 2 * TERMS + most_tail) * scale
