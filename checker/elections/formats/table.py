"""CSV: a header of candidate names, then one row of marks per voter."""

import csv
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice

from checker.elections.election import Election
from checker.elections.formats.ballots import BallotBox, cell_weight
from checker.elections.formats.text import Row, at, filled, rows
from checker.elections.numbers import quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

DELIMITERS = "\t;|,"
VOTER = ("voter", "voters", "voter_id", "voter id")
WEIGHT = ("weight", "weights")
MARKS = dict.fromkeys(("1", "x", "y", "yes", "true", "✓", "✔"), True) | dict.fromkeys(
    ("", "0", "n", "no", "false"), False
)

_SAMPLE = 50  # Rows in which to look for the delimiter and the header.
_PADDED = re.compile(r"([01])(?:[.,]0{1,2})?(?:e\+0+)?")
_SEP_LINE = re.compile(r'"?sep=(.)"?[^\n\w]*\n', re.I)


def parse(text: str) -> Election:
    delimiter = _delimiter(text)
    box = BallotBox()
    header, body = _header(rows(text, delimiter), box)
    columns = _Columns(header, delimiter, box)
    unmarked, short = [], []
    for line, cells in body:
        if not filled(cells):
            if len(cells) >= max(columns.width, 2):
                unmarked.append(line)
            continue
        if len(cells) < columns.width:
            short.append(line)
            cells += [""] * (columns.width - len(cells))
        try:
            columns.add_row(line, cells, box)
        except InputError as error:
            raise at(line, error) from None
    if short:
        problem = f"line {short[0]} has fewer than the header's {columns.width} cells"
        if columns.writes_no:  # Such a file has no reason to leave cells out.
            raise InputError(f"{problem}; is the file cut short, or is this line no ballot?")
        box.notes.append(f"{problem}; missing cells count as empty")
    if unmarked and columns.voter is None and columns.weight is None:
        _settle_unmarked(unmarked, columns, box)
    return box.election(list(columns.candidates.values()))


class _Columns:
    """What each column holds, and which ways of not approving the rows have used."""

    def __init__(self, header: Row, delimiter: str, box: BallotBox) -> None:
        line, names = header[0], [" ".join(cell.split()) for cell in header[1]]
        self.voter, self.weight = (_column(names, kind, line) for kind in (VOTER, WEIGHT))
        self.candidates = {
            i: name for i, name in enumerate(names) if name and i not in (self.voter, self.weight)
        }
        _require_names(list(self.candidates.values()), line)
        if self.voter is None and not names[0]:
            self.voter = 0
            box.notes.append("the first column has no name, and was read as the voters' ids")
        used = {*self.candidates, self.voter, self.weight}
        self.width = 1 + max(i for i in used if i is not None)
        self.gaps = [i for i in range(self.width) if i not in used]
        # Spreadsheets write semicolons where 1.250 means 1250.
        self.grouping = ",." if delimiter == ";" else ","
        self.writes_no = self.leaves_empty = False
        self._ballot = cache(self._read_marks)

    def add_row(self, line: int, cells: list[str], box: BallotBox) -> None:
        for i in chain(self.gaps, range(self.width, len(cells))):
            if cells[i].strip():
                raise InputError(f"column {i + 1} holds {quoted(cells[i])}, but has no name")
        voter = "" if self.voter is None else cells[self.voter].strip()
        if voter.casefold().rstrip(":") in ("total", "totals", "sum"):
            raise InputError(f"{quoted(voter)} looks like a row of totals, not a voter; delete it")
        ballot = self._ballot("\0".join([cells[i] for i in self.candidates]))
        weight = 1 if self.weight is None else cell_weight(cells[self.weight], self.grouping)
        box.add(voter or f"line {line}", ballot, weight)

    def _read_marks(self, marks: str) -> Ballot:
        approved = []
        for candidate, cell in enumerate(marks.split("\0")):
            if (mark := _mark(cell)) is None:
                raise _no_mark(cell.strip(), list(self.candidates.values())[candidate])
            if mark:
                approved.append(candidate)
            elif cell.strip():
                self.writes_no = True
            else:
                self.leaves_empty = True
        return frozenset(approved)


def _mark(cell: str) -> bool | None:
    if cell in MARKS:
        return MARKS[cell]
    cell = cell.strip().casefold()
    return MARKS.get(match[1] if (match := _PADDED.fullmatch(cell)) else cell)


def _no_mark(cell: str, column: str) -> InputError:
    advice = "use 1, x, yes or true, else 0 or nothing (other columns: 'voter' and 'weight')"
    if cell.isascii() and cell.isdigit():
        advice = "ranked or cumulative ballots are not read from CSV; " + advice
    return InputError(f"{quoted(cell)} under {quoted(column)} is not an approval; {advice}")


def _settle_unmarked(unmarked: list[int], columns: _Columns, box: BallotBox) -> None:
    """A row of bare delimiters is an empty ballot, unless the file always writes its zeros."""
    where = f"rows with only empty cells ({len(unmarked)}, from line {unmarked[0]})"
    if columns.writes_no and not columns.leaves_empty:
        box.notes.append(f"{where} were skipped; write 0s for a voter who approves nobody")
        return
    box.notes.append(f"{where} count as voters who approve nobody; delete any that are not")
    for line in unmarked:
        box.add(f"line {line}", frozenset(), 1)


def _delimiter(text: str) -> str:
    """The one that Excel's sep= line names, else the one that gives the widest typical row."""
    if match := _SEP_LINE.match(text):
        return match[1]
    lines = filled(text[: csv.field_size_limit()].split("\n"))[:_SAMPLE]

    def widths(delimiter: str) -> tuple[int, int]:
        found = sorted(map(len, csv.reader(lines, delimiter=delimiter))) or [0]
        return found[len(found) // 2], found[-1]

    return max(DELIMITERS, key=widths)


def _header(table: Iterator[Row], box: BallotBox) -> tuple[Row, Iterator[Row]]:
    """The header and the rows below it. Title rows above it are passed over."""
    sample = list(islice(table, _SAMPLE))
    written = [row for row in sample if filled(row[1])]
    if not written:
        raise InputError("there is no header of candidate names")
    while len(written) > 1 and _is_title(*(filled(cells) for _, cells in written[:2])):
        box.notes.append(f"line {written.pop(0)[0]} was taken for a title and skipped")
    return written[0], chain(sample[sample.index(written[0]) + 1 :], table)


def _is_title(cells: list[str], below: list[str]) -> bool:
    if len(cells) == 1:
        return len(below) > 1 or _mark(below[0]) is None
    return len(cells) < len(below) and all(_mark(cell) is None for cell in below)


def _column(names: list[str], kind: tuple[str, ...], line: int) -> int | None:
    found = [i for i, name in enumerate(names) if name.casefold() in kind]
    if len(found) > 1:
        raise at(line, f"there are two {kind[0]} columns")
    return found[0] if found else None


def _require_names(names: list[str], line: int) -> None:
    if not names:
        raise at(line, "the header names no candidates")
    seen = set()
    for name in names:
        if name in seen:
            missing = "; is the header of candidate names missing?" if name in MARKS else ""
            raise at(line, f"two columns are called {quoted(name)}{missing}")
        seen.add(name)
