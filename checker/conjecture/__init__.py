"""Conjecture 6.1: the bounds at each k, and counterexamples to a claimed linear bound."""

from checker.conjecture.hunt import hunt
from checker.conjecture.table import FINITE_LIMITS, first_excess, rows
from checker.conjecture.trials import pool_trials

__all__ = ["FINITE_LIMITS", "first_excess", "hunt", "pool_trials", "rows"]
