"""The rows of a CSV file, whatever its delimiter."""

import csv
import re
from collections.abc import Iterator

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.marks import Marks
from checker.elections.formats.text import Row, at, rows

DELIMITERS = "\t;|,"

_SAMPLE = 50  # Lines in which to look for the delimiter.
_SEP_LINE = re.compile(r'"?sep=(.)"?[^\n\w]*\n', re.I)
_SPACED_HEADER = re.compile(r'"[^"]*"(?: "[^"]*")+')  # As R's write.table writes it.
_NO_DELIMITER = "\x1f"


def delimiter_of(text: str) -> str:
    """The one that Excel's sep= line names, else the one that gives the most regular rows."""
    if match := _SEP_LINE.match(text):
        return match[1]
    lines = [line for line in text[: csv.field_size_limit()].split("\n") if line.strip()][:_SAMPLE]
    if lines and (_SPACED_HEADER.fullmatch(lines[0]) or _is_spaced(lines)):
        return " "
    if lines and headings.says_choices(lines[0]) and _are_lists(lines[1:]):
        return _NO_DELIMITER  # One column, whose lists need no quotation marks.

    def regularity(delimiter: str) -> tuple[bool, int, int]:
        widths = sorted(map(len, csv.reader(lines, delimiter=delimiter))) or [0]
        return 1 < widths[0] == widths[-1], widths[len(widths) // 2], widths[-1]

    return max(DELIMITERS, key=regularity)


def checked_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Two stray quotation marks would turn the ballots between them into one remark."""
    lines = text.split("\n") if '\n""' in text else []
    for line, cells in rows(text, delimiter):
        if cells == [""] and lines and lines[line - 1] == '""':
            cells = ["", ""]  # So CSV writers tell a row of one empty cell from a blank line.
        if len(cells) > 2 and "\n" in "".join(cells) and _swallows_rows(cells, delimiter):
            raise at(line, "a quotation mark swallows the next row; delete it or close it")
        yield line, cells


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    for position, cell in enumerate(cells):
        for line in cell.split("\n")[1:]:
            # The swallowed row's cells up to this column are inside the quotation marks.
            parts = line.split(delimiter)
            if len(parts) > max(position, 1) and _holds_marks(parts):
                return True
    return False


def _is_spaced(lines: list[str]) -> bool:
    """Whether each row has a mark for every word of the header, perhaps after a label."""
    header, *body = map(str.split, lines)
    if len(header) < 2 or any(sign in line for sign in DELIMITERS for line in lines):
        return False
    marks = {cell for row in body for cell in row[1:]}
    fits = {len(row) - len(header) for row in body} in ({0}, {1})
    return fits and all(Marks().meaning(cell) is not None for cell in marks)


def _are_lists(lines: list[str]) -> bool:
    """As against a table below a title such as 'Votes'."""
    cells = {cell.strip() for line in lines for cell in re.split(r"[\t;|,]", line)} - {""}
    marks = {cell for cell in cells - {"-"} if Marks().meaning(cell) is not None}
    if all(map(str.isdigit, cells)):
        return any(re.fullmatch(r"\d+", line) for line in lines) and marks != cells
    return not marks and cells.isdisjoint((*headings.VOTER, *headings.WEIGHT))


def _holds_marks(cells: list[str]) -> bool:
    return any(Marks().meaning(cell) is not None for cell in cells)
