"""Theorem 5.3: one fixed profile with a candidate for each node of the tree of deletions."""

from collections.abc import Iterator

from checker import bounds
from checker.elections.axioms import Violation, find_violation
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round
from checker.paper.adversaries.online import History, LevelAdversary
from checker.play.learners import swap
from checker.rules import EJR_PLUS


class TreeOracle:
    """The root is 0 … k−1. No two nodes have the same committee, so the oracle needs no memory."""

    name = "tree"

    def __init__(self, adversary: LevelAdversary) -> None:
        self.k = k = adversary.k
        self.answers: dict[Committee, Violation] = {}
        supporters: list[tuple[int, ...]] = [()] * k
        nodes = [(frozenset(range(k)), 0)]
        for committee, depth in nodes:
            if group := adversary.next_group(depth, (supporters[c] for c in committee)):
                candidate = len(supporters)
                supporters.append(group)
                self.answers[committee] = Violation(len(group), candidate, frozenset(group))
                nodes += [(swap(committee, d, candidate), depth + 1) for d in sorted(committee)]
        ballots = ([c for c, group in enumerate(supporters) if i in group] for i in range(k))
        self.profile = Profile.of(ballots, len(supporters))

    def answer(self, committee: Committee) -> Violation | None:
        return self.answers.get(committee) or find_violation(self.profile, committee, EJR_PLUS)

    def paths(self, history: History = ()) -> Iterator[History]:
        """Each history after which some deletion leads out of the tree."""
        if history:
            last, added = history[-1].committee, history[-1].violation.candidate
            proposals = [swap(last, deleted, added) for deleted in sorted(last)]
        else:
            proposals = [frozenset(range(self.k))]
        inside = [committee for committee in proposals if committee in self.answers]
        if inside != proposals:
            yield history
        for committee in inside:
            yield from self.paths((*history, Round(committee, self.answers[committee])))


def explicit_tree(k: int) -> TreeOracle:
    """The tree of the paper's proof, of depth B_k."""
    return TreeOracle(LevelAdversary(k, tuple(bounds.expand(bounds.explicit_runs(k)))))
