"""The axioms. A violation has a level ℓ, and a group that has fewer than ℓ committee members."""

from dataclasses import dataclass

from checker.errors import require_choice

JR, PJR_PLUS, EJR_PLUS = "jr", "pjr+", "ejr+"


@dataclass(frozen=True)
class Axiom:
    joint: bool  # The members that a group approves count together, not voter by voter.
    highest_level: int | None = None  # None is k.

    def levels(self, k: int) -> range:
        return range(1, min(k, self.highest_level or k) + 1)


# A violation of one is a violation of every later one.
AXIOMS = {
    JR: Axiom(joint=False, highest_level=1),
    PJR_PLUS: Axiom(joint=True),
    EJR_PLUS: Axiom(joint=False),
}
PAPER_AXIOMS = (PJR_PLUS, EJR_PLUS)


def require_axiom(axiom: object) -> str:
    return require_choice("axiom", axiom, AXIOMS)


def violates_too(axiom: str, other: str) -> bool:
    """Whether every violation of the axiom is one of the other."""
    return list(AXIOMS).index(axiom) <= list(AXIOMS).index(other)
