"""From a file as people save it to text and rows. Every reader goes through here."""

import codecs
import csv
import io
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from checker.elections.numbers import quoted
from checker.errors import InputError

MAX_BYTES = 100_000_000

Row = tuple[int, list[str]]  # A line number and the cells that start on that line.

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It begins with the UTF-16 mark, so it comes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a spreadsheet or a zip archive; save it as CSV or unpack it",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"version https://git-lfs": "a Git LFS pointer; fetch the file that it stands for",
}
_END = "\0"  # No text that `read_text` returns has this character.


def read_text(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with plain newlines, and a note if its encoding had to be guessed."""
    data = _read_bytes(path)
    for magic, what in _CONTAINERS.items():
        if data.startswith(magic):
            raise InputError(f"the file is {what}")
    notes = []
    if encoding := encoding or _marked_encoding(data):
        text = _decode(data, encoding)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            text = _decode(data, "cp1252")
            line = data.count(b"\n", 0, error.start) + 1
            notes.append(f"line {line} is not UTF-8, so the file was read as cp1252 (--encoding)")
    if _END in text:
        raise InputError("the file is binary, not text")
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows of a table. Cells are not stripped on the right, which is left to their users."""
    reader = csv.reader(
        chain(io.StringIO(text), [_END]), delimiter=delimiter, skipinitialspace=True
    )
    line, end = 1, [_END]
    try:
        for cells in reader:
            if cells == end:
                return
            if cells and cells[-1].endswith(_END):
                break
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        limit = f"{csv.field_size_limit():,} characters"
        raise at(line, f"a quotation mark is never closed, or a cell has over {limit}") from None
    raise at(line, "a quotation mark is never closed")


def filled(cells: list[str]) -> list[str]:
    """The cells that hold something, stripped."""
    return [cell for cell in map(str.strip, cells) if cell]


def at(line: int, problem: object) -> InputError:
    return InputError(f"line {line}: {problem}")


def _read_bytes(path: Path) -> bytes:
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


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise at(line, f"this is not {encoding} text; name the encoding with --encoding") from None
    except (LookupError, UnicodeError):
        raise InputError(f"there is no text encoding {quoted(encoding)}") from None
