"""Read a certificate file, within limits on its size and depth."""

import gzip
import json
import os
import zlib
from pathlib import Path
from typing import Any

from checker.verify.claim import Unreadable, limit

MAX_FILE_BYTES, MAX_TEXT_BYTES = 50_000_000, 150_000_000


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):  # Two readers could then see two different claims.
        raise Unreadable("a JSON object repeats a key")
    return fields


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
        limit(Path(path).stat().st_size, MAX_FILE_BYTES, "bytes")
        with open(path, "rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            text = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_TEXT_BYTES + 1)
        limit(len(text), MAX_TEXT_BYTES, "bytes once unpacked")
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
