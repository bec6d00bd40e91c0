"""What the Coq build proves. A test holds this list to the theorems in formal/."""

from typing import NamedTuple

from checker.coq.claims import AXIOMS, FEEDBACKS


class Theorem(NamedTuple):
    file: str
    name: str
    statement: str

    @property
    def command(self) -> str:
        """The command that checks it."""
        return "make -C formal k4" if self.file == "ResultsK4.v" else "make -C formal"


THEOREMS = (
    Theorem("Results.v", "ejr_full_1", "value EJRplus Full 1 1"),
    Theorem("Results.v", "ejr_full_2", "value EJRplus Full 2 3"),
    Theorem("Results.v", "ejr_full_3", "value EJRplus Full 3 6"),
    Theorem("Results.v", "ejr_cand_1", "value EJRplus Cand 1 1"),
    Theorem("Results.v", "ejr_cand_2", "value EJRplus Cand 2 3"),
    Theorem("Results.v", "ejr_cand_3", "value EJRplus Cand 3 7"),
    Theorem("Results.v", "pjr_every_k", "forall F k, value PJRplus F k k"),
    Theorem("Results.v", "conjecture_6_1", "randomized_ejr_is_superlinear"),
    Theorem("ResultsK4.v", "ejr_full_4", "value EJRplus Full 4 9"),
    Theorem("ResultsK4.v", "ejr_cand_4", "value EJRplus Cand 4 14"),
    Theorem("Sanity/Sizes.v", "two_voters", "forall F, value_at EJRplus F 2 5 2 3"),
    Theorem("Sanity/Sizes.v", "three_voters", "forall F, value_at EJRplus F 3 5 2 2"),
)


def theorem_for(
    axiom: str, feedback: str, k: int, value: int, n: int | None = None, m: int | None = None
) -> Theorem | None:
    """The theorem which says that Q is exactly this value, if Coq has one.

    The game is the paper's: deterministic, with the Hare quota. An n or m of None is the supremum.
    """
    if axiom not in AXIOMS or feedback not in FEEDBACKS:
        return None
    name, sizes = ("value", []) if n is None and m is None else ("value_at", [n, m])
    wanted = [name, AXIOMS[axiom], FEEDBACKS[feedback], *map(str, [*sizes, k, value])]
    instance = {"F": FEEDBACKS[feedback], "k": str(k)}
    for theorem in THEOREMS:
        body = theorem.statement.rpartition(",")[2]
        if [instance.get(word, word) for word in body.split()] == wanted:
            return theorem
    return None
