"""Grow the sequence-form LP until its learner plays the whole game."""

import time

from checker.randomized.program import Program, Strategies
from checker.randomized.tree import History


def best_strategies(root: History, deadline: float | None = None) -> Strategies:
    """Optimal strategies, or the last ones found before the deadline or an interrupt.

    The deadline is a reading of `time.monotonic`. The first, tiny program is always solved.
    """
    found = Strategies({}, {})
    if root.accepted is not None:
        return found
    program = Program(root)
    while program.lp.solve():
        missing = program.unanswered_in_play()
        if not missing or (deadline is not None and time.monotonic() >= deadline):
            return program.strategies()
        for proposal in missing:
            program.add_answers(proposal)
    return found
