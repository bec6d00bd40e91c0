"""The game search. `solve` returns verified bounds on a rejection complexity."""

from checker.game.problem import Bound, Problem, Result
from checker.game.solver import Resources, solve, solve_all

__all__ = ["Bound", "Problem", "Resources", "Result", "solve", "solve_all"]
