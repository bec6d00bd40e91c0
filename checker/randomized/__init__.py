"""Randomized learners: exact values with certificates, and the planted pool."""

from checker.randomized.solver import solve, solve_all

__all__ = ["solve", "solve_all"]
