"""ILP: a proposal tree that is rejected throughout, against Lemma 5.4 (encodings/drift.md)."""

from ortools.sat.python import cp_model

from checker.encodings.solvers.decide import integer_solution


def drift_model(branches: int, ceiling: int, drift: int, depth: int) -> cp_model.CpModel:
    """Potentials in 0 … ceiling that rise by `drift` on average below each node through `depth`.

    Nodes are numbered breadth first, so the children of v start at branches·v + 1.
    """
    model = cp_model.CpModel()
    rejected = sum(branches**j for j in range(depth + 1))
    potential = [
        model.new_int_var(0, ceiling, f"potential_{v}") for v in range(branches * rejected + 1)
    ]
    for v in range(rejected):
        children = potential[branches * v + 1 : branches * (v + 1) + 1]
        model.add(sum(children) >= branches * (potential[v] + drift))
    return model


def find_rejected_tree(branches: int, ceiling: int, drift: int, depth: int) -> list[int] | None:
    """The potentials in breadth-first order, if there are any."""
    solution = integer_solution(drift_model(branches, ceiling, drift, depth))
    return None if solution is None else list(solution.values())
