"""The game search. `solve` returns verified bounds on a rejection complexity."""

from checker.game.problem import Problem
from checker.game.result import Bound, Result
from checker.game.solving.solver import Resources, solve, solve_all

__all__ = ["Bound", "Problem", "Resources", "Result", "solve", "solve_all"]
