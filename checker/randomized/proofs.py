"""Turn a solution of the sequence-form LP into the two proofs of docs/randomized.md."""

from collections.abc import Mapping
from fractions import Fraction

from checker.game.problem import Json
from checker.randomized.tree import History, Proposal, Reply
from checker.rules.masks import members


class _Nodes:
    """Numbers histories as they are met, so that each comes after the one it follows."""

    def __init__(self, root: History) -> None:
        self.histories, self._numbers = [root], {root: 0}

    def link(self, reply: Reply) -> Json:
        if reply.successor not in self._numbers:
            self._numbers[reply.successor] = len(self.histories)
            self.histories.append(reply.successor)
        return {**reply.written, "next": self._numbers[reply.successor]}


def mixed_oracle(root: History, weights: Mapping[History, Mapping[int, Fraction]]) -> Json:
    """The oracle that reaches each history with these weights on its profiles."""
    nodes, written = _Nodes(root), []
    numbers: dict[int, int] = {}
    for history in nodes.histories:
        moves = [
            {"committee": members(committee), "replies": replies}
            for proposal in history.proposals
            for committee in proposal.committees
            if (
                replies := [
                    nodes.link(r) for r in proposal.replies(committee) if r.successor in weights
                ]
            )
        ]
        held = [[numbers.setdefault(p, len(numbers)), str(x)] for p, x in weights[history].items()]
        written.append({"weights": held, "moves": moves})
    profiles = [[members(ballot) for ballot in root.ballots(p)] for p in numbers]
    return {"method": "mixed-oracle", "profiles": profiles, "nodes": written}


def mixed_learner(root: History, frequencies: Mapping[Proposal, Fraction]) -> Json:
    """The learner that proposes in proportion to these frequencies."""
    nodes, written = _Nodes(root), []
    for history in nodes.histories:
        if history.accepted is not None:
            moves = [{"committee": members(history.accepted), "probability": "1", "replies": []}]
        else:
            used = {p: frequencies[p] for p in history.proposals if p in frequencies}
            moves = [
                {
                    "committee": members(committee),
                    "probability": str(frequency / sum(used.values()) / len(proposal.committees)),
                    "replies": [nodes.link(reply) for reply in proposal.replies(committee)],
                }
                for proposal, frequency in used.items()
                for committee in proposal.committees
            ]
        written.append({"moves": moves})
    return {"method": "mixed-learner", "nodes": written}
