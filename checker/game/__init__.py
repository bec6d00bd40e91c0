"""The game search. `solve` returns verified bounds on a rejection complexity."""

from checker.game.problem import Bound, Problem, Result
from checker.game.solver import solve, solve_all

__all__ = ["Bound", "Problem", "Result", "solve", "solve_all"]
