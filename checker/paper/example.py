"""The paper's example (3.4, also known as Example 4.1), and the plays of retention."""

from collections.abc import Iterator
from itertools import combinations

from checker.elections.axioms import Violation, all_violations
from checker.elections.election import Election
from checker.elections.profile import Profile
from checker.elections.transcript import ACCEPTED, OVERFLOW, Round, Transcript
from checker.rules import CAND, EJR_PLUS

Z, P1, P2, C = range(4)
TRACE = Transcript(
    EJR_PLUS,
    CAND,
    2,
    (
        Round(frozenset({Z, P1}), Violation(1, P2, frozenset({1}))),
        Round(frozenset({Z, P2}), Violation(1, P1, frozenset({0}))),
        Round(frozenset({P1, P2}), Violation(2, C, frozenset({0, 1}))),
    ),
    OVERFLOW,
    learner="retention",
)
EXAMPLE = Election(
    Profile.of([{P1, C}, {P2, C}]),
    ids=("z", "p1", "p2", "c"),
    k=2,
    transcripts=(TRACE,),
    description="Connor, Example 3.4 (also known as Example 4.1): retention fails under EJR+.",
)


def retention_plays(
    profile: Profile, k: int, axiom: str, history: tuple[Round, ...] = ()
) -> Iterator[Transcript]:
    """Every way to fill the free seats, against every candidate that the oracle may return."""
    retained = frozenset(rejected.violation.candidate for rejected in history)
    if len(retained) > k:
        yield Transcript(axiom, CAND, k, history, OVERFLOW)
        return
    others = [c for c in range(profile.m) if c not in retained]
    for committee in map(retained.union, combinations(others, k - len(retained))):
        answers = {found.candidate: found for found in all_violations(profile, committee, axiom)}
        if not answers:
            yield Transcript(axiom, CAND, k, history, ACCEPTED, committee)
        for answer in answers.values():
            yield from retention_plays(profile, k, axiom, (*history, Round(committee, answer)))
