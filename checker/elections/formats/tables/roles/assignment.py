"""The roles that a table's columns have been given so far."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase

from checker.elections.formats.options import ReadOptions
from checker.elections.formats.tables import headings
from checker.elections.formats.tables.grid import Column, Grid
from checker.elections.formats.tables.marks import Marks
from checker.elections.formats.words import MISSING, phrase, plain
from checker.elections.numbers import quoted
from checker.errors import InputError

_PHRASES = {
    "voter": "the voters' ids",
    "weight": "the weights",
    "candidate": "a candidate",
    "choices": "lists of choices",
    "choice": "one choice per row",
    "mark": "the mark for the row's choice",
    "ignored": "something else",
}


class Roles:
    def __init__(self, grid: Grid, marks: Marks, options: ReadOptions) -> None:
        self.grid, self.marks = grid, marks
        self.stated = _stated(grid.columns, options.columns)
        self.role = dict(self.stated)
        self.has_lists = bool(options.separator or options.choices)  # On the user's word.
        self.marks_only = {c for c in grid.columns if self.first_non_mark(c) is None}
        self._surely_votes = [
            c.position for c in grid.columns if c in self.marks_only and _is_plain_name(c.heading)
        ]

    def all(self, *roles: str) -> list[Column]:
        return [column for column in self.grid.columns if self.role.get(column) in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def open(self) -> list[Column]:
        return [column for column in self.grid.columns if column not in self.role]

    def first_non_mark(self, column: Column) -> str | None:
        values = (v for v in column.values if self.marks.meaning(v, column.heading) is None)
        return next(values, None)

    def has_marks(self, column: Column) -> bool:
        written = (value for value in column.values if plain(value) not in MISSING)
        return any(self.marks.meaning(value, column.heading) is not None for value in written)

    def is_among_candidates(self, column: Column) -> bool:
        """Facts about the voter stand before or after the votes, not between them."""
        votes = self._surely_votes
        return bool(votes) and votes[0] < column.position < votes[-1]

    def approves(self, column: Column) -> bool:
        return any(self.marks.meaning(value, column.heading) for value in column.values)

    def is_unanimous(self, column: Column) -> bool:
        says_yes = (self.marks.meaning(value, column.heading) for value in column.values)
        return column.is_full and len(column.cells) > 1 and all(says_yes)

    def notes(self) -> list[str]:
        """What was inferred, beyond the documented headings."""
        inferred = [
            column
            for column in self.grid.columns
            if column not in self.stated
            and (column.heading or column.values)
            and column.heading.casefold() not in (*headings.VOTER, *headings.WEIGHT)
        ]
        parts = [
            f"column {column} holds {_PHRASES[role]}"
            for column in inferred
            if (role := self.role[column]) not in ("candidate", "ignored")
            and not _continues(column, role)
        ]
        if len(parts) > 6:
            parts[5:] = ["and so on"]
        if ignored := [str(column) for column in inferred if self.role[column] == "ignored"]:
            parts.append(f"these columns are ignored: {', '.join(ignored)}")
        notes = ["; ".join(parts) + " (--column)"] if parts else []
        if empty := [c for c in inferred if self.role[c] == "candidate" and not c.values]:
            notes.append(
                f"column {empty[0]} is empty, and counts as a candidate whom nobody approves "
                f"(else {empty[0].option('ignored')})"
            )
        return notes + self._odd_candidates([c for c in inferred if self.role[c] == "candidate"])

    def _odd_candidates(self, columns: list[Column]) -> list[str]:
        """Nothing in the file tells these from a consent box or the like, so the user must look."""
        unanimous = [c for c in columns if self.is_unanimous(c) and len(c.cells) > 2]
        suspects = [c for c in columns if c.values and headings.is_suspect(c.heading)]
        asking = [c for c in columns if c.values and headings.addresses_voter(c.heading)]
        notes, told = [], set()
        for found, sign in (
            (unanimous, "everyone says yes under"),
            (suspects + asking, "there may be facts about the voters under"),
        ):
            odd = [column for column in dict.fromkeys(found) if column not in told]
            if 0 < len(odd) < len(columns):
                told.update(odd)
                names = ", ".join(map(str, odd[:5])) + ", …" * (len(odd) > 5)
                counts = "counts as a candidate" if len(odd) == 1 else "count as candidates"
                notes.append(f"{sign} {names}, which {counts} (else {odd[0].option('ignored')})")
        return notes


def _is_plain_name(heading: str) -> bool:
    return bool(heading) and not (
        headings.is_suspect(heading)
        or headings.mentions_remarks(heading)
        or headings.addresses_voter(heading)
        or headings.says_weight(heading)
        or phrase(heading) in headings.NEVER_CANDIDATES
        or (headings.voter_rank(heading) is not None and len(heading) > 1)
    )


def _stated(columns: list[Column], wanted: Mapping[str, str]) -> dict[Column, str]:
    """A label is a heading, a position such as #3, or a pattern with *. A pattern gives way."""
    roles: dict[Column, str] = {}
    for label in sorted(wanted, key=lambda label: "*" not in str(label)):
        text = plain(str(label))
        pattern = re.sub(r"[\[?]", r"[\g<0>]", text)
        found = (
            [column for column in columns if column.heading == label]
            or [column for column in columns if plain(column.heading) == text]
            or [column for column in columns if text == f"#{column.position + 1}"]
            or [c for c in columns if c.heading and fnmatchcase(plain(c.heading), pattern)]
        )
        if not found:
            known = ", ".join(str(column) for column in columns[:20])
            raise InputError(f"there is no column {quoted(label)}; the table has {known}")
        roles |= dict.fromkeys(found, wanted[label])
    return roles


def _continues(column: Column, role: str) -> bool:
    return role == "choices" and not column.heading
