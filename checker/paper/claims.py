"""The list of claims, and running their checks."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from checker.display import Displayed, DisplayedList, Json, View, counted
from checker.elections.formats.instance import write_instance
from checker.elections.numbers import quoted
from checker.errors import InputError
from checker.files import write_atomically
from checker.paper.checks import asymptotic, lower, sequences, upper
from checker.paper.checks.blocks import check_blocks
from checker.paper.checks.counting import check_low_satisfaction
from checker.paper.checks.drift import check_drift
from checker.paper.checks.example import check_example
from checker.paper.checks.monotonicity import check_monotonicity
from checker.paper.checks.packing import check_packing
from checker.paper.checks.staircase import check_staircase
from checker.paper.checks.swap_gain import check_swap_gain
from checker.paper.findings import Finding, Refuted

VERSION = 1


@dataclass(frozen=True)
class Claim:
    id: str
    title: str
    check: Callable[[bool], Finding]
    asymptotic: bool = False  # If so, a check that passes tests a step of the proof.
    ours: bool = False  # If so, it is not in the paper and not peer-reviewed.


CLAIMS = (
    Claim("2.5", "Randomness and witnesses never hurt", check_monotonicity),
    Claim("3.1", "At most k witness groups pack", check_packing),
    Claim("3.2", "Retention needs at most k rejections for PJR+", upper.check_retention),
    Claim("3.3", "PJR+ needs k rejections", lower.check_unanimous),
    Claim("3.4", "Retention fails for EJR+ (Example 4.1)", check_example),
    Claim("4.2", "Swaps gain n/k² on average", check_swap_gain),
    Claim("4.3", "Witness-guided PAV needs at most k²H_k", upper.check_witness_pav),
    Claim("4.4", "A low total satisfaction leaves a group", check_low_satisfaction),
    Claim("4.6", "An admissible sequence forces its length", lower.check_admissible),
    Claim("4.7", "The explicit sequence is admissible", sequences.check_explicit_sequence),
    Claim("4.8", "Q ≥ (2/3)·k^(3/2) − O(k)", asymptotic.check_explicit_growth, asymptotic=True),
    Claim("5.1", "Random deletion expects at most k²H_k", upper.check_random_deletion),
    Claim("5.2", "Randomized learners need k rejections", check_blocks),
    Claim("5.3", "A single path needs B_k rejections", lower.check_single_path),
    Claim("5.4", "Average drift ends some branch", check_drift),
    Claim("5.5", "Exhaustive branching ends within its tree", upper.check_branching),
    Claim("A.2", "The greedy sequence is the longest", sequences.check_greedy_is_longest),
    Claim("A.3", "Admissibility as a deficit", sequences.check_deficit_form),
    Claim("A.4", "liminf L_k/k^(3/2) ≥ γ", asymptotic.check_greedy_growth, asymptotic=True),
    Claim("A.5", "The deficit is near F", asymptotic.check_deficit_approximation, asymptotic=True),
    Claim("A.6", "Q ≥ (γ − o(1))·k^(3/2)", asymptotic.check_refined_bound, asymptotic=True),
    Claim("staircase", "Q ≥ S_k > L_k (ours, not peer-reviewed)", check_staircase, ours=True),
)
_BY_ID = {claim.id.lower(): claim for claim in CLAIMS}
_BY_ID["example-4.1"] = replace(_BY_ID["3.4"], id="example-4.1")
_NOT_CLAIMS = {
    "2.1": "defines PJR+; the check command tests a committee for it",
    "2.2": "defines EJR+; the check command tests a committee for it",
    "2.3": "defines the deterministic complexity; the game command computes it",
    "2.4": "defines the randomized complexity; game --randomized computes it",
    "4.1": "defines the PAV score; for the example, use example-4.1 or 3.4",
    "4.5": "defines admissible sequences; the claims about them are 4.6, 4.7 and A.2",
    "6.1": "is the conjecture; use the conjecture command",
    "a.1": "defines the greedy recurrence; the claim about it is A.2",
}


@dataclass(frozen=True, repr=False)
class ClaimResult(Displayed):
    """`holds` means that no counterexample lies within `scope`. It is not a proof for all sizes."""

    id: str
    title: str
    holds: bool
    scope: str
    tightness: str
    asymptotic: bool
    ours: bool
    counterexample: Refuted | None = None

    @property
    def verdict(self) -> str:
        if not self.holds:
            return "FAILS"
        return "evidence" if self.asymptotic else "holds"

    @property
    def findings(self) -> list[str]:
        """The scope or the counterexample, and the tightness, as sentences."""
        scope = f"{'Scope' if self.holds else 'Counterexample'}: {self.scope}."
        return [scope, *[f"Tightness: {self.tightness}."] * bool(self.tightness)]

    def view(self) -> View:
        facts = {"verdict": self.verdict}
        return View.of_facts(f"{self.id}: {self.title}", facts, self.findings)

    def to_dict(self, saved: str | Path | None = None) -> Json:
        """One of the `claims` of `paper --json`. `saved` is the counterexample's file, if any."""
        keys = ("id", "title", "holds", "scope", "tightness", "asymptotic", "ours")
        return {key: getattr(self, key) for key in keys} | {"counterexample": saved and str(saved)}


