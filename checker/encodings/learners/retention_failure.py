"""SAT: an election and a play in which retention is rejected k + 1 times.

Round t returns candidate t. See encodings/retention-failure.md.
"""

from checker.encodings.solvers.cnf import Cnf
from checker.encodings.solvers.decide import true_names
from checker.rules import Rules


def retention_failure_model(
    n: int, m: int, k: int, axiom: str = "ejr+", max_approvals: int | None = None
) -> Cnf:
    """Satisfiable exactly when some play of retention runs out of seats. Needs m > k."""
    cnf = Cnf()
    approves = [[cnf.variable(f"approves_{i}_{c}") for c in range(m)] for i in range(n)]
    if max_approvals is not None:
        cnf.at_most([literal for ballot in approves for literal in ballot], max_approvals)
    for t in range(k + 1):
        seated = [cnf.variable(f"seated_{t}_{c}") for c in range(m)]
        cnf.at_least(seated, k)
        cnf.at_most(seated, k)
        for retained in seated[:t]:
            cnf.add([retained])
        cnf.add([-seated[t]])
        _add_violation(cnf, Rules(axiom, k, n), t, approves, seated)
    return cnf


def _add_violation(
    cnf: Cnf, rules: Rules, t: int, approves: list[list[int]], seated: list[int]
) -> None:
    n = rules.voters
    witness = [cnf.variable(f"witness_{t}_{i}") for i in range(n)]
    # EJR+ counts the approved members of each witness; PJR+ has one count for the whole group.
    owners = ["group" if rules.joint else str(i) for i in range(n)]
    counts = {
        owner: [cnf.variable(f"counts_{t}_{owner}_{c}") for c in range(len(seated))]
        for owner in dict.fromkeys(owners)
    }
    for ballot, in_group, owner in zip(approves, witness, owners, strict=True):
        cnf.add([-in_group, ballot[t]])
        for approved, member, counted in zip(ballot, seated, counts[owner], strict=True):
            cnf.add([-in_group, -approved, -member, counted])
    levels = {level: cnf.variable(f"level_{t}_{level}") for level in rules.levels}
    cnf.add(levels.values())
    for level, chosen in levels.items():
        cnf.at_least(witness, rules.group_sizes[level], when=[chosen])
        for counted_members in counts.values():
            cnf.at_most(counted_members, level - 1, when=[chosen])


def find_retention_failure(
    n: int, m: int, k: int, axiom: str = "ejr+", max_approvals: int | None = None
) -> list[list[int]] | None:
    """The ballots of an election on which retention can fail, if there is one."""
    true = true_names(retention_failure_model(n, m, k, axiom, max_approvals))
    if true is None:
        return None
    return [[c for c in range(m) if f"approves_{i}_{c}" in true] for i in range(n)]
