"""The covering problem of a history as one MILP, for export (encodings/covering-lp.md)."""

import numpy as np
import pulp

from checker.encodings.legality.covering.model import Covering
from checker.rules import History, Rules
from checker.rules.masks import members


def covering_milp(axiom: str, k: int, history: History) -> pulp.LpProblem:
    """Feasible exactly if some electorate explains the history under the Hare quota."""
    covering = Covering(Rules(axiom, k), history)
    problem = pulp.LpProblem("covering", pulp.LpMinimize)
    shares = [
        problem.add_variable("_".join(["share", *map(str, members(kind))]), lowBound=0)
        for kind in range(1 << len(covering.tokens))
    ]
    problem += pulp.lpSum(shares) == 1, "whole_electorate"
    for t in range(len(history)):
        chosen, codes = [], np.asarray(covering.codes)[t]
        for number, pay in enumerate(np.asarray(covering.demands[t].pay)):
            chosen.append(problem.add_variable(f"demand_{t}_{number}", cat=pulp.LpBinary))
            level = round(k / pay.max())  # A kind that meets the demand is paid k/level.
            meeting = pulp.lpSum(shares[kind] for kind in pay[codes].nonzero()[0])
            problem += k * meeting >= level * chosen[-1], f"met_{t}_{number}"
        problem += pulp.lpSum(chosen) == 1, f"truthful_{t}"
    return problem
