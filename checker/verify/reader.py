"""Read a certificate file, within limits on its size and depth."""

import gzip
import json
import os
import re
import zlib
from collections import Counter
from pathlib import Path
from typing import Any

from checker.verify.claim import Unreadable, limit

MAX_FILE_BYTES, MAX_TEXT_BYTES = 50_000_000, 150_000_000
FREE_MEMORY = 900_000_000  # Bytes that any file may take to parse.
# A file that needs more must be in proportion, as real certificates are with room to spare.
MAX_PACKING, MAX_SWELLING = 50, 25
# The most that a character of JSON adds to the parsed document: a container, an item, a pair with
# a key of its own, or half a string.
BYTES_FOR = {b"{": 200, b"[": 104, b",": 12, b":": 260, b'"': 40, b"\\": 280, b"-": 32}
BYTES_FOR_NUMBER = 32  # Those of one or two digits are shared.
SAVED_BY_SHARED_KEY = 276  # Of its colon and quotes. A backslash, which can feign one, costs more.
_KEY = re.compile(rb'"[a-z_]{1,30}":')
_DIGITS = bytes(b" 0"[byte in b"0123456789.eE+"] for byte in range(256))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):  # Two readers could then see two different claims.
        raise Unreadable("a JSON object repeats a key")
    return fields


def _memory_to_parse(text: bytes) -> int:
    """An upper bound, in bytes."""
    width = 1 if text.isascii() and b"\\" not in text else 5  # Of a character, as strings widen.
    # The text is held as bytes, as a string, and once more in the strings that it spells.
    memory = len(text) * (1 + 2 * width) + sum(text.count(c) * n for c, n in BYTES_FOR.items())
    memory += BYTES_FOR_NUMBER * text.translate(_DIGITS, b"\0").count(b" 000")
    if memory > FREE_MEMORY:  # The parser keeps one copy of each key, and a proof has few.
        sample = Counter(_KEY.findall(text, len(text) // 2, len(text) // 2 + 100_000))
        memory -= SAVED_BY_SHARED_KEY * sum(text.count(key) for key, _ in sample.most_common(16))
    return memory


def _require_modest(text: bytes, file_bytes: int) -> None:
    """Refuse, before parsing, a small file that would swell to fill the memory."""
    memory = _memory_to_parse(text)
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
