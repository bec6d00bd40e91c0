"""One covering LP, by OR-Tools' GLOP. It starts at once, and suits histories with few kinds."""

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from checker.encodings.legality.covering.model import Codes, Floats, Kinds
from checker.encodings.legality.verdict import SolverFailed


def _undominated(matrix: Floats) -> Kinds:
    """The kinds that no kind with one token more or less beats in every round."""
    kinds = np.arange(matrix.shape[1])
    keep = np.ones(len(kinds), bool)
    for token in range(len(kinds).bit_length() - 1):
        other = kinds ^ 1 << token
        at_most = np.asarray((matrix <= matrix[:, other]).all(axis=0))
        keep &= ~at_most | at_most[other] & (kinds < other)
    return kinds[keep]


def solve_covering(pay: Floats, codes: Codes, hints: Kinds) -> tuple[Kinds, Floats, Floats]:
    matrix = np.take_along_axis(pay, codes, axis=1)
    kinds = _undominated(matrix)
    request = linear_solver_pb2.MPModelRequest(
        solver_type=linear_solver_pb2.MPModelRequest.GLOP_LINEAR_PROGRAMMING,
        solver_specific_parameters="use_preprocessing: false",
    )
    for _ in kinds:
        request.model.variable.add(lower_bound=0, objective_coefficient=1)
    for row in matrix[:, kinds]:
        paid = row.nonzero()[0]
        request.model.constraint.add(
            lower_bound=1, var_index=paid.tolist(), coefficient=row[paid].tolist()
        )
    response = linear_solver_pb2.MPSolutionResponse()
    pywraplp.Solver.SolveWithProto(request, response)
    if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
        status = linear_solver_pb2.MPSolverResponseStatus.Name(response.status)
        raise SolverFailed(f"GLOP ended a covering LP with the status {status}")
    masses = np.array(response.variable_value)
    return kinds[masses > 0], masses[masses > 0], np.array(response.dual_value).clip(0)
