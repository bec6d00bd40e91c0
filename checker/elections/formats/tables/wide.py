"""Ballots from a table with one column of marks per candidate."""

from functools import cache
from itertools import compress

from checker.elections.formats.tables.grid import Column, Grid
from checker.elections.formats.tables.marks import TICKS, Marks, key, repeats_heading
from checker.elections.formats.text import at
from checker.elections.numbers import quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

_DOCUMENTED = ("", "1", "0", "x", "y", "n", "yes", "no", "true", "false", "✓", "✔")


def read_ballots(
    grid: Grid, candidates: list[Column], marks: Marks
) -> tuple[list[Ballot], list[str]]:
    """One ballot per row, and a note on the marks."""
    approving, notes = approving_marks(grid, candidates, marks)
    numbers, rows = list(range(len(candidates))), len(grid.lines)
    ticks = b"".join(  # One byte per cell, column after column.
        bytes(map(yes.__contains__, column.cells))
        for column, yes in zip(candidates, approving, strict=True)
    )

    @cache  # Most rows repeat, and then share one object.
    def ballot(row: bytes) -> Ballot:
        return frozenset(compress(numbers, row))

    return [ballot(ticks[row::rows]) for row in range(rows)], notes


def approving_marks(
    grid: Grid, columns: list[Column], marks: Marks
) -> tuple[list[set[str]], list[str]]:
    """For each column, the cells that say yes. The note lists the marks that were inferred."""
    # Where a form repeats the headings, an option called "None" is ticked by the word None.
    echoes = any(
        repeats_heading(value, column.heading) and marks.meaning(value) is None
        for column in columns
        for value in column.values
    )
    approving: list[set[str]] = []
    seen: dict[str, tuple[str, bool]] = {}
    for column in columns:
        approving.append(set())
        for value in column.values:
            echo = (
                echoes and repeats_heading(value, column.heading) and key(value) not in marks.stated
            )
            if (meaning := echo or marks.meaning(value)) is None:
                raise at(
                    grid.line_of(column, value),
                    f"{quoted(value)} under {column} is not an approval; "
                    "give this mark a meaning with --yes or --no",
                )
            if meaning:
                approving[-1].add(value)
            if not echo:
                seen.setdefault(key(value), (value, meaning))
    if not all(column.is_full for column in columns):
        seen[""] = "", marks.meaning("") is True
    if marks.meaning(""):
        approving = [cells | {""} for cells in approving]
    _require_clear_marks({mark: meaning for mark, (_, meaning) in seen.items()}, marks)
    parts = ["a cell that repeats its heading means yes"] if echoes else []
    for word, wanted in (("yes", True), ("no", False)):
        if inferred := [
            quoted(value)
            for mark, (value, meaning) in seen.items()
            if meaning == wanted and mark not in _DOCUMENTED and mark not in marks.stated
        ]:
            parts.append(f"{word} is written {', '.join(inferred)}")
    return approving, ["; ".join(parts) + " (--yes, --no)"] if parts else []


def _require_clear_marks(meanings: dict[str, bool], marks: Marks) -> None:
    """Some marks mean yes in one file and no in another."""
    if "x" in meanings and "x" not in marks.stated and all(meanings.values()):
        if not TICKS.isdisjoint(meanings):
            raise InputError("beside ticks, the mark 'x' may mean no; say --no x or --yes x")
    elif "-1" in meanings and "-1" not in marks.stated and not any(meanings.values()):
        raise InputError(
            "nothing is approved, and databases write -1 for yes; say --yes -1 or --no -1"
        )
