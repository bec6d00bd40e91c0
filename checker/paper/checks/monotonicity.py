"""Inequalities 2.5: neither randomness nor a full witness can hurt the learner."""

from collections.abc import Sequence
from itertools import product

from checker.game import Problem
from checker.paper.findings import Finding, Refuted
from checker.paper.values import EXACT_K, exact_value
from checker.rules import CAND, FULL, PAPER_AXIOMS

Model = tuple[str, bool]  # The feedback, and whether the learner is randomized.
Inequality = tuple[Model, Model]  # The smaller complexity comes first.

INEQUALITIES = (
    ((FULL, True), (FULL, False)),
    ((CAND, True), (CAND, False)),
    ((FULL, False), (CAND, False)),
    ((FULL, True), (CAND, True)),
)


def check_monotonicity(
    deep: bool = False, *, inequalities: Sequence[Inequality] = INEQUALITIES
) -> Finding:
    max_n, max_m = 3 if deep else 2, 4
    fixed = [
        (k, n, m)
        for n, m in product(range(1, max_n + 1), range(1, max_m + 1))
        for k in range(1, m + 1)
    ]
    fixed.append((2, 2, 5))
    strict: dict[str, str] = {}
    for axiom, (smaller, larger) in product(PAPER_AXIOMS, inequalities):
        deterministic = not smaller[1] and not larger[1]
        suprema = [(k, None, None) for k in range(1, EXACT_K + 1)] if deterministic else []
        for size in [*fixed, *suprema]:
            low, high = (Problem(axiom, model[0], *size, model[1]) for model in (smaller, larger))
            if exact_value(low) > exact_value(high):
                raise Refuted(_compared(low, ">", high), problems=[low.name, high.name])
            if exact_value(low) < exact_value(high):
                cause = "randomness" if smaller[0] == larger[0] else "a full witness"
                strict.setdefault(cause, _compared(low, "<", high))
    return Finding(
        f"exact values for both axioms: all four complexities at every size with n ≤ {max_n}, "
        f"m ≤ {max_m} and at (n, m, k) = (2, 5, 2), and the deterministic Q(k) for k ≤ {EXACT_K}",
        "; ".join(f"{cause} helps, as in {example}" for cause, example in strict.items()),
    )


def _compared(one: Problem, sign: str, other: Problem) -> str:
    return f"{one.name} = {exact_value(one)} {sign} {other.name} = {exact_value(other)}"
