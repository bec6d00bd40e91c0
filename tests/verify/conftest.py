import json
from functools import cache

import pytest

from checker.game import Problem, solve


@cache
def _texts(*game):
    result = solve(Problem(*game))
    bounds = {"lower": result.lower_bound, "upper": result.upper_bound}
    return {side: json.dumps(bound.certificate) for side, bound in bounds.items()}


@pytest.fixture
def real():
    """A private copy of the certificate that the search writes for one side of a game."""
    return lambda side, *game: json.loads(_texts(*game)[side])


@pytest.fixture
def made():
    """A certificate with this proof. The claim is Q ≥ 1 for EJR+, cand and k = 2 unless told."""

    def make(proof, **fields):
        claim = {"axiom": "ejr+", "feedback": "cand", "k": 2, "n": None, "m": None}
        claim |= {"randomized": False, "bound": "lower", "value": 1} | fields
        return {"version": 1, "claim": claim, "proof": proof | {"for": dict(claim)}}

    return make
