"""A model as the text that other solvers read."""

import tempfile
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pulp
from ortools.sat.python import cp_model

from checker.encodings.games.qbf import Qbf
from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.convert import cnf_as_cpsat, cpsat_as_milp, proto_of

Model: TypeAlias = "Cnf | Qbf | cp_model.CpModel | pulp.LpProblem"


class Text(NamedTuple):
    """`names` holds the named variables, each with its number if the text has only numbers."""

    body: str
    names: dict[str, int | None]
    variables: int
    constraints: int


def text_of(model: Model, format: str) -> Text:
    """The format is dimacs, qdimacs, cpsat, lp or mps, and at least as general as the model."""
    if isinstance(model, Qbf):
        return _numbered(model.qdimacs(), model.cnf)
    if isinstance(model, Cnf):
        if format == "dimacs":  # QDIMACS with no quantifier is DIMACS.
            return _numbered(Qbf(model).qdimacs(), model)
        model = cnf_as_cpsat(model)
    if isinstance(model, cp_model.CpModel):
        if format == "cpsat":
            proto = proto_of(model)
            names = dict.fromkeys(variable.name for variable in proto.variables)
            return Text(str(proto), names, len(proto.variables), len(proto.constraints))
        model = cpsat_as_milp(model)
    return _linear(model, format)


def _numbered(body: str, cnf: Cnf) -> Text:
    return Text(body, dict(cnf.names), cnf.top, len(cnf.clauses))


def _linear(problem: pulp.LpProblem, format: str) -> Text:
    names = dict.fromkeys(variable.name for variable in problem.variables())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (problem.writeLP if format == "lp" else problem.writeMPS)(str(path))
        return Text(path.read_text(), names, len(names), problem.numConstraints())
