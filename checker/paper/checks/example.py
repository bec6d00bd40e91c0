"""Example 3.4, also known as Example 4.1: retention fails under EJR+."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, product

from checker.elections.axioms import Audit, Violation, all_violations
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import ACCEPTED, OVERFLOW, Round, Transcript
from checker.encodings.committees import violation_ilp
from checker.encodings.learners.retention_failure import (
    find_retention_failure,
    retention_failure_model,
)
from checker.encodings.legality.one_profile import explains
from checker.encodings.solvers.drup import proved_unsatisfiable
from checker.paper.example import EXAMPLE, TRACE, retention_plays
from checker.paper.findings import Finding, Refuted, require_agreement
from checker.paper.histories import require_truthful
from checker.paper.small import profiles, subsets
from checker.rules import EJR_PLUS, FULL

Size = tuple[int, int, int]  # n, m and k.


def check_example(deep: bool = False, *, axiom: str = EJR_PLUS) -> Finding:
    profile, k = EXAMPLE.profile, TRACE.k
    committees = list(map(frozenset, combinations(range(profile.m), k)))
    violations = sum(len(violations_both_ways(committee, axiom)) for committee in committees)
    require_truthful(profile, replace(TRACE, axiom=axiom), "retention")
    outcomes = Counter(play.outcome for play in retention_plays(profile, k, axiom))
    if not outcomes[OVERFLOW]:
        raise Refuted("no play of retention runs out of seats", EXAMPLE)
    max_n, max_k, max_spare = (5, 4, 4) if deep else (3, 3, 3)
    sizes = [
        (n, size + spare, size)
        for n, size, spare in product(*(range(1, top + 1) for top in (max_n, max_k, max_spare)))
    ]
    return Finding(
        f"all {len(committees)} committees and their {violations} violations, by ILP and by "
        f"enumeration; the paper's trace; all {outcomes.total()} retention plays "
        f"({outcomes[OVERFLOW]} run out of seats, {outcomes[ACCEPTED]} are accepted); "
        f"SAT with checked proofs on every election with n ≤ {max_n}, k ≤ {max_k}, "
        f"m ≤ k + {max_spare}, and enumeration agrees up to the example's size",
        _smallest_failures(sizes, axiom),
    )


def violations_both_ways(committee: Committee, axiom: str) -> set[Violation]:
    """The enumerated violations, once the ILP has judged every triple and the committee alike."""
    profile, k = EXAMPLE.profile, TRACE.k
    triples = product(range(1, k + 1), range(profile.m), subsets(len(profile.ballots)))
    by_ilp = {
        answer
        for answer in (Violation(*triple) for triple in triples)
        if explains(profile, Transcript(axiom, FULL, k, (Round(committee, answer),)))
    }
    enumerated = set(all_violations(profile, committee, axiom))
    require_agreement(by_ilp, enumerated, committee=sorted(committee))
    searched = violation_ilp.find_violation(Audit(profile, committee, axiom))
    require_agreement(searched is not None, bool(enumerated), committee=sorted(committee))
    return enumerated


def _smallest_failures(sizes: list[Size], axiom: str) -> str:
    failing = [size for size in sizes if _fails(size, axiom)]
    own = len(EXAMPLE.profile.ballots), EXAMPLE.profile.m, TRACE.k
    for n, m, k in (size for size in sizes if _within(size, own)):
        plays = (play for profile in profiles(n, m) for play in retention_plays(profile, k, axiom))
        enumerated = any(play.outcome == OVERFLOW for play in plays)
        require_agreement((n, m, k) in failing, enumerated, n=n, m=m, k=k)
    minimal = [size for size in failing if sum(_within(other, size) for other in failing) == 1]
    return "the smallest elections on which retention fails have " + " or ".join(
        f"(n, m, k) = {size} and {_fewest_approvals(size, axiom)} approvals" for size in minimal
    )


def _fails(size: Size, axiom: str, max_approvals: int | None = None) -> bool:
    """Yes, with a play that enumeration finds too; or no, with a checked proof."""
    n, m, k = size
    if ballots := find_retention_failure(n, m, k, axiom, max_approvals):
        plays = retention_plays(Profile.of(ballots, m), k, axiom)
        require_agreement(True, any(play.outcome == OVERFLOW for play in plays), profile=ballots)
        return True
    if not proved_unsatisfiable(retention_failure_model(n, m, k, axiom, max_approvals).clauses):
        raise Refuted("the SAT solver's proof does not check", n=n, m=m, k=k)
    return False


def _within(size: Size, other: Size) -> bool:
    return all(mine <= theirs for mine, theirs in zip(size, other, strict=True))


def _fewest_approvals(size: Size, axiom: str) -> int:
    n, m, _ = size
    return next(most for most in range(n * m + 1) if _fails(size, axiom, most))
