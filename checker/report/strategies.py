"""Certified strategies, unfolded into plain tables that the page and Graphviz can walk.

There are n = k voters. Candidates below k are blanks, which nobody approves and which fill free
seats. Candidate k + i is the i-th to be returned, and goes by the i-th letter.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from string import ascii_lowercase
from typing import Any

from checker.elections.axioms import Violation, is_violation
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round
from checker.game import Bound, Problem
from checker.game.players import LearnerState, LearnerStrategy, OracleState, OracleStrategy
from checker.paper.values import solved
from checker.play.protocol import OracleError, Reply, Returned, Setting
from checker.report.evidence import Cell
from checker.rules import EJR_PLUS, FULL

Json = dict[str, Any]


def setting(k: int) -> Setting:
    return Setting.unweighted(k, len(ascii_lowercase), k, EJR_PLUS)


def names(k: int) -> str:
    """A letter for each candidate. The blanks take the last k of the alphabet."""
    return ascii_lowercase[-k:] + ascii_lowercase[:-k]


def spelled(committee: Iterable[int], k: int) -> str:
    return " ".join(sorted(names(k)[candidate] for candidate in committee))


def oracle_bound(cell: Cell) -> Bound:
    """The cell's own lower bound, unless its oracle needs other sizes or another feedback."""
    assert cell.below
    source, wanted = cell.below.bound.source[0], cell.problem
    if source in (Problem(wanted.axiom, wanted.feedback, wanted.k, n) for n in (wanted.k, None)):
        return cell.below.bound
    return solved(wanted).lower_bound


def learner_bound(cell: Cell) -> Bound:
    assert cell.above
    return cell.above.bound if cell.above.method == "learner" else solved(cell.problem).known_upper


def _reply(reply: Reply, later: int) -> Json:
    seen: Json = {"candidate": reply.candidate, "next": later}
    if isinstance(reply, Violation):
        seen |= {"level": reply.level, "voters": sorted(reply.voters)}
    return seen


def _proposals(k: int, known: int) -> Iterator[Committee]:
    """One for each set of returned candidates, since the blanks are all alike."""
    for size in range(min(k, known) + 1):
        for members in combinations(range(k, k + known), size):
            yield frozenset(members).union(range(k - size))


def oracle_table(bound: Bound, k: int) -> list[Json]:
    """The oracle's positions, the first one first. Each answers every proposal, or has ended."""
    table: list[Json] = []
    numbers: dict[object, int] = {}

    def visit(state: OracleState) -> int:
        key = state.index, state.candidates, state.voters, state.stairs
        if key not in numbers:
            numbers[key], known = len(table), len(state.candidates)
            answers: Json = {}
            profile = [sorted(ballot) for ballot in state.profile().ballots]
            held = len(state.strategy.profiles(state.index))
            position = {"known": known, "forced": state.remaining, "held": held}
            table.append(position | {"profile": profile, "answers": answers})
            for committee in _proposals(k, known):
                if answer := state.answer(committee):
                    returned = spelled(committee.difference(range(k)), k)
                    answers[returned] = _reply(answer.reply, visit(answer.state))
        return numbers[key]

    visit(OracleStrategy(bound, setting(k)).start())
    return table


@dataclass
class _LearnerTree:
    k: int
    feedback: str
    nodes: list[Json]

    def visit(self, state: LearnerState, known: int, history: tuple[Round, ...]) -> int:
        number, committee = len(self.nodes), state.committee
        node: Json = {"committee": sorted(committee), "known": known, "replies": []}
        self.nodes.append(node)
        for reply in self.replies(committee, known, history):
            try:
                later = state.after(reply)
            except OracleError:  # The certificate refutes this reply.
                continue
            longer = (*history, Round(committee, reply)) if isinstance(reply, Violation) else ()
            count = max(known, reply.candidate - self.k + 1)
            node["replies"].append(_reply(reply, self.visit(later, count, longer)))
        lengths = (1 + self.nodes[reply["next"]]["left"] for reply in node["replies"])
        node["left"] = max(lengths, default=0)
        return number

    def replies(
        self, committee: Committee, known: int, history: tuple[Round, ...]
    ) -> Iterator[Reply]:
        for candidate in range(self.k + known, self.k - 1, -1):
            if candidate in committee:
                continue
            if self.feedback != FULL:
                yield Returned(candidate)
                continue
            for group in self.groups(history):
                reply = Violation(len(group), candidate, frozenset(group))
                if self.legal((*history, Round(committee, reply))):
                    yield reply

    def groups(self, history: tuple[Round, ...]) -> Iterable[tuple[int, ...]]:
        """One of each kind: voters who have always complained together are interchangeable."""
        kind = [[i in past.violation.voters for past in history] for i in range(self.k)]
        found: dict[str, tuple[int, ...]] = {}
        for size in range(1, self.k + 1):
            for group in combinations(range(self.k), size):
                found.setdefault(str(sorted(kind[i] for i in group)), group)
        return found.values()

    def legal(self, history: tuple[Round, ...]) -> bool:
        """The approvals that were revealed explain the history if any profile does."""
        replies = [past.violation for past in history]
        ballots = [{r.candidate for r in replies if i in r.voters} for i in range(self.k)]
        profile = Profile.of(ballots, setting(self.k).m)
        return all(is_violation(profile, r.committee, EJR_PLUS, r.violation) for r in history)


def learner_tree(bound: Bound, k: int, feedback: str) -> list[Json]:
    """The learner's proposals, the first one first, each with the replies that it can get."""
    tree = _LearnerTree(k, feedback, [])
    tree.visit(LearnerStrategy(bound, setting(k)).start(), 0, ())
    return tree.nodes


def dot(tree: list[Json], k: int, title: str) -> str:
    """A learner's tree for Graphviz, with its longest plays in bold."""
    lines = [
        "digraph learner {",
        f'  graph [label="{title}", labelloc=t, fontname=Helvetica, rankdir=LR];',
        "  node [shape=box, style=rounded, fontname=Helvetica];",
        "  edge [fontname=Helvetica, fontsize=11];",
    ]
    longest = {0}
    for number, node in enumerate(tree):
        border = "" if node["replies"] else ", peripheries=2"
        lines.append(f'  {number} [label="{spelled(node["committee"], k)}"{border}];')
        for reply in node["replies"]:
            label, later = names(k)[reply["candidate"]], reply["next"]
            if "voters" in reply:
                label += " by " + ",".join(str(voter + 1) for voter in reply["voters"])
            if number in longest and tree[later]["left"] == node["left"] - 1:
                longest.add(later)
            weight = ", penwidth=2.5" * (later in longest)
            lines.append(f'  {number} -> {later} [label="{label}"{weight}];')
    return "\n".join([*lines, "}\n"])
