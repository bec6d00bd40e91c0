"""A learner for all n, for formal/Learner/Check.v: a tree, with its renamings undone."""

from typing import Any

from checker.coq.claims import Bound
from checker.coq.names import after_renaming, with_candidate
from checker.coq.refutation import FEW, GUARD, MANY, PARTS, Fact, Refutation
from checker.coq.words import Words

REFUTED, TEST, PROPOSE = range(3)  # The constructors of `plan`.
IMPOSSIBLE, BY_CANDIDATE = range(2)  # Those of `reply`.
NO_REFUTATION: dict[str, list[int]] = {"rounds": [], "multipliers": []}


class _Writer:
    def __init__(self, words: Words, claim: Bound, nodes: Any) -> None:
        self.words, self.claim, self.nodes = words, claim, nodes

    def put_node(self, index: int, history: list[Fact], names: list[int]) -> None:
        node = self.nodes[index]
        time = sum(fact.candidate >= 0 for fact in history)

        def put_branch(branch: str, *reading: Any) -> None:
            fact = Fact(len(history) - time, time, *reading)
            self.put_node(node[branch], [*history, fact], names)

        chosen = node["test"]["of"] if "test" in node else node["propose"]
        members = sorted(names[c] for c in chosen)
        self.words.put(TEST if "test" in node else PROPOSE)
        self.words.put_list(members)
        if "test" in node:
            below, parts = node["test"]["below"], node["test"]["parts"]
            self.words.put(below, parts)
            put_branch("then", members, FEW, below, parts)
            put_branch("otherwise", members, MANY, below, PARTS * self.claim.k - parts)
            return
        guard = node.get("unless", 0)
        self.words.put(guard)
        if guard:
            put_branch("otherwise", members, GUARD, guard)
        else:  # Coq does not look at this branch.
            self.words.put(REFUTED)
            self.put_refutation(NO_REFUTATION, history, names)
        full = self.claim.feedback == "full"
        levels = range(guard + 1, self.claim.k + 1) if full else range(1)
        self.words.put(len(levels))
        for level in levels:
            replies = {r["candidate"]: r for r in node["replies"] if r.get("level", 0) == level}
            self.put_replies(replies, Fact(time, time * full, members, 0, level), history, names)

    def put_replies(
        self, replies: dict[int, Any], last: Fact, history: list[Fact], names: list[int]
    ) -> None:
        """All replies at one level. `last` is their round, but for its candidate."""
        new = len(names)
        if "refutation" in replies.get(new, {}):
            self.words.put(IMPOSSIBLE)
            after = [*history, last._replace(candidate=new)]
            self.put_refutation(replies[new]["refutation"], after, [*names, new])
            return
        self.words.put(BY_CANDIDATE, len(replies))
        every = [*names, new]
        for candidate in sorted(replies, key=every.__getitem__):
            reply, known = replies[candidate], with_candidate(names, candidate)
            after = [*history, last._replace(candidate=every[candidate])]
            if "refutation" in reply:
                self.words.put(REFUTED)
                self.put_refutation(reply["refutation"], after, known)
            else:
                renaming = reply.get("rename", {}).get("candidates")
                self.put_node(reply["next"], after, after_renaming(known, renaming))

    def put_refutation(self, refutation: Any, history: list[Fact], names: list[int]) -> None:
        Refutation(self.claim, history, names, refutation["rounds"]).put(self.words, refutation)


def put_plan(words: Words, claim: Bound, proof: Any) -> None:
    _Writer(words, claim, proof["nodes"]).put_node(-1, [], list(range(claim.m or 0)))
