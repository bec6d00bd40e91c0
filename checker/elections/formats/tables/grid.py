"""Find the header among a table's rows, and arrange what stands below it in columns."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, repeat

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.furniture import without_furniture
from checker.elections.formats.tables.marks import Marks
from checker.elections.formats.text import Row, at, filled
from checker.elections.formats.words import phrase
from checker.elections.numbers import quoted
from checker.errors import InputError

MAX_CELLS = 50_000_000

_SAMPLE = 50  # Rows in which to look for the header.
_TALLY = re.compile(r"\d[\d.,:/]*")


@dataclass(eq=False)
class Column:
    position: int
    heading: str
    cells: list[str]  # Stripped, one per row.

    def __post_init__(self) -> None:
        self._different = dict.fromkeys(self.cells)
        if any(cell != cell.strip() for cell in self._different):
            self.cells = list(map(str.strip, self.cells))
            self._different = dict.fromkeys(self.cells)

    @cached_property
    def values(self) -> list[str]:
        """The different things that the cells hold, in their order."""
        return [value for value in self._different if value]

    @property
    def is_full(self) -> bool:
        return "" not in self._different

    @property
    def is_distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def repeats(self) -> bool:
        return len(self.values) < self.written

    @property
    def written(self) -> int:
        """The number of cells that hold something."""
        return len(self.cells) if self.is_full else len(self.cells) - self.cells.count("")

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else str(self.position + 1)

    def option(self, role: str, pattern: str = "") -> str:
        """The option that gives this column a role, or all that fit a pattern, for a shell."""
        typeable = re.fullmatch(r"[\w .?*-]{1,30}", label := pattern or self.heading)
        setting = f"{label if typeable else f'#{self.position + 1}'}={role}"
        return (
            f"--column {setting}" if re.fullmatch(r"[\w.=-]+", setting) else f'--column "{setting}"'
        )


@dataclass
class Grid:
    header_line: int
    columns: list[Column] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # Of the rows that hold something.
    lengths: list[int] = field(default_factory=list)  # How many cells each of them wrote.
    bare: list[int] = field(default_factory=list)  # Lines of delimiters only.
    blank: list[int] = field(default_factory=list)  # Empty lines between rows.
    totals: Row | None = None  # A last row that seems to sum up the others.
    notes: list[str] = field(default_factory=list)

    def line_of(self, column: Column, value: str) -> int:
        return self.lines[column.cells.index(value)]


def arrange(table: Iterable[Row], marks: Marks, header_line: int | None) -> Grid:
    notes: list[str] = []
    (line, names), body = _header(iter(table), marks, header_line, notes)
    grid, written = Grid(line, notes=notes), []
    for line, cells in body:
        if any(map(str.strip, cells)):
            written.append((line, cells))
        else:
            (grid.bare if len(cells) > 1 else grid.blank).append(line)
    names, written = without_furniture(names, written, marks, notes)
    grid.lines, rows = [line for line, _ in written], [cells for _, cells in written]
    grid.lengths = list(map(len, rows))
    grid.blank = [line for line in grid.blank if rows and line < grid.lines[-1]]
    if _has_row_names(names, rows, marks):
        names = ["", *names]
    if len(rows) > 1 and _is_totals(rows[-1]) and not _is_ballot(names, rows, marks):
        grid.totals = grid.lines.pop(), rows.pop()
        grid.lengths.pop()
    if (width := max([len(names), *grid.lengths])) * len(rows) > MAX_CELLS:
        raise InputError(f"the table has more than {MAX_CELLS:,} cells, which is the limit")
    flat: list[str] = []
    for cells in (names, *rows):
        flat += cells
        flat += repeat("", width - len(cells))
    for position, name in enumerate(flat[:width]):
        grid.columns.append(
            Column(position, " ".join(name.split()), flat[width + position :: width])
        )
    return grid


def _header(
    table: Iterator[Row], marks: Marks, stated: int | None, notes: list[str]
) -> tuple[Row, Iterator[Row]]:
    """The header and the rows below it. Title rows above it are passed over."""
    if stated is not None:
        header = next((row for row in table if row[0] >= stated), None)
        if header is None or header[0] > stated or not filled(header[1]):
            raise at(stated, "there is no header here (--header)")
        return header, table
    sample = list(islice(table, _SAMPLE))
    written = [row for row in sample if filled(row[1])]
    if not written:
        raise InputError("there is no header of candidate names")
    while len(written) > 1 and _is_title(written[0][1], [row[1] for row in written[1:]], marks):
        notes.append(f"line {written.pop(0)[0]} was taken for a title and skipped (--header)")
    return written[0], chain(sample[sample.index(written[0]) + 1 :], table)


def _is_title(row: list[str], below: list[list[str]], marks: Marks) -> bool:
    cells, following = filled(row), filled(below[0])
    if (
        headings.voter_rank(cells[0]) in (0, 1)
        and len(cells) == 2
        and headings.says_choices(cells[1])
    ):
        return False  # The choices may run on into further cells.
    if len(row) == len(below[0]) > 1 and not row[0].strip() and len(cells) == len(row) - 1:
        return False  # Only the row labels lack a heading.
    if len(cells) > 1:
        return len(cells) < len(following) and all(marks.meaning(x) is None for x in following)
    if len(following) > 1:
        return True
    if marks.meaning(following[0], cells[0]) is not None:
        return False
    # Otherwise this is the heading of a single column of choices.
    rest = list(map(filled, below[1:]))
    marks_only = bool(rest) and all(marks.meaning(x[0]) is not None for x in rest)
    return marks_only or any(len(x) > 1 for x in rest)


def _has_row_names(names: list[str], rows: list[list[str]], marks: Marks) -> bool:
    """R's write.table starts each row with a name, for which the header has no cell."""
    if not rows or any(len(row) != len(names) + 1 for row in rows):
        return False
    labels = {row[0].strip() for row in rows}
    return (
        len(labels) == len(rows)
        and any(row[-1].strip() for row in rows)
        and any(marks.meaning(label) is None for label in labels)
        and (headings.voter_rank(names[0]) is None or all(map(str.isdigit, labels)))
        and all(marks.meaning(row[-1]) is not None for row in rows)
    )


def _is_ballot(names: list[str], rows: list[list[str]], marks: Marks) -> bool:
    """Whether the last row is a voter's after all, such as one called Tally or Suma."""
    *above, last = rows
    if not (headings.voter_rank(names[0]) is not None and phrase(last[0]) in headings.ALSO_NAMES):
        return False
    said = {
        position: marks.meaning(cell)
        for position, cell in enumerate(last[: len(names)])
        if position and not headings.says_weight(names[position])
    }
    return None not in said.values() and any(
        yes != sum(position < len(row) and bool(marks.meaning(row[position])) for row in above)
        for position, yes in said.items()
    )


def _is_totals(row: list[str]) -> bool:
    cells = filled(row)
    numbers = sum(_TALLY.fullmatch(cell) is not None for cell in cells)
    if phrase(cells[0]) in headings.TOTALS and 0 < numbers == len(cells) - 1:
        return True
    return numbers > 1 and any(phrase(cell) in headings.TOTALS for cell in cells)
