"""The rounds of a transcript as results. Each equals the plain record that it shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from checker.display import LISTED, Displayed, Json, View, counted, positions
from checker.elections.axioms import Violation
from checker.elections.formats.instance import round_document
from checker.elections.transcript import Round

COLUMNS = ("committee", "candidate", "level", "voters")


def cells(rejected: Round, most: int = LISTED) -> tuple[object, ...]:
    """As under COLUMNS, with at most so many members of each set."""
    found = rejected.violation
    committee, voters = positions(rejected.committee, most), positions(found.voters, most)
    return committee, found.candidate, found.level, voters


@dataclass(frozen=True, repr=False, eq=False)
class ShownViolation(Displayed, Violation):
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Violation) and vars(self) == vars(other)

    __hash__ = Violation.__hash__

    def view(self) -> View:
        facts = {"candidate": self.candidate, "voters": positions(self.voters)}
        return View.of_facts(f"A violation at level {self.level}", facts)

    def _document(self) -> Json:
        return {"level": self.level, "candidate": self.candidate, "voters": sorted(self.voters)}


@dataclass(frozen=True, repr=False, eq=False)
class ShownRound(Displayed, Round):
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Round) and vars(self) == vars(other)

    __hash__ = Round.__hash__

    def view(self) -> View:
        return View("A rejection", COLUMNS, [cells(self)], 1)

    def _document(self) -> Json:
        return round_document(self)


class Rounds(Displayed, tuple[Round, ...]):
    @classmethod
    def of(cls, rounds: Iterable[Round]) -> "Rounds":
        return cls(ShownRound(r.committee, ShownViolation(**vars(r.violation))) for r in rounds)

    def view(self) -> View:
        rows = ((number, *cells(each)) for number, each in enumerate(self, 1))
        return View(counted(len(self), "rejection"), ("round", *COLUMNS), rows, len(self))

    def _document(self) -> Json:
        return {"rounds": tuple(self)}
