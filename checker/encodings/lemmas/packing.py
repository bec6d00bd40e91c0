"""SAT: an ordered family of witness groups as in Lemma 3.1 (encodings/packing.md)."""

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.decide import true_names


def packing_model(n: int, k: int, count: int) -> Cnf:
    """`count` groups that meet the lemma's hypothesis. With count > k they would refute it."""
    cnf = Cnf()
    member = [[cnf.variable(f"member_{t}_{i}") for i in range(n)] for t in range(count)]
    for t in range(count):
        meets = [cnf.variable(f"meets_{s}_{t}") for s in range(t)]
        for s in range(t):
            for i in range(n):
                cnf.add([-member[s][i], -member[t][i], meets[s]])
        levels = {level: cnf.variable(f"level_{t}_{level}") for level in range(1, k + 1)}
        cnf.add(levels.values())
        for level, chosen in levels.items():
            cnf.at_least(member[t], -(-level * n // k), when=[chosen])
            cnf.at_most(meets, level - 1, when=[chosen])
    return cnf


def find_packing(n: int, k: int, count: int) -> list[list[int]] | None:
    """The groups in order, if there are any."""
    true = true_names(packing_model(n, k, count))
    if true is None:
        return None
    return [[i for i in range(n) if f"member_{t}_{i}" in true] for t in range(count)]
