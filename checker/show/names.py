"""A certificate may rename candidates and voters at any step. Here each keeps its first number."""

from collections.abc import Iterable
from typing import NamedTuple

from checker.game.players.learner import renumbered
from checker.game.problem import Json


class Names(NamedTuple):
    """The first number of each candidate and voter of a node."""

    candidates: tuple[int, ...] = ()
    voters: tuple[int, ...] = ()

    def of(self, candidates: Iterable[int]) -> str:
        return braced(_looked_up(self.candidates, candidates))

    def reply(self, edge: Json) -> str:
        [candidate] = _looked_up(self.candidates, [edge["candidate"]])
        level = f" at level {edge['level']}" if edge.get("level") else ""
        group = braced(_looked_up(self.voters, edge.get("voters", ())))
        return f"{candidate}{level}" + f" by voters {group}" * bool(edge.get("voters"))

    def ballots(self, profile: list[list[int]]) -> str:
        voters = _looked_up(self.voters, range(len(profile)))
        return " ".join(self.of(ballot) for _, ballot in sorted(zip(voters, profile, strict=True)))

    def past(self, edge: Json) -> "Names":
        renaming = edge.get("rename", {})
        candidates, voters = renaming.get("candidates"), renaming.get("voters")
        return Names(_renamed(self.candidates, candidates), _renamed(self.voters, voters))


def braced(numbers: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(numbers))) + "}"


def _looked_up(first: tuple[int, ...], numbers: Iterable[int]) -> list[int]:
    """A number that has never been renamed is its own first one."""
    return [first[number] if number < len(first) else number for number in numbers]


def _renamed(first: tuple[int, ...], names: list[int] | None) -> tuple[int, ...]:
    return renumbered(tuple(_looked_up(first, range(len(names)))), names) if names else first