class ClaimResults(DisplayedList[ClaimResult]):
    @property
    def summary(self) -> str:
        failed = [each.id for each in self if not each.holds]
        limits = [each.id for each in self if each.holds and each.asymptotic]
        held = len(self) - len(failed) - len(limits)
        parts = [f"{len(failed)} FAILED ({', '.join(failed)})" if failed else "no counterexample"]
        if held:
            parts.append(f"{held} {'holds' if held == 1 else 'hold'} within the stated scope")
        if limits:
            ids = ", ".join(limits)
            parts.append(
                f"for {len(limits)} about k → ∞ ({ids}), only steps of the proof are tested"
            )
        return f"{counted(len(self), 'claim')} checked: {'; '.join(parts)}."

    def view(self) -> View:
        rows = ((each.id, each.verdict, each.title) for each in self)
        return View(self.summary, ("id", "verdict", "claim"), rows, len(self))

    def to_dict(self, saved: Mapping[str, Path] | None = None) -> Json:
        """The JSON of `paper`. `saved` has the counterexamples' files, by id."""
        return {"claims": [each.to_dict((saved or {}).get(each.id)) for each in self]}


def find_claim(name: str) -> Claim:
    """By id, whatever the case, with or without a word such as "Lemma" before it."""
    text = re.sub(r"[\s_]+", "-", name.strip().lower())
    number = re.sub(r"^(lemma|theorem|corollary|proposition|equation|example)-?", "", text)
    if text in ("example", "example4.1"):
        text = "example-4.1"
    if claim := _BY_ID.get(text) or _BY_ID.get(number):
        return claim
    if number in _NOT_CLAIMS:
        raise InputError(f"{number.upper()} {_NOT_CLAIMS[number]}")
    known = ", ".join(claim.id for claim in _BY_ID.values())
    raise InputError(f"there is no claim {quoted(name)}; the ids are {known}")


def select(ids: Iterable[str] = ()) -> list[Claim]:
    """The named claims, once each, or all of them."""
    names = [ids] if isinstance(ids, str) else ids
    return list(dict.fromkeys(map(find_claim, names)) or CLAIMS)


def check_claim(claim: Claim, deep: bool = False) -> ClaimResult:
    try:
        finding, refuted = claim.check(deep), None
    except Refuted as error:
        finding, refuted = Finding(error.reason), error
    return ClaimResult(
        claim.id,
        claim.title,
        refuted is None,
        finding.scope,
        finding.tightness,
        claim.asymptotic,
        claim.ours,
        refuted,
    )


def check_claims(ids: Iterable[str] = (), deep: bool = False) -> ClaimResults:
    """Check the named claims, or all of them. Nothing is printed or written."""
    return ClaimResults(check_claim(claim, deep) for claim in select(ids))


def save_counterexample(claim_id: str, refuted: Refuted, folder: str | Path) -> Path:
    """An election is saved as an instance that `check` and `play` read."""
    path = Path(folder, f"counterexample-{claim_id}.json")
    if refuted.election:
        description = f"Counterexample to {claim_id}: {refuted.reason}."
        return write_instance(path, replace(refuted.election, description=description))
    document = {"version": VERSION, "refutes": claim_id, "reason": refuted.reason}
    return write_atomically(path, json.dumps(document | refuted.facts) + "\n")
