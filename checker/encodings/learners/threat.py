"""A full-witness learner's look-ahead, as an integer program (docs/proofs/verifier.md, §10)."""

from collections.abc import Mapping
from itertools import combinations

from ortools.sat.python import cp_model

from checker.encodings.legality.verdict import SolverFailed
from checker.rules.masks import mask_of

MAX_VOTERS = 10**15  # CP-SAT's sums must stay within 64 bits.


def is_threatened(
    ballots: Mapping[int, int], sizes: Mapping[int, int], committee: int, known: int
) -> bool:
    """Whether a fresh candidate can reject the committee, and leave all its own committees open.

    `ballots` counts the voters of each revealed ballot, and `sizes` those who can claim each level.
    """
    model = cp_model.CpModel()
    group = {ballot: model.new_int_var(0, count, "") for ballot, count in ballots.items()}

    def require_a_level(voters: Mapping[int, cp_model.LinearExprT]) -> None:
        chosen = [model.new_bool_var("") for _ in voters]
        model.add_bool_or(chosen)
        for (level, number), claimed in zip(voters.items(), chosen, strict=True):
            model.add(number >= sizes[level]).only_enforce_if(claimed)

    def short(others: int, level: int) -> cp_model.LinearExprT:
        """The voters with fewer members than the level, once the fresh candidate joins `others`."""
        seats = {ballot: (ballot & others).bit_count() for ballot in ballots}
        before = sum(ballots[ballot] for ballot in ballots if seats[ballot] < level)
        return before - sum(group[ballot] for ballot in ballots if seats[ballot] == level - 1)

    # Voters who are no witnesses may stand in the group too: they can only close levels.
    require_a_level(
        {j: sum(group[b] for b in ballots if (b & committee).bit_count() < j) for j in sizes}
    )
    for others in map(mask_of, combinations(range(known), committee.bit_count() - 1)):
        require_a_level({level: short(others, level) for level in sizes})
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise SolverFailed(
            f"CP-SAT ended a look-ahead with the status {solver.status_name(status)}"
        )
    return bool(status == cp_model.OPTIMAL)
