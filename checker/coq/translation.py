"""From a certificate to a Coq file that proves its claim by running the proved checker.

Only the theorem's statement must be right. A mistake in the rest makes Coq refuse the file.
"""

from typing import Any, NamedTuple

from checker.coq.claims import Bound, NoVerdict, not_covered
from checker.coq.enumeration import put_tree
from checker.coq.learner import put_plan
from checker.coq.oracle import put_oracle
from checker.coq.words import Words

BY_ORACLE, BY_LEARNER, BY_ENUMERATION, BY_LIFT = range(4)  # The constructors of `proof`.

SOURCE = """\
(* Generated from a certificate. *)
From Coq Require Import Uint63 PArray.
From Checker Require Import Statement Certificate.Claim Certificate.Check Certificate.Decode.

{arrays}
Definition certificate := decode words0 ({later}nil).

Lemma accepted : check {arguments} certificate = true.
Proof. vm_cast_no_check (eq_refl true). Qed. (* The kernel runs the checker at Qed. *)

Theorem claim : {statement}.
Proof. exact (check_sound {arguments} certificate accepted). Qed.
"""


class Translation(NamedTuple):
    statement: str
    source: str


def _put_proof(words: Words, claim: Bound, proof: Any) -> None:
    method = proof["method"]
    if method == "lift":
        base = Bound.parse(proof["claim"])
        words.put(BY_LIFT, base.feedback == "full", base.n or 0, base.m or 0)
        _put_proof(words, base, proof["proof"])
    elif method == "zero":  # In the easiest game, an oracle that gives up at once.
        words.put(BY_LIFT, True, 1, claim.k, BY_ORACLE)
        leaf = {"known": 0, "profile": [[]]}
        put_oracle(words, claim._replace(n=1), {"fresh": False, "nodes": [leaf]})
    elif method == "oracle":
        words.put(BY_ORACLE)
        put_oracle(words, claim, proof)
    elif method == "learner" and claim.n is None:
        words.put(BY_LEARNER)
        put_plan(words, claim, proof)
    elif method == "learner":
        words.put(BY_ENUMERATION)
        put_tree(words, claim, proof)
    else:
        raise not_covered(f"the proof method {method!r:.40}")


def translate(document: Any) -> Translation:
    """Raises NoVerdict if the certificate is not covered, or too malformed to write down."""
    words = Words()
    try:
        if document["version"] != 1:
            raise not_covered(f"certificates of version {document['version']!r:.40}")
        claim = Bound.parse(document["claim"])
        _put_proof(words, claim, document["proof"])
    except RecursionError as error:
        raise not_covered("a proof nested so deeply") from error
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise NoVerdict(f"cannot translate a malformed certificate: {error!r:.80}") from error
    arrays = [f"Definition words{i} := {array}." for i, array in enumerate(words.arrays())]
    source = SOURCE.format(
        arrays="\n".join(arrays),
        later="".join(f"words{i} :: " for i in range(1, len(arrays))),
        arguments=claim.arguments(),
        statement=claim.statement(),
    )
    return Translation(claim.statement(), source)
