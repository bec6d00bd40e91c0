"""Lemma 6 and the parameters of docs/proofs/superpolynomial.md, under the page's own names."""

from fractions import Fraction
from math import ceil, comb, exp, factorial, isqrt, lgamma, log

import numpy as np
import pytest

# Lemma 6 does not need L = ⌈ln² k⌉. It needs 8L ≤ k, p ≤ 0.08 and b·(L + 1) ≤ 0.1.
MODERATE = pytest.mark.parametrize(("k", "L"), [(80, 10), (240, 30), (400, 20)])


def binomial(trials, chance, hits):
    return comb(trials, hits) * chance**hits * (1 - chance) ** (trials - hits)


def satisfactions(chances):
    """The distribution of the number of approvals."""
    law = np.ones(1)
    for chance in chances:
        law = np.convolve(law, [1 - chance, chance])
    return law


@MODERATE
def test_few_voters_are_keen_on_many_members(k, L):
    assert 1 - sum(binomial(k, Fraction(1, k), j) for j in range(L)) <= Fraction(1, factorial(L))


@MODERATE
@pytest.mark.parametrize("tilt", [-0.1, 0.1])
def test_the_most_tilted_voters_stay_in_the_middle_levels(k, L, tilt):
    chances = np.full(k, 2 * L / k * exp(tilt))
    if tilt > 0:
        chances[:L] += 1 / L**3
    law = satisfactions(chances)
    assert 1.8 * L <= chances.sum() <= 2.3 * L
    assert law[: L + 1].sum() <= exp(-0.64 * L / 3.6) <= exp(-L / 6)
    assert law[4 * L :].sum() <= exp(-2.89 * L / 6.3) <= exp(-L / 6)


@MODERATE
def test_flat_voters_stay_low_and_fill_every_middle_level(k, L):
    assert satisfactions([4 * L / (k + 1)] * k)[8 * L :].sum() <= exp(-4 * L / 3)
    for level in range(L, 4 * L + 1):
        x = Fraction(level, k + 1)
        gain = x * binomial(k, x, level - 1) / level
        assert gain == binomial(k + 1, x, level) / (k + 1)
        assert (gain * (k + 1)) ** 2 >= Fraction(3, 20) ** 2 / level
        assert (gain / (2 * (3 * L + 1))) ** 2 >= Fraction(1, (160 * k) ** 2 * L**3)


def largest_lambda(k, L):
    """The largest whole λ that condition (10) allows."""
    low, high = 1, 2 ** (k.bit_length() // 7 + 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if 10**11 * L**48 * middle**7 <= k else (low, middle)
    return low


class Parameters:
    def __init__(self, digits, longest):
        self.k = k = 10**digits
        self.L = L = ceil(log(k) ** 2)
        self.lam = lam = largest_lambda(k, L) if longest else int(log(k))
        self.q, self.p = Fraction(2 * L, k), Fraction(1, L**3)
        self.b, self.g = Fraction(1, L**8 * lam), Fraction(1, L**13 * lam**2)
        self.xi = self.g / (64 * L * k)
        self.zeta = Fraction(1, k**3)  # An upper bound, which the first test below checks.


@pytest.fixture(scope="module", params=[(2000, False), (2000, True), (3000, True)], ids=str)
def at(request):
    return Parameters(*request.param)


def test_the_parameters_are_in_range(at):
    k, L = at.k, at.L
    assert 2 * 10**7 <= L <= k // 8
    assert max(log(k + 1) - lgamma(L + 1), log(2) - L / 6) <= -3 * log(k) - log(2)
    assert 2 * at.q + at.p <= 1 and at.p <= k * at.q and at.b * (L + 1) <= Fraction(1, 10)
    assert at.zeta <= Fraction(1, k**2) <= at.xi


def test_the_tilt_pays_for_the_shortfall(at):
    k, L, q, p, b, g = at.k, at.L, at.q, at.p, at.b, at.g
    c2 = q * p * (k - 1) / (k**2 * (k + 1) * (q + p / k) ** 2)
    assert c2 >= Fraction(1, 3 * k * L**4)
    slope = (Fraction(1, 400 * at.lam) - Fraction(1, k)) / (3 * k * L**4) - 3 * at.zeta / k
    assert slope >= Fraction(1, 2000 * k * L**4 * at.lam)
    curvature = 4 * q + 28 * k * q**2 + 24 * k**2 * q**3
    assert curvature <= Fraction(312 * L**3, k)
    assert b * slope - b**2 * curvature / 2 >= (Fraction(L, 2000) - 156) * g / k >= 4 * g / k
    assert (1 - at.zeta) / (k + 1) >= (1 - g) / k


def test_the_levels_meet_the_conditions_of_aiming(at):
    k, L, q, p, g, xi = at.k, at.L, at.q, at.p, at.g, at.xi
    assert (1 + g) / k - 8 * L * 4 * xi - at.zeta >= Fraction(1, k)
    pi_min = 2 * xi / (8 * L * 3 * q)
    assert pi_min == g / (1536 * L**3) >= 2 * q
    middle_gain = Fraction(1, 160 * k * L * (isqrt(L) + 1))
    assert L * middle_gain >= 4 * xi
    assert middle_gain / 2 / (3 * q) >= 2 * p >= 2 * q + p
    rho = 9 * q**2
    exponent = xi**2 * pi_min / (2 * k * rho**2 + rho * xi)
    assert exponent >= k * g**3 / (2 * 10**10 * L**9) >= 5 * at.lam
