"""The rows of a Pabulib file's sections.

Pabulib quotes cells as CSV does, but pabutools and Decidim write every title as it stands. So a
quotation mark opens a cell only if that gives a well-formed row, and is otherwise plain text.
"""

import csv
import re
from collections.abc import Iterator

from checker.elections.formats.text import Row, filled
from checker.errors import InputError

MAX_LINES_IN_CELL = 200

_DELIMITER = re.compile(r'^[ "]*(?:key|project_id|voter_id)[ "]*([;,\t|])', re.I | re.M)
_SECTIONS = ("META", "PROJECTS", "VOTES")


class Sections:
    def __init__(self, text: str) -> None:
        self.delimiter = match[1] if (match := _DELIMITER.search(text)) else ";"
        self._lines = text.split("\n")
        self._next = 0
        self._width = 0  # Of the current section's header.
        cell = rf' *+(?:"(?:[^"]|"")*+" *|(?!")[^{self.delimiter}\n]*+)'
        self._well_formed = re.compile(rf"{cell}(?:[{self.delimiter}]{cell})*+")
        self._rows = self._read()

    def until(self, section: str) -> list[Row]:
        """The rows up to the line that opens `section`."""
        before: list[Row] = []
        for row in self._rows:
            if _opened(row[1]) == section:
                self._width = 0
                return before
            before.append(row)
        raise InputError(
            f"there is no {section} section; expected META, PROJECTS, VOTES in that order"
        )

    def rest(self) -> Iterator[Row]:
        return self._rows

    def _read(self) -> Iterator[Row]:
        """The rows that hold something."""
        while self._next < len(self._lines):
            line, number = self._lines[self._next], self._next + 1
            self._next = number
            cells = ('"' in line and self._quoted(line)) or line.split(self.delimiter)
            if cells[0].strip() or filled(cells):
                self._width = self._width or len(cells)
                yield number, cells

    def _quoted(self, line: str) -> list[str] | None:
        """The cells of the well-formed CSV row that starts with this line, if there is one."""
        record, end = line, self._next
        if not self._well_formed.fullmatch(line):
            if not self._well_formed.fullmatch(line + '"'):
                return None
            full = self._is_full(line)
            for more in self._lines[end : end + MAX_LINES_IN_CELL]:
                if _opened(more.split(self.delimiter)) or (full and self._is_full(more)):
                    return None  # That is a row of its own, not the rest of a cell.
                record, end = f"{record}\n{more}", end + 1
                if '"' in more and self._well_formed.fullmatch(record):
                    break
            else:
                return None
        try:
            cells = next(csv.reader([record], delimiter=self.delimiter, skipinitialspace=True))
        except csv.Error:
            limit = f"{csv.field_size_limit():,} characters"
            raise InputError(f"line {self._next}: a cell has over {limit}, the limit") from None
        self._next = end
        return cells

    def _is_full(self, line: str) -> bool:
        """Whether the line has an id or key, and as many cells as the header."""
        cells = line.split(self.delimiter)
        return len(cells) >= self._width and len(cells[0].split()) == 1


def _opened(cells: list[str]) -> str | None:
    written = filled(cells)
    return written[0].upper() if len(written) == 1 and written[0].upper() in _SECTIONS else None
