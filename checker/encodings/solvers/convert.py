"""Restate a model for another kind of solver: clauses, CP-SAT or a MILP."""

import math
import tempfile
from pathlib import Path
from typing import Any

import pulp
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.formula import CpFormula

Row = tuple[list[tuple[int, int]], int]  # Σ coefficient · variable ≥ bound.


def cnf_as_cpsat(cnf: Cnf) -> cp_model.CpModel:
    formula, names = CpFormula(), {number: name for name, number in cnf.names.items()}
    for number in range(1, cnf.top + 1):
        formula.variable(names.get(number, f"counter_{number}"))
    for clause in cnf.clauses:
        formula.add(clause)
    return formula.model


def proto_of(model: cp_model.CpModel) -> Any:
    """The model as a plain protobuf message, which `model.proto` is only in some releases."""
    with tempfile.TemporaryDirectory() as folder:
        model.export_to_file(str(path := Path(folder, "model.pb")))
        return cp_model_pb2.CpModelProto.FromString(path.read_bytes())


def cpsat_as_milp(model: cp_model.CpModel) -> pulp.LpProblem:
    """For clauses and linear constraints over intervals, which is all that our models use."""
    proto, problem = proto_of(model), pulp.LpProblem("model", pulp.LpMinimize)
    ranges = [_interval(variable.domain) for variable in proto.variables]
    variables = [
        problem.add_variable(variable.name, low, high, pulp.LpInteger)
        for variable, (low, high) in zip(proto.variables, ranges, strict=True)
    ]
    costs = dict.fromkeys(variables, 0)  # So that a variable in no row is still listed.
    for index, cost in zip(proto.objective.vars, proto.objective.coeffs, strict=True):
        costs[variables[index]] = cost
    problem += pulp.LpAffineExpression(costs)
    for constraint in proto.constraints:
        for terms, bound in _rows(constraint):
            slack = bound - sum(min(a * ranges[i][0], a * ranges[i][1]) for i, a in terms)
            if slack > 0:  # Each enforcement literal that is false gives the row that much.
                unenforced, constant = _count([-x - 1 for x in constraint.enforcement_literal])
                terms = terms + [(i, slack * a) for i, a in unenforced]
                left = pulp.lpSum(a * variables[i] for i, a in terms)
                problem += left >= bound - slack * constant
    return problem


def milp_as_cpsat(problem: pulp.LpProblem) -> cp_model.CpModel:
    """For bounded variables and whole coefficients. Every variable becomes an integer."""
    model = cp_model.CpModel()
    variables = {
        each.name: model.new_int_var(int(each.lowBound), int(each.upBound), each.name)
        for each in problem.variables()
    }

    def total(terms: Any) -> Any:
        pairs = [(variables[variable.name], int(factor)) for variable, factor in terms.items()]
        return cp_model.LinearExpr.weighted_sum([x for x, _ in pairs], [a for _, a in pairs])

    for row in problem.constraints():
        if row.sense != pulp.LpConstraintLE:
            model.add(total(row) >= math.ceil(-row.constant))
        if row.sense != pulp.LpConstraintGE:
            model.add(total(row) <= math.floor(-row.constant))
    model.minimize(problem.sense * total(problem.objective))
    return model


def _interval(domain: Any) -> tuple[int, int]:
    low, high = domain
    return low, high


def _count(literals: Any) -> tuple[list[tuple[int, int]], int]:
    """The number of true literals, as terms and a constant."""
    terms = [(x, 1) if x >= 0 else (-x - 1, -1) for x in literals]
    return terms, sum(x < 0 for x in literals)


def _rows(constraint: Any) -> list[Row]:
    kind = constraint.WhichOneof("constraint")
    if kind == "linear":
        low, high = _interval(constraint.linear.domain)
        terms = list(zip(constraint.linear.vars, constraint.linear.coeffs, strict=True))
        return [(terms, low), ([(i, -a) for i, a in terms], -high)]
    if kind == "bool_or":
        clauses = [constraint.bool_or.literals]
    elif kind == "bool_and":
        clauses = [[literal] for literal in constraint.bool_and.literals]
    else:
        raise NotImplementedError(f"a {kind} constraint has no linear form here")
    return [(terms, 1 - constant) for terms, constant in map(_count, clauses)]
