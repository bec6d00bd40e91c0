"""What the paper proves about each of its learners."""

from dataclasses import dataclass

from checker import bounds
from checker.display import Displayed, Json, View
from checker.elections.numbers import Weight, simplest
from checker.elections.pav import harmonic
from checker.play.learners import Branching, RandomDeletion, Retention, WitnessPav
from checker.rules import HARE, PJR_PLUS
from checker.rules.axioms import violates_too


@dataclass(frozen=True, repr=False)
class Guarantee(Displayed):
    """A bound on the rejections. `value` is None if it is too long to write out."""

    theorem: str
    value: Weight | None
    statement: str

    def view(self) -> View:
        return View.of_facts(f"Theorem {self.theorem}", {"rejections": self.statement})

    def _document(self) -> Json:
        return {"theorem": self.theorem, "value": self.value}


def guarantee(learner: str | None, axiom: str, k: int, quota: str = HARE) -> Guarantee | None:
    """A theorem also covers the axioms with fewer violations. Each needs the Hare quota."""
    if quota != HARE:
        return None
    if learner == Retention.name and violates_too(axiom, PJR_PLUS):
        return Guarantee("3.2", k, f"at most k = {k}")
    if learner == WitnessPav.name:
        return Guarantee("4.3", bounds.pav_upper(k), f"at most ⌊k²H_k⌋ = {bounds.pav_upper(k)}")
    if learner == RandomDeletion.name:
        mean = simplest(k * k * harmonic(k))
        return Guarantee("5.1", mean, f"at most k²H_k ≈ {float(mean):.2f} in expectation")
    if learner == Branching.name:
        tree = bounds.branching(k)
        size = str(tree).replace("<", "fewer than")
        return Guarantee("5.5", tree.value, f"at most {size}" if size.isdigit() else size)
    return None


def fixed_coins(seed: int) -> str:
    return (
        f"This is the learner with its coins fixed by seed {seed}, not a mean. Fixed coins make "
        "a deterministic learner, to which Theorem 5.1 does not apply."
    )
