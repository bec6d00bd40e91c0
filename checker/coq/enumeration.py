"""A learner at a fixed n, for formal/Enumeration/Check.v: a tree, with its renamings undone."""

from typing import Any

from checker.coq.claims import Bound, not_covered
from checker.coq.names import after_renaming, with_candidate
from checker.coq.words import Words

MAX_VOTERS = 16  # Coq lists every group of voters.


def put_tree(words: Words, claim: Bound, proof: Any) -> None:
    n, nodes = claim.n or 0, proof["nodes"]
    if n > MAX_VOTERS:
        raise not_covered(f"a learner for a fixed n above {MAX_VOTERS}")

    def put(node: Any, candidates: list[int], voters: list[int]) -> None:
        words.put_list(sorted(candidates[c] for c in node["propose"]))
        words.put(len(node["replies"]))
        for reply in node["replies"]:
            known, renaming = (
                with_candidate(candidates, reply["candidate"]),
                reply.get("rename", {}),
            )
            words.put(known[reply["candidate"]])
            group = {voters[voter] for voter in reply.get("voters", [])}
            words.put_bits(group, n if claim.feedback == "full" else 0)
            put(
                nodes[reply["next"]],
                after_renaming(known, renaming.get("candidates")),
                after_renaming(voters, renaming.get("voters")),
            )

    put(nodes[-1], list(range(claim.m or 0)), list(range(n)))
