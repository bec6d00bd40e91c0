"""SAT or CP-SAT: can the `retention` learner be rejected T times? (encodings/retention-attack.md)

"Candidate t" is the one returned in round t. It is fresh, or a filler that has lost its seat.
"""

from collections.abc import Callable
from itertools import count, pairwise
from typing import TypeVar

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.formula import CpFormula, Formula, satisfy
from checker.rules import Rules

F = TypeVar("F", Cnf, CpFormula)


def retention_attack_model(formula: F, rules: Rules, m: int, rejections: int) -> F:
    """Fill an empty formula. It is satisfiable exactly if some play has that many rejections."""
    rounds = range(rejections)
    if rejections > rules.k + 1:  # The learner has overflowed by then.
        formula.add([formula.variable("never")])
        formula.add([-formula.variable("never")])
        return formula
    approves = [
        [formula.variable(f"approves_{i}_{t}") for t in rounds] for i in range(rules.voters)
    ]
    seated = _label(formula, rules.k, m, rejections)
    for t in rounds:
        _violate(formula, rules, t, approves, seated[t])
    for voter, (first, second) in enumerate(pairwise(approves)):
        tied: list[int] = []  # Negated: the two ballots agree so far.
        for t in rounds:
            still = formula.variable(f"tied_{voter}_{t}")
            for clause in [first[t], -second[t]], [first[t], still], [-second[t], still]:
                formula.add(tied + clause)
            tied = [-still]
    return formula


def _label(formula: Formula, k: int, m: int, rejections: int) -> list[dict[int, list[int]]]:
    """For each round, the candidates that may be in its committee, each with its condition."""
    seated: list[dict[int, list[int]]] = [{s: [] for s in range(t)} for t in range(rejections)]
    if m >= k + rejections:  # A fresh candidate never serves the oracle worse.
        return seated
    fresh = [formula.variable(f"fresh_{t}") for t in range(rejections)]
    formula.at_most(fresh, m - k)
    takers: list[list[int]] = [[] for _ in range(k)]
    for t in range(rejections):
        fillers = {j: formula.variable(f"filler_{t}_{j}") for j in range(k - t, k)}
        formula.add([fresh[t], *fillers.values()])
        for s in range(t):
            seated[s][t] = [formula.variable(f"seated_{s}_{t}")]
        for j, chosen in fillers.items():
            takers[j].append(chosen)
            for s in range(k - j):
                formula.add([-chosen, *seated[s][t]])
    for rounds in takers:
        formula.at_most(rounds, 1)
    return seated


def _violate(
    formula: Formula, rules: Rules, t: int, approves: list[list[int]], seated: dict[int, list[int]]
) -> None:
    witness = [formula.variable(f"witness_{t}_{i}") for i in range(rules.voters)]
    # EJR+ counts the approved members of each witness; PJR+ has one count for the whole group.
    counters = {}
    for voter, ballot in enumerate(approves):
        owner = "group" if rules.joint else voter
        counters[owner] = [formula.variable(f"counts_{t}_{owner}_{s}") for s in seated]
        formula.add([-witness[voter], ballot[t]])
        for (s, condition), counted in zip(seated.items(), counters[owner], strict=True):
            formula.add([-witness[voter], -ballot[s], *(-x for x in condition), counted])
    levels = {level: formula.variable(f"level_{t}_{level}") for level in rules.tight_sizes}
    formula.add(levels.values())
    for level, chosen in levels.items():
        formula.at_least(witness, rules.tight_sizes[level], [chosen])
        for counter in counters.values():
            formula.at_most(counter, level - 1, [chosen])


def find_retention_attack(
    rules: Rules, m: int, rejections: int, engine: str, tick: Callable[[], None] = lambda: None
) -> tuple[list[list[int]], list[int]] | None:
    """The ballots and the returned candidates of such a play, in the learner's labels."""
    formula: Formula
    if engine == "sat":
        formula = retention_attack_model(Cnf(), rules, m, rejections)
    else:
        formula = retention_attack_model(CpFormula(), rules, m, rejections)
    if (true := satisfy(formula, tick)) is None:
        return None
    fresh, returned = count(rules.k), []
    for t in range(rejections):
        fillers = [j for j in range(rules.k) if f"filler_{t}_{j}" in true]
        returned.append(fillers[0] if fillers else next(fresh))
    ballots = [
        [label for t, label in enumerate(returned) if f"approves_{voter}_{t}" in true]
        for voter in range(rules.voters)
    ]
    return ballots, returned
