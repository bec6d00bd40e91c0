"""From a file as people save it to text and rows. Every reader goes through here."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from checker.elections.numbers import quoted
from checker.errors import InputError

MAX_BYTES = 100_000_000
MAX_ROWS = 2_000_000

Row = tuple[int, list[str]]  # A line number and the cells that start on that line.

_FENCED = re.compile(r"(?s)```\w*(\n.*\n)```\s*")  # As text is copied from Markdown.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It begins with the UTF-16 mark, so it comes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    return decoded(read_bytes(path), encoding)


def decoded(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text with plain newlines, and a note if its encoding had to be guessed."""
    notes = []
    if encoding := encoding or _marked_encoding(data):
        text = _decode(data, encoding)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            text = _decode(data, "utf-8" if _is_damaged_utf8(data) else "cp1252")
            line = data.count(b"\n", 0, error.start) + 1
            notes.append(f"line {line} is not UTF-8, so the file was read as cp1252 (--encoding)")
    if "\0" in text:
        raise InputError("the file is binary, not text")
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]  # It starts with the fence's line end, so the lines keep their numbers.
    if not text or text.isspace():
        raise InputError("the file is empty")
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"there are more than {MAX_ROWS:,} lines, which is the limit")
    return text, notes


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows of a table. Cells are not stripped on the right, which is left to their users."""
    # An open quotation mark swallows the extra line at the end, which gives it away.
    reader = csv.reader(chain(io.StringIO(text), ["."]), delimiter=delimiter, skipinitialspace=True)
    line, last = 1, text.count("\n") + (not text.endswith("\n"))
    try:
        for cells in reader:
            if (end := reader.line_num) > last:
                break
            yield line, cells
            line = end + 1
    except csv.Error:
        limit = f"{csv.field_size_limit():,} characters"
        raise at(line, f"a quotation mark is never closed, or a cell has over {limit}") from None
    if line <= last:
        raise at(line, "a quotation mark is never closed")


def filled(cells: list[str]) -> list[str]:
    """The cells that hold something, stripped."""
    return list(filter(None, map(str.strip, cells)))


def at(line: int, problem: object) -> InputError:
    return InputError(f"line {line}: {problem}")


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                if len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES:  # A pipe has no size.
                    return data
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from error
    raise InputError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 with no mark, the ASCII characters have a zero byte, always on the same side.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + len(data[:2000]) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_damaged_utf8(data: bytes) -> bool:
    """Whether UTF-8 explains more of the accented bytes than it fails to."""
    valid = data.decode("utf-8", "ignore")
    return len(valid) - len(valid.encode("ascii", "ignore")) >= len(data) - len(valid.encode())


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise at(line, f"this is not {encoding} text; name the encoding with --encoding") from None
    except (LookupError, UnicodeError):
        raise InputError(f"there is no text encoding {quoted(encoding)}") from None
