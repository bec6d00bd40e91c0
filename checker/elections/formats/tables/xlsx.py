"""The rows of an Excel workbook, as text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time
from typing import Any

from checker.elections.formats import text
from checker.elections.formats.text import Row, at
from checker.elections.numbers import quoted
from checker.errors import InputError

MAX_CELLS = 10_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def read_rows(data: bytes, sheet: str | None) -> list[Row]:
    """Formulas are never evaluated; their cells have the values that were saved with them."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > text.MAX_BYTES:
                limit = text.MAX_BYTES // 10**6
                raise InputError(f"the workbook unpacks to more than the limit of {limit} MB")
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions.
            return _rows(data, sheet)
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can make the library raise anything.
        raise InputError(f"the .xlsx file is damaged ({quoted(error)})") from None


def _rows(data: bytes, wanted: str | None) -> list[Row]:
    from openpyxl import load_workbook  # Slow to import.

    with closing(load_workbook(io.BytesIO(data), read_only=True)) as book:
        sheet = _chosen(book.worksheets, wanted)
        rows, formulas = [], set()
        for line, cells in _cells(sheet):
            rows.append((line, [_text(cell.value) for cell in cells]))
            formulas |= {(line, i) for i, cell in enumerate(cells) if cell.data_type == "f"}
    if formulas:
        with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
            _fill_in_values(rows, formulas, book[sheet.title])
    while rows and not text.filled(rows[-1][1]):
        rows.pop()
    # A sheet has no short rows: it just stores no empty cells.
    width = max((len(cells) for _, cells in rows), default=0)
    _require_size(len(rows), len(rows) * width)
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _chosen(sheets: list[Any], wanted: str | None) -> Any:
    names = ", ".join(quoted(sheet.title) for sheet in sheets[:20])
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.casefold() == wanted.casefold():
                return sheet
        raise InputError(f"there is no sheet {quoted(wanted)}; the workbook has {names}")
    used = [
        sheet
        for sheet in sheets
        if sheet.sheet_state == "visible"
        and any(cell.value is not None for _, cells in _cells(sheet) for cell in cells)
    ]
    if not used:
        raise InputError("the workbook is empty")
    if len(used) > 1:
        raise InputError(f"the workbook has the sheets {names}; choose one with --sheet")
    return used[0]


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Some programs store a wrong size, which would cut the sheet short.
    count = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        _require_size(line, count := count + len(cells))
        yield line, cells


def _require_size(lines: int, cells: int) -> None:
    if lines > text.MAX_ROWS or cells > MAX_CELLS:
        raise InputError(
            f"the sheet is past the limit of {text.MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
        )


def _fill_in_values(rows: list[Row], formulas: set[tuple[int, int]], sheet: Any) -> None:
    for line, cells in _cells(sheet):
        for i, cell in enumerate(cells):
            if (line, i) in formulas:
                if cell.value is None and cell.data_type == "n":
                    raise at(line, "a formula has no saved value; open the workbook and save it")
                rows[line - 1][1][i] = _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else str(value)
