"""The game's exact values, against which the theorems' bounds are held."""

from collections.abc import Callable, Sequence

from checker import game, randomized
from checker.game import Problem, Result
from checker.game.problem import Value
from checker.game.solving import once
from checker.paper.findings import Finding, Refuted
from checker.rules import EJR_PLUS, PAPER_FEEDBACKS

EXACT_K = 3
_THEOREMS = {"staircase", "pav", "branching"}  # Proofs that assume what is being checked.


def solved(problem: Problem) -> Result:
    """With no time limit. The verifier has checked both bounds."""
    return once.solved(
        problem, None, randomized.solve_all if problem.randomized else game.solve_all
    )


def exact_value(problem: Problem) -> Value:
    result = solved(problem)
    methods = {bound.method for bound in result.bounds}
    if not result.exact or methods & _THEOREMS:
        raise Refuted(f"the search alone does not settle {problem.name}", methods=sorted(methods))
    return result.lower


def require_lower_bound(
    name: str,
    bound: Callable[[int], Value],
    axiom: str = EJR_PLUS,
    feedbacks: Sequence[str] = PAPER_FEEDBACKS,
) -> Finding:
    return _compare(name, bound, axiom, feedbacks, "≥")


def require_upper_bound(
    name: str, bound: Callable[[int], Value], axiom: str, feedbacks: Sequence[str]
) -> Finding:
    return _compare(name, bound, axiom, feedbacks, "≤")


def _compare(
    name: str, bound: Callable[[int], Value], axiom: str, feedbacks: Sequence[str], sign: str
) -> Finding:
    tight: dict[str, list[int]] = {}
    for feedback in feedbacks:
        for k in range(1, EXACT_K + 1):
            value, claimed = exact_value(Problem(axiom, feedback, k)), bound(k)
            if value < claimed if sign == "≥" else value > claimed:
                reason = f"Q_{feedback}({k}) is {value}, which is not {sign} {claimed}"
                raise Refuted(reason, axiom=axiom, feedback=feedback, k=k, value=value)
            if value == claimed:
                tight.setdefault(feedback, []).append(k)
    return Finding(
        f"the exact {' and '.join(f'Q_{feedback}' for feedback in feedbacks)} {sign} {name} "
        f"for k ≤ {EXACT_K}",
        " and ".join(
            f"Q_{feedback} = {name} at k = {', '.join(map(str, sizes))}"
            for feedback, sizes in tight.items()
        ),
    )
