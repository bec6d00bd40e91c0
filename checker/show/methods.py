"""The tree for each kind of proof. One that only evaluates a formula gets its rule in words."""

from collections.abc import Callable

from checker.game.problem import Json
from checker.show import learners, oracles
from checker.show.tree import Branch, Tree
from checker.verify import Claim
from checker.verify.verdict import statement

STRATEGIES: dict[str, Callable[[Json, Json], Tree]] = {
    "learner": learners.pure,
    "learner-by-shares": learners.pure,
    "learner-looking-ahead": learners.pure,
    "recorded": learners.pure,
    "recorded-by-shares": learners.pure,
    "mixed-learner": learners.mixed,
    "schedule": learners.schedule,
    "potential": learners.potential,
    "oracle": oracles.pure,
    "box-oracle": oracles.pure,
    "mixed-oracle": oracles.mixed,
    "play": oracles.play,
}
RULES = {
    "staircase": "return a new candidate at the lowest level that k voters allow "
    "(docs/proofs/staircase.md)",
    "pav": "swap the returned candidate in so that the PAV score rises (Theorems 4.3 and 5.1)",
    "branching": "try every swap of a member for the returned candidate (Theorem 5.5)",
    "committees": "propose each committee once",
    "zero": "accept whatever has no violation",
}
FORMULA = "This proof evaluates a formula, and lists no moves. Its strategy follows one rule:"


def tree_of(certificate: Json) -> Tree:
    """For a certificate that the verifier has accepted."""
    claim, proof, lifted = certificate["claim"], certificate["proof"], list[str]()
    while proof["method"] == "lift":
        claim, proof = proof["claim"], proof["proof"]
        lifted = [f"It carries over from {statement(Claim.parse(claim))}."]
    if (method := proof["method"]) in RULES:
        return Tree(Branch(RULES[method]), (*lifted, FORMULA))
    root, legend = STRATEGIES[method](claim, proof)
    return Tree(root, (*lifted, *legend))
