"""Bounds on the EJR+ rejection complexity that are a formula or a recurrence in k."""

from checker.bounds.constant import gamma, gamma_enclosure
from checker.bounds.counting import exact_group, staircase_group
from checker.bounds.levels import (
    expand,
    explicit,
    explicit_runs,
    greedy,
    greedy_runs,
    paper_threshold,
    staircase,
    staircase_runs,
    staircase_threshold,
)
from checker.bounds.limits import MAX_K
from checker.bounds.summary import FormulaBounds, formula_bounds
from checker.bounds.upper import BranchingBound, branching, pav_upper

__all__ = [
    "MAX_K",
    "BranchingBound",
    "FormulaBounds",
    "branching",
    "exact_group",
    "expand",
    "explicit",
    "explicit_runs",
    "formula_bounds",
    "gamma",
    "gamma_enclosure",
    "greedy",
    "greedy_runs",
    "paper_threshold",
    "pav_upper",
    "staircase",
    "staircase_group",
    "staircase_runs",
    "staircase_threshold",
]
