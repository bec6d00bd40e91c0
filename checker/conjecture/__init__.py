"""Conjecture 6.1: the bounds at each k, and counterexamples to one learner's linear bound."""

from checker.conjecture.answer import FINITE_LIMITS
from checker.conjecture.hunt import hunt
from checker.conjecture.table import first_excess, rows
from checker.conjecture.trials import pool_trials

__all__ = ["FINITE_LIMITS", "first_excess", "hunt", "pool_trials", "rows"]
