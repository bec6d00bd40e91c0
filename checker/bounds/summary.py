"""All the formula bounds at one k, as the `bounds` command gives them."""

from dataclasses import dataclass

from checker.bounds import constant, levels, upper
from checker.display import Displayed, Json, View, plain

SEQUENCES = {
    "explicit": levels.explicit_runs,
    "greedy": levels.greedy_runs,
    "staircase": levels.staircase_runs,
}


@dataclass(frozen=True, repr=False)
class FormulaBounds(Displayed):
    k: int
    explicit: int
    greedy: int
    staircase: int
    pav_upper: int
    branching: upper.BranchingBound
    gamma: float

    def view(self) -> View:
        lower = "lower, either feedback"
        rows = [
            ("explicit B_k", self.explicit, lower, "Theorem 4.7"),
            ("greedy L_k", self.greedy, lower, "Proposition A.2"),
            ("staircase", self.staircase, lower, "ours, not peer-reviewed"),
            ("⌊k²H_k⌋", self.pav_upper, "upper, full witness", "Theorem 4.3"),
            ("branching", self.branching, "upper, candidate only", "Theorem 5.5"),
        ]
        title = f"Bounds on the deterministic EJR+ rejection complexity at k = {self.k}"
        note = (
            f"γ ≈ {self.gamma:.9f}, the constant of k^(3/2) in Theorem A.4; the staircase has √2·γ."
        )
        return View(title, ("bound", "rejections", "kind", "source"), rows, len(rows), [note])

    def to_dict(self, sequences: bool = False) -> Json:
        """The JSON of `bounds`. With `sequences` it lists the levels, as `--sequences` does."""
        document = vars(self) | {"gamma": f"{self.gamma:.9f}"}
        if sequences:
            document["sequences"] = {name: list(runs(self.k)) for name, runs in SEQUENCES.items()}
        return plain(document)


def formula_bounds(k: int) -> FormulaBounds:
    """The bounds on Q(k) for EJR+ that need no search."""
    lower = levels.explicit(k), levels.greedy(k), levels.staircase(k)
    return FormulaBounds(k, *lower, upper.pav_upper(k), upper.branching(k), constant.gamma())
