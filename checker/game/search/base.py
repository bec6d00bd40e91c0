"""What all searches share: their question, their limits, and how they hand out subtrees."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from checker.encodings.legality.verdict import Verdict
from checker.game.search.game import Game
from checker.game.search.strategy import LearnerNode, OracleNode

# The winner's strategy; or a search for one side failed, perhaps on this electorate.
Outcome = OracleNode | LearnerNode | Verdict | None


class Task(NamedTuple):
    """A subtree: can the oracle force this many more rejections from this position?"""

    game: Game
    position: Any
    rejections: int
    width: int


class Pending(Exception):
    """A worker has the subtree. The search goes on to its siblings, to keep the others busy."""


@dataclass
class Context:
    tick: Callable[[], None] = lambda: None  # Called often; may raise to stop the search.
    capacity: int = 1_000_000  # Entries in each table.
    delegate: Callable[["Searcher", Task], Outcome] | None = None


class Searcher(ABC):
    split: int  # The depth at which subtrees are handed out and checkpointed.

    def __init__(self, game: Game, context: Context) -> None:
        self.game, self.context = game, context
        self.width, self.frontier, self.positions = 1, -1, 0

    @property
    def solver_calls(self) -> int:
        return 0

    def decide(self, rejections: int, width: int = 1) -> OracleNode | LearnerNode | None:
        """An oracle that forces this many rejections, a learner that allows fewer, or None.

        A search for the learner alone tries `width` proposals at a position before it gives up.
        """
        self.width, self.frontier = width, rejections - self.split
        outcome = self.from_start(rejections)
        return None if isinstance(outcome, Verdict) else outcome

    def subtree(self, position: Any, rejections: int) -> Outcome:
        if rejections == self.frontier and self.context.delegate:
            return self.context.delegate(self, Task(self.game, position, rejections, self.width))
        return self.expand(position, rejections)

    @abstractmethod
    def from_start(self, rejections: int) -> Outcome: ...

    @abstractmethod
    def expand(self, position: Any, rejections: int) -> Outcome: ...
