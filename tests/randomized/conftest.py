import pytest

from checker import randomized
from checker.game import Problem


@pytest.fixture(scope="session")
def three_seats():
    """EJR+ with candidate-only feedback at k = 3, for all n and m."""
    return randomized.solve(Problem("ejr+", "cand", 3, randomized=True))
