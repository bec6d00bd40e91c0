"""Read a certificate file, within limits on its size and depth."""

import gzip
import json
import os
import zlib
from pathlib import Path
from typing import Any

from checker.verify.claim import Unreadable, limit

MAX_FILE_BYTES, MAX_TEXT_BYTES = 50_000_000, 150_000_000
FREE_MEMORY = 800_000_000  # Bytes that any file may take to parse.
# A file that needs more must be in proportion, as real certificates are with room to spare.
MAX_PACKING, MAX_SWELLING = 100, 30
# The most that a character of JSON adds to the parsed document: a container, an item or a string.
BYTES_FOR = {b"{": 200, b"[": 100, b",": 40, b'"': 28}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):  # Two readers could then see two different claims.
        raise Unreadable("a JSON object repeats a key")
    return fields


def _require_modest(text: bytes, file_bytes: int) -> None:
    """Refuse, before parsing, a small file that would swell to fill the memory."""
    width = 1 if text.isascii() and b"\\u" not in text else 4  # Of a character in Python.
    # The text is held as bytes, as a string, and once more in the strings that it spells.
    memory = len(text) * (1 + 2 * width) + sum(text.count(c) * n for c, n in BYTES_FOR.items())
    if len(text) > MAX_PACKING * file_bytes or memory > MAX_SWELLING * len(text):
        limit(memory, FREE_MEMORY, "bytes of memory for so small a file")


def certificate_files(path: Path) -> list[Path]:
    """The JSON files in a folder, at any depth; or the one file."""
    if not os.path.isdir(path):  # Path.is_dir can raise.
        return [path]
    return sorted(
        f for f in [*path.rglob("*.json"), *path.rglob("*.json.gz")] if not os.path.isdir(f)
    )


def is_certificate(document: Any) -> bool:
    """Whether it is meant as one. A folder may hold other JSON too."""
    return isinstance(document, dict) and bool(document.keys() & {"claim", "proof"})


def read_certificate(path: str | Path) -> Any:
    """The JSON document in a plain or gzipped file."""
    try:
        limit(size := Path(path).stat().st_size, MAX_FILE_BYTES, "bytes")
        with open(path, "rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            text = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_TEXT_BYTES + 1)
        limit(len(text), MAX_TEXT_BYTES, "bytes once unpacked")
        _require_modest(text, size)
        return json.loads(text, object_pairs_hook=_object)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise Unreadable("the gzip data is truncated or damaged") from error
    except OSError as error:
        raise Unreadable(f"cannot read it: {error.strerror}") from error
    except RecursionError as error:
        raise Unreadable("the JSON is nested too deeply") from error
    except MemoryError as error:
        raise Unreadable("there is not enough memory to read it") from error
    except ValueError as error:
        raise Unreadable(f"truncated or malformed JSON: {error}") from error
