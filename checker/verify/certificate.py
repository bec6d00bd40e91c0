"""The envelope, and the method that each kind of proof is checked by."""

from collections.abc import Callable
from functools import partial
from typing import Any

from checker.verify import randomized, theorems
from checker.verify.boxes import check_box_oracle
from checker.verify.claim import Claim, Invalid, Unreadable, require
from checker.verify.learner import check_learner
from checker.verify.lifts import follows
from checker.verify.oracle import check_oracle
from checker.verify.potential import check_potential
from checker.verify.schedule import check_schedule
from checker.verify.worst_case import is_worst_case

VERSIONS = (1, 2)


def _check_lift(claim: Claim, proof: Any) -> None:
    base = Claim.parse(proof["claim"])
    require((base.bound, base.value) == (claim.bound, claim.value), "a lift keeps its bound")
    require(follows(claim, base), "the bound does not carry over to the claimed game")
    _check(base, proof["proof"])


def _check_zero(claim: Claim, proof: Any) -> None:
    require((claim.bound, claim.value) == ("lower", 0), "only the lower bound 0 needs no proof")


METHODS: dict[str, Callable[[Claim, Any], None]] = {
    "oracle": check_oracle,
    "box-oracle": check_box_oracle,
    "learner": check_learner,
    "learner-by-shares": partial(check_learner, by_shares=True),
    "learner-looking-ahead": partial(check_learner, by_shares=True, looks_ahead=True),
    "schedule": check_schedule,
    "potential": check_potential,
    "lift": _check_lift,
    "zero": _check_zero,
    "staircase": theorems.check_staircase,
    "pav": theorems.check_pav,
    "branching": theorems.check_branching,
    "committees": theorems.check_committees,
    "mixed-learner": randomized.check_mixed_learner,
    "mixed-oracle": randomized.check_mixed_oracle,
}


def _check(claim: Claim, proof: Any) -> None:
    require(proof["method"] in METHODS, f"unknown proof method {proof['method']!r:.40}")
    METHODS[proof["method"]](claim, proof)


def check_certificate(document: Any) -> Claim:
    """The claim, if the proof establishes it. Otherwise raises Invalid or Unreadable."""
    if not isinstance(document, dict) or not {"version", "claim", "proof"} <= document.keys():
        raise Unreadable("not a certificate: it needs the keys version, claim and proof")
    if is_worst_case(document):
        raise Unreadable("this certificate is about one learner's worst case, and is no bound on Q")
    try:
        if type(document["version"]) is not int or document["version"] not in VERSIONS:
            raise Unreadable(f"unknown certificate version {document['version']!r:.40}")
        claim, proof = Claim.parse(document["claim"]), document["proof"]
        # A verifier of version 1 would pass over the quota, and read another claim.
        require(document["version"] > 1 or claim.in_paper, "this claim needs version 2")
        # Not needed for soundness: it catches an edited claim that happens to stay true.
        require(Claim.parse(proof["for"]) == claim, "the proof was written for another claim")
        _check(claim, proof)
    except RecursionError as error:
        raise Unreadable("the proof is nested too deeply") from error
    except MemoryError as error:
        raise Unreadable("there is not enough memory to check it") from error
    except KeyError as error:
        raise Invalid(f"malformed certificate: {error!s:.40} is missing") from error
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise Invalid(f"malformed certificate: {error!s:.80}") from error
    return claim
