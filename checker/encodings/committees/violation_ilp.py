"""An integer program whose solutions point to violations (encodings/violation-ilp.md).

Weights are rounded up to small whole numbers, so the program loses no violation. It may gain
a false one just below the quota, which the exact recheck catches.
"""

import math
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

import pulp

from checker.elections.axioms import Audit, Violation
from checker.elections.numbers import Weight
from checker.elections.profile import weight_of

UNITS = 10_000  # The quota, in the program's units of weight.


def contenders(audit: Audit) -> list[int]:
    """The omitted candidates with support enough for one seat."""
    profile = audit.profile
    return [
        c
        for c in audit.omitted()
        if audit.quota.entitles(weight_of(profile, profile.supporters(c)), 1)
    ]


def build(audit: Audit, candidates: Iterable[int] | None = None) -> pulp.LpProblem:
    """The program for these omitted candidates, by default all the contenders."""
    problem = pulp.LpProblem("violation", pulp.LpMinimize)
    level = problem.add_variable("level", 1, audit.levels[-1], pulp.LpInteger)
    problem += level
    returned = {
        c: problem.add_variable(f"returned_{c}", cat=pulp.LpBinary)
        for c in (contenders(audit) if candidates is None else candidates)
    }
    problem += pulp.lpSum(returned.values()) == 1, "one_candidate"
    add_group = _add_pjr_group if audit.joint else _add_ejr_group
    weight = add_group(problem, audit, level, returned)
    # The half unit keeps a tie at the quota clear of the solver's tolerance.
    problem += weight >= UNITS * level - 0.5, "large_enough"
    return problem


def find_violation(audit: Audit) -> Violation | None:
    """Solve one program per contender. Whatever is returned has passed the exact definition."""
    for candidate in contenders(audit):
        if (values := _solve(build(audit, [candidate]))) is None:
            continue
        members = sum(
            1 << position
            for position, member in enumerate(sorted(audit.committee))
            if values.get(f"covers_{member}", 1)
        )
        violation = audit.largest_group(values["level"], candidate, members)
        if audit.fault(violation) is None:
            return violation
        # The group is within rounding of the quota; floats cannot settle this candidate.
        if exact := next(audit.violations(candidate), None):
            return exact
    return None


def _add_ejr_group(
    problem: pulp.LpProblem,
    audit: Audit,
    level: pulp.LpVariable,
    returned: dict[int, pulp.LpVariable],
) -> pulp.LpAffineExpression:
    terms = []
    for candidate, chosen in returned.items():
        by_satisfaction: dict[int, Weight] = defaultdict(int)
        for bloc, weight in audit.blocs(candidate).items():
            by_satisfaction[bloc.bit_count()] += weight
        for satisfaction, weight in sorted(by_satisfaction.items()):
            name = f"{candidate}_{satisfaction}"
            joins = problem.add_variable(f"joins_{name}", cat=pulp.LpBinary)
            problem += joins <= chosen, f"approves_{name}"
            problem += (satisfaction + 1) * joins <= level, f"below_level_{name}"
            terms.append((joins, _units(audit, weight)))
    return pulp.LpAffineExpression(terms)


def _add_pjr_group(
    problem: pulp.LpProblem,
    audit: Audit,
    level: pulp.LpVariable,
    returned: dict[int, pulp.LpVariable],
) -> pulp.LpAffineExpression:
    members = sorted(audit.committee)
    covers = [problem.add_variable(f"covers_{member}", cat=pulp.LpBinary) for member in members]
    problem += pulp.lpSum(covers) <= level - 1, "below_level"
    terms = []
    for candidate, chosen in returned.items():
        for number, (bloc, weight) in enumerate(sorted(audit.blocs(candidate).items())):
            name = f"{candidate}_{number}"
            joins = problem.add_variable(f"joins_{name}", 0, 1)
            problem += joins <= chosen, f"approves_{name}"
            for position, member in enumerate(members):
                if bloc >> position & 1:
                    problem += joins <= covers[position], f"covered_{name}_{member}"
            terms.append((joins, _units(audit, weight)))
    return pulp.LpAffineExpression(terms)


def _units(audit: Audit, weight: Weight) -> int:
    """Rounded up, and capped at what the top level needs."""
    return min(math.ceil(Fraction(weight * UNITS, audit.quota.value)), audit.k * UNITS)


def _solve(problem: pulp.LpProblem) -> dict[str, int] | None:
    """The rounded value of each variable, or None if the program is infeasible."""
    with suppress(pulp.PulpSolverError, OSError):
        return _by_cbc(problem)
    # PuLP has no CBC for some machines. Whole values of `joins` lose no solution.
    from checker.encodings.solvers.convert import milp_as_cpsat
    from checker.encodings.solvers.decide import integer_solution

    return integer_solution(milp_as_cpsat(problem))


def _by_cbc(problem: pulp.LpProblem) -> dict[str, int] | None:
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore", DeprecationWarning)  # About PuLP 4, which we exclude.
        solver = pulp.PULP_CBC_CMD(msg=False)
        solver.tmpDir = folder  # PuLP leaves its files behind when CBC fails.
        status = problem.solve(solver)
    if status == pulp.LpStatusInfeasible:
        return None
    if status != pulp.LpStatusOptimal:
        raise pulp.PulpSolverError(f"CBC ended as {pulp.LpStatus[status]}")
    return {variable.name: round(variable.value()) for variable in problem.variables()}
