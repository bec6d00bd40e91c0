"""One committee's verdict on one axiom. A solver is loaded only if it is needed."""

import math
import time
from dataclasses import replace

from checker.elections.axioms import Audit, Violation
from checker.elections.cohesive import WITH_PLUS, CohesiveViolation, Unsettled, cohesive
from checker.elections.profile import Committee, Profile
from checker.elections.quota import Quota
from checker.elections.verdict import Labels, Verdict
from checker.rules.axioms import JR


def judge(
    labels: Labels,
    committee: Committee,
    axiom: str,
    quota: Quota,
    method: str,
    time_limit: float | None,
) -> Verdict:
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    profile, margin = labels.election.profile, None
    audit = Audit(profile.merged, committee, WITH_PLUS.get(axiom, axiom), quota)
    found: Violation | None
    if axiom in WITH_PLUS:
        try:
            found = _cohesive_violation(profile.merged, audit, method, deadline)
        except Unsettled as unsettled:
            return Verdict(axiom, quota, None, None, tuple(unsettled.levels))
    else:
        margin, strongest = audit.strongest()
        found = strongest if quota.entitles(margin, 1) else None
        if method == "ilp":
            from checker.encodings.committees import violation_ilp

            # The solver's "infeasible" rests on floats, so the exact margin has the last word.
            found = violation_ilp.find_violation(audit) or found
    if found is None:
        return Verdict(axiom, quota, margin, None)
    witness = labels.witness(replace(found, voters=profile.unmerge(found.voters)))
    return Verdict(axiom, quota, margin, witness)


def _cohesive_violation(
    profile: Profile, audit: Audit, method: str, deadline: float
) -> CohesiveViolation | None:
    """The axiom with the plus implies the one without, which implies JR."""
    levels = audit.levels
    if method != "ilp":
        margin, strongest = audit.strongest()
        if not audit.quota.entitles(margin, 1):
            return None
        for hint in Audit(profile, audit.committee, JR, audit.quota).first_violation(), strongest:
            if hint and (found := cohesive(profile, audit, hint)):
                return found
        levels = levels[1:]  # Level 1 is JR.
    from checker.encodings.committees import cohesive_ilp

    return cohesive_ilp.find_violation(profile, audit, levels, deadline, method != "ilp")
