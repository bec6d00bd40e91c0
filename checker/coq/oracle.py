"""An oracle strategy, for formal/Oracle/Check.v. Nodes and renamings carry over as they are."""

from typing import Any

from checker.coq.claims import Bound, not_covered
from checker.coq.words import Words

MAX_HIDDEN_VOTERS = 16  # Coq tries every group of a candidate's supporters.


def put_oracle(words: Words, claim: Bound, proof: Any) -> None:
    n = claim.n or 0
    if claim.feedback == "cand" and n > MAX_HIDDEN_VOTERS:
        raise not_covered(f"a candidate-only oracle with more than {MAX_HIDDEN_VOTERS} voters")
    words.put(proof["fresh"], len(proof["nodes"]))
    for node in proof["nodes"]:
        words.put("moves" in node, node["known"])
        if "moves" in node:
            words.put(len(node["moves"]))
            for move in node["moves"]:
                _put_move(words, move, n if claim.feedback == "full" else 0)
        elif node.get("staircase"):
            raise not_covered("staircase leaves")
        else:
            words.put(len(node["profile"]))
            for ballot in node["profile"]:
                words.put_bits(ballot, node["known"])


def _put_move(words: Words, move: Any, shown_voters: int) -> None:
    words.put(move["candidate"], move["level"] if shown_voters else 0)
    words.put_bits(move["voters"] if shown_voters else [], shown_voters)
    words.put(move["next"])
    for names in ("candidates", "voters"):
        words.put_list(move.get("rename", {}).get(names) or [])
