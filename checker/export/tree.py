"""The strategy in a verified certificate, as lines of text (docs/certify.md).

A certificate may rename candidates and voters at any step. Here each keeps its first number.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count, islice
from typing import NamedTuple

from checker.errors import InputError
from checker.game.players.learner import renumbered
from checker.game.problem import Json
from checker.rules.facts import PARTS

MAX_LINES, MAX_DEPTH = 200, 500


class Branch(NamedTuple):
    """One line, and a way to get those below it. A shared node is unfolded only on demand."""

    text: str
    below: Callable[[], list["Branch"]] = list

    def after(self, cause: str) -> "Branch":
        return self._replace(text=f"{cause} → {self.text}")


class _Names(NamedTuple):
    """The first number of each candidate and voter of a node."""

    candidates: tuple[int, ...] = ()
    voters: tuple[int, ...] = ()

    def of(self, candidates: Iterable[int]) -> str:
        return _braced(_looked_up(self.candidates, candidates))

    def reply(self, edge: Json) -> str:
        [candidate] = _looked_up(self.candidates, [edge["candidate"]])
        level = f" at level {edge['level']}" if edge.get("level") else ""
        group = _braced(_looked_up(self.voters, edge.get("voters", ())))
        return f"{candidate}{level}" + f" by voters {group}" * bool(edge.get("voters"))

    def past(self, edge: Json) -> "_Names":
        renaming = edge.get("rename", {})
        candidates, voters = renaming.get("candidates"), renaming.get("voters")
        return _Names(_renamed(self.candidates, candidates), _renamed(self.voters, voters))


def _looked_up(first: tuple[int, ...], numbers: Iterable[int]) -> list[int]:
    """A number that has never been renamed is its own first one."""
    return [first[number] if number < len(first) else number for number in numbers]


def _renamed(first: tuple[int, ...], names: list[int] | None) -> tuple[int, ...]:
    return renumbered(tuple(_looked_up(first, range(len(names)))), names) if names else first


def _braced(numbers: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(numbers))) + "}"


class _Strategy:
    def __init__(self, k: int, nodes: list[Json], may_look_ahead: bool) -> None:
        self.k, self.nodes, self.may_look_ahead = k, nodes, may_look_ahead

    def learner(self, index: int, names: _Names) -> Branch:
        node = self.nodes[index]
        if test := node.get("test"):
            text = (
                f"are {test['parts']}/{PARTS * self.k} of the voters known to approve fewer than "
                f"{test['below']} of {names.of(test['of'])}?"
            )
            answers = ("yes", node["then"]), ("no", node["otherwise"])
            return Branch(text, lambda: [self.learner(i, names).after(a) for a, i in answers])

        def below() -> list[Branch]:
            branches = self._followed(node["replies"], names, self.learner)
            if guard := node.get("unless"):
                instead = self.learner(node["otherwise"], names)
                branches.insert(0, instead.after(f"instead, if a level up to {guard} is open"))
            return branches

        def looking_ahead() -> list[Branch]:
            instead = self.learner(node["otherwise"], names)
            last = Branch("propose a committee with it and no open level, accepted")
            return [
                instead.after("instead, if a fresh candidate could leave all its committees open"),
                last.after("any fresh candidate"),
                *below(),
            ]

        if self.may_look_ahead and node.get("look_ahead") is True:
            return Branch(f"propose {names.of(node['propose'])}", looking_ahead)
        return Branch(self._proposal(node["propose"], node["replies"], names), below)

    def oracle(self, index: int, names: _Names) -> Branch:
        node = self.nodes[index]
        if "moves" in node:
            below = partial(self._followed, node["moves"], names, self.oracle)
            return Branch("reject the next proposal with one of", below)
        voters = _looked_up(names.voters, range(len(node["profile"])))
        ballots = (names.of(b) for _, b in sorted(zip(voters, node["profile"], strict=True)))
        stairs = ", then the staircase" * bool(node.get("staircase"))
        return Branch(f"the ballots {' '.join(ballots)}{stairs}")

    def mixed(self, index: int, names: _Names) -> Branch:
        """A randomized learner's moves have probabilities, and a randomized oracle's have none."""

        def move(each: Json) -> Branch:
            below = partial(self._followed, each["replies"], names, self.mixed)
            if "probability" not in each:
                return Branch(f"to {names.of(each['committee'])} reply with one of", below)
            proposal = self._proposal(each["committee"], each["replies"], names)
            return Branch(f"with probability {each['probability']}, {proposal}", below)

        moves = self.nodes[index]["moves"]
        text = f"{len(moves)} proposals" if moves else "stop"
        return move(moves[0]) if len(moves) == 1 else Branch(text, lambda: list(map(move, moves)))

    def _proposal(self, committee: list[int], replies: list[Json], names: _Names) -> str:
        free = self.k - len(committee)
        last = not any("next" in reply for reply in replies)
        return (
            f"propose {names.of(committee)}"
            + f" and any {free} more" * bool(free)
            + ", accepted" * last
        )

    @staticmethod
    def _followed(
        edges: list[Json], names: _Names, branch: Callable[[int, _Names], Branch]
    ) -> list[Branch]:
        return [
            branch(e["next"], names.past(e)).after(names.reply(e)) for e in edges if "next" in e
        ]


def strategy_of(certificate: Json) -> Branch:
    """For a certificate that the verifier has accepted."""
    proof = certificate["proof"]
    while proof["method"] == "lift":
        proof = proof["proof"]
    method = proof["method"]
    if method == "play":
        return _play(proof)
    looks_ahead = method == "learner-looking-ahead"
    strategy = _Strategy(certificate["claim"]["k"], proof.get("nodes", []), looks_ahead)
    if looks_ahead or method in ("learner", "learner-by-shares", "recorded", "recorded-by-shares"):
        return strategy.learner(len(strategy.nodes) - 1, _Names())
    if method == "oracle":
        return strategy.oracle(len(strategy.nodes) - 1, _Names())
    if method in ("mixed-learner", "mixed-oracle"):
        return strategy.mixed(0, _Names())
    raise InputError(f"the certificate is valid, but its proof ({method}) is no tree of moves")


def _play(proof: Json) -> Branch:
    rounds = [
        Branch(f"{_braced(played['committee'])} is rejected with {_Names().reply(played)}")
        for played in proof["rounds"]
    ]
    return Branch(f"on the ballots {' '.join(map(_braced, proof['profile']))}", lambda: rounds)


def _lines(branch: Branch, depth: int, lead: str = "", indent: str = "") -> Iterator[str]:
    below = branch.below()
    yield lead + branch.text + " …" * bool(below and not depth)
    for number, each in enumerate(below if depth else (), 1):
        last = number == len(below)
        yield from _lines(
            each, depth - 1, indent + ("└ " if last else "├ "), indent + ("  " if last else "│ ")
        )


def tree_lines(certificate: Json, depth: int | None = None) -> Iterator[str]:
    """Down to `depth`; by default as deep as fits in MAX_LINES. A line that is cut ends in "…"."""
    root = strategy_of(certificate)
    if depth is None:
        shown = 0
        for depth in count(1):
            size = len(list(islice(_lines(root, depth + 1), MAX_LINES + 1)))
            if size > MAX_LINES or size == shown:
                break
            shown = size
    return _lines(root, min(depth or 1, MAX_DEPTH))
