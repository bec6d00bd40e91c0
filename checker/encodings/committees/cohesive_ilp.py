"""Integer programs for PJR and EJR, one for each level (docs/proofs/checking.md).

CP-SAT works in whole numbers. Weights too large for it are rounded up, so no violation is lost,
and each solution is held against the definition in fractions.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from checker.elections.axioms import Audit, Violation
from checker.elections.cohesive import CohesiveViolation, Unsettled, cohesive
from checker.elections.cohesive_search import Approvals, Tick
from checker.elections.profile import Profile
from checker.encodings.solvers.interruptible import solve_cpsat

FIRST_SLICE = 2.0  # Seconds. Levels take turns, so that a hard one does not hide a violation.
# Presolve and linear relaxations cost more here than they save.
PARAMETERS: dict[str, Any] = {
    "cp_model_presolve": False,
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}


class _TimeIsUp(Exception):
    pass


class _NeedsProgram(Exception):
    pass


def _confirmed(
    election: Approvals, level: int, shared: frozenset[int], barred: frozenset[int]
) -> CohesiveViolation | None:
    """The largest group below the level that approves all of `shared` and none of `barred`."""
    profile, audit = election.profile, election.audit
    group = frozenset(
        voter
        for voter, ballot in enumerate(profile.ballots)
        if shared <= ballot and barred.isdisjoint(ballot) and audit.satisfaction(voter) < level
    )
    return cohesive(profile, audit, Violation(level, min(shared - audit.committee), group))


class _Program:
    """Feasible if there is a violation at this level. With no candidates left there is none."""

    def __init__(self, election: Approvals, level: int, tick: Tick) -> None:
        self.profile, self.audit, self.level = election.profile, election.audit, level
        self.election = election
        self.model = model = cp_model.CpModel()
        voters, columns, together = election.core(level, tick)
        candidates = election.candidates[columns].tolist()
        self.shared = {c: model.new_bool_var(f"shared_{c}") for c in candidates}
        members = sorted(self.audit.committee) if self.audit.joint else []
        self.covers = {d: model.new_bool_var(f"covers_{d}") for d in members}
        if not candidates:
            return
        model.add(sum(self.shared.values()) == level)
        if members:
            model.add(sum(self.covers.values()) < level)
        for one, other in np.argwhere(np.triu(~together)).tolist():
            model.add_bool_or(~self.shared[candidates[one]], ~self.shared[candidates[other]])

        classes: dict[frozenset[int], int] = defaultdict(int)
        relevant = frozenset([*candidates, *members])
        for voter in voters.tolist():
            classes[self.profile.ballots[voter] & relevant] += int(election.units[voter])
        joins = [model.new_bool_var(f"joins_{number}") for number in range(len(classes))]
        stays_out = list(zip(classes, (~each for each in joins), strict=True))
        for c, chosen in self.shared.items():
            tick()
            model.add_bool_and(
                [out for ballot, out in stays_out if c not in ballot]
            ).only_enforce_if(chosen)
        for d, covered in self.covers.items():
            tick()
            model.add_bool_and([out for ballot, out in stays_out if d in ballot]).only_enforce_if(
                ~covered
            )
        weight = cp_model.LinearExpr.weighted_sum(joins, list(classes.values()))
        model.add(weight >= election.needed(level))

    def violation(self, tick: Tick) -> CohesiveViolation | None:
        while self.shared and (values := solve_cpsat(self.model, tick, **PARAMETERS)) is not None:
            shared = frozenset(c for c, chosen in self.shared.items() if values[chosen.index])
            barred = frozenset(d for d, covers in self.covers.items() if not values[covers.index])
            if found := _confirmed(self.election, self.level, shared, barred):
                return found
            # Only rounding made the group heavy enough. Rule it out, with all its parts.
            differs = [*(~self.shared[c] for c in shared), *(self.covers[d] for d in barred)]
            self.model.add_bool_or(differs)
        return None


def _tick(until: float) -> None:
    if time.monotonic() >= until:
        raise _TimeIsUp


def _by_search(election: Approvals, level: int, tick: Tick) -> CohesiveViolation | None:
    """Raises _NeedsProgram if the set that it finds is no violation, and yet another may be."""
    if (shared := election.heavy_set(level, tick)) is None:
        return None
    if found := _confirmed(election, level, shared, frozenset()):
        return found
    raise _NeedsProgram


def find_violation(
    profile: Profile,
    audit: Audit,
    levels: Iterable[int],
    deadline: float = math.inf,
    search: bool = True,
) -> CohesiveViolation | None:
    """A violation at one of the levels, or None. `audit` is of the axiom with the plus.

    With `search`, a direct search takes turns with the programs, and settles most levels first.
    Raises Unsettled at the deadline, a reading of `time.monotonic`.
    """
    election, left, seconds = Approvals(profile, audit), list(levels), FIRST_SLICE
    searchable = set(left if search else ())

    @cache
    def program(level: int) -> _Program:
        return _Program(election, level, partial(_tick, deadline))

    while left:
        for by_search, level in product((True, False), list(left)):
            if level not in left or (by_search and level not in searchable):
                continue
            if time.monotonic() >= deadline:
                raise Unsettled(left)
            try:
                solve = (
                    partial(_by_search, election, level) if by_search else program(level).violation
                )
                if found := solve(partial(_tick, min(deadline, time.monotonic() + seconds))):
                    return found
                left.remove(level)
            except (_NeedsProgram, RecursionError):
                searchable.remove(level)
            except _TimeIsUp:
                pass
        seconds *= 4
    return None
