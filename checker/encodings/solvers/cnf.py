"""A CNF formula as plain data, with a name for each variable that means something."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pycard
from pysat.card import EncType


@dataclass
class Cnf:
    clauses: list[list[int]] = field(default_factory=list)
    names: dict[str, int] = field(default_factory=dict)
    top: int = 0

    def variable(self, name: str) -> int:
        """The variable of this name, made on first use."""
        if name not in self.names:
            self.top += 1
            self.names[name] = self.top
        return self.names[name]

    def add(self, clause: Iterable[int]) -> None:
        self.clauses.append(list(clause))

    def at_most(self, literals: Sequence[int], bound: int, when: Sequence[int] = ()) -> None:
        """At most `bound` of `literals` hold, provided that all of `when` do."""
        guard = [-literal for literal in when]
        if bound < 0:
            self.add(guard)
        elif bound < len(literals):
            # This is `CardEnc.atmost`, but the last argument leaves Ctrl-C to Python.
            top = max(self.top, *map(abs, literals))
            clauses, top = pycard.encode_atmost(list(literals), bound, top, EncType.seqcounter, 0)
            self.top = max(self.top, top)
            self.clauses.extend(guard + clause for clause in clauses)

    def at_least(self, literals: Sequence[int], bound: int, when: Sequence[int] = ()) -> None:
        """At least `bound` of `literals` hold, provided that all of `when` do."""
        self.at_most([-literal for literal in literals], len(literals) - bound, when)
