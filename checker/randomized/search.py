"""Grow the sequence-form LP until its learner plays the whole game."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from checker.game.problem import Json
from checker.randomized.program import Program
from checker.randomized.proofs import mixed_learner, mixed_oracle
from checker.randomized.tree import History


class Equilibrium(NamedTuple):
    """A value and two proofs of it, which the verifier has yet to check."""

    value: Fraction
    oracle: Json
    learner: Json


def equilibrium(root: History, tick: Callable[[], None] = lambda: None) -> Equilibrium:
    """`tick` is called before each LP, and may raise to stop the search."""
    if root.accepted is not None:
        certain = {root: {min(root.orbit): Fraction(1)}}
        return Equilibrium(Fraction(0), mixed_oracle(root, certain), mixed_learner(root, {}))
    program = Program(root)
    while True:
        tick()
        program.lp.solve()
        if not (missing := program.unanswered_in_play()):
            break
        for proposal in missing:
            program.add_answers(proposal)
    value, weights, frequencies = program.exact_solution()
    return Equilibrium(value, mixed_oracle(root, weights), mixed_learner(root, frequencies))
