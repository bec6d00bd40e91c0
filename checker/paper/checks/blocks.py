"""Theorem 5.2: a randomized learner needs k rejections, even with full witnesses."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product

from checker.elections.election import Election
from checker.game import Problem
from checker.paper.adversaries import blocks
from checker.paper.findings import Finding, Refuted, joined
from checker.paper.histories import (
    built_in_learners,
    require_truthful,
)
from checker.paper.values import EXACT_K, exact_value, solved
from checker.play.loader import LearnerSpec
from checker.play.protocol import OracleError
from checker.play.referee import referee
from checker.rules import FULL, PAPER_AXIOMS

Blocks = tuple[int, int]  # k and the block size M.


def check_blocks(deep: bool = False, *, raised_by: Fraction = Fraction()) -> Finding:
    def claimed(k: int, block: int) -> Fraction:
        return blocks.block_bound(k, block) + raised_by

    return joined(
        _best_responses([(1, 2), (1, 16), (2, 3), (2, 6)] + deep * [(2, 12), (3, 4)], claimed),
        _block_plays([(1, 4), (2, 5)] + deep * [(2, 12), (3, 6)], claimed),
        _randomized_values(claimed),
    )


def _best_responses(sizes: list[Blocks], claimed: Callable[[int, int], Fraction]) -> Finding:
    tight = []
    for k, block in sizes:
        if (best := blocks.least_expected_rejections(k, block)) < claimed(k, block):
            reason = f"with k = {k} and blocks of {block} a learner expects {best} rejections"
            raise Refuted(reason, k=k, block=block, expected=str(best))
        if best == claimed(k, block):
            tight.append((k, block))
    return Finding(
        f"the bound k(1 − k/M)^k against the best of all learners at (k, M) = {_listed(sizes)}",
        f"k(1 − k/M)^k is attained at {_listed(tight)}" if tight else "",
    )


def _block_plays(sizes: list[Blocks], claimed: Callable[[int, int], Fraction]) -> Finding:
    for (k, block), axiom in product(sizes, PAPER_AXIOMS):
        for learner in built_in_learners(k):
            if (mean := _mean_rejections(k, block, axiom, learner)) < claimed(k, block):
                reason = f"with k = {k} and blocks of {block}, {learner.name} averages {mean}"
                raise Refuted(reason, k=k, block=block, learner=learner.name, axiom=axiom)
    return Finding(
        f"the built-in learners on every hidden committee at {_listed(sizes)} (1 seed sampled), "
        "each history verified by ILP"
    )


def _mean_rejections(k: int, block: int, axiom: str, learner: LearnerSpec) -> Fraction:
    """Plays are cut off after k rounds, which is all that the proof counts."""
    total = 0
    for hidden in blocks.hidden_committees(k, block):
        oracle = blocks.BlockOracle(hidden, block)
        try:
            transcript = referee(oracle.profile, k, learner, oracle, axiom=axiom, max_rounds=k)
        except OracleError as error:
            raise Refuted(str(error), Election(oracle.profile, k=k)) from None
        require_truthful(oracle.profile, transcript)
        total += transcript.rejections
    return Fraction(total, block**k)


def _randomized_values(claimed: Callable[[int, int], Fraction]) -> Finding:
    max_block = 5
    for axiom in PAPER_AXIOMS:
        for block in range(2, max_block + 1):
            problem = Problem(axiom, FULL, 1, 1, block, randomized=True)
            if exact_value(problem) < claimed(1, block):
                raise Refuted(f"{problem.name} is {exact_value(problem)}", problem=problem.name)
        for k in range(1, EXACT_K + 1):
            problem = Problem(axiom, FULL, k, randomized=True)
            if solved(problem).lower < k:
                raise Refuted(f"{problem.name} is not shown to reach {k}", problem=problem.name)
    return Finding(
        f"the exact randomized values at k = 1, M ≤ {max_block}; with m unbounded, verified lower "
        f"bounds of at least k for k ≤ {EXACT_K}, which rest on our planted-pool theorem"
    )


def _listed(sizes: list[Blocks]) -> str:
    return ", ".join(map(str, sizes))
