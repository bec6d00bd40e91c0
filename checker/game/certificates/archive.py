"""Certificates on disk."""

import gzip
import io
import json
from collections.abc import Iterator
from pathlib import Path

from checker.files import write_atomically
from checker.game.problem import Problem
from checker.game.result import Bound, Result

PLAIN_BYTES = 200_000  # Larger certificates are gzipped.
SLICE = 1000


def _pieces(value: object) -> Iterator[str]:
    """The JSON text, a slice of a long list at a time. Encoding it whole takes far more memory."""
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
    if isinstance(value, dict) and value:
        for place, (key, inner) in enumerate(value.items()):
            yield f"{',' if place else '{'}{encode(key)}:"
            yield from _pieces(inner)
        yield "}"
    elif isinstance(value, list) and value:
        for start in range(0, len(value), SLICE):
            yield ("," if start else "[") + encode(value[start : start + SLICE])[1:-1]
        yield "]"
    else:
        yield encode(value)


def as_json(bound: Bound) -> bytes:
    text = io.BytesIO()
    text.writelines(map(str.encode, _pieces(bound.certificate)))
    text.write(b"\n")
    return text.getvalue()


def file_of(bound: Bound) -> tuple[str, bytes]:
    """A name and the content. The value is in the name, so no run overwrites a better bound."""
    data = as_json(bound)
    if len(data) > PLAIN_BYTES:
        return f"{bound.name}.json.gz", gzip.compress(data, 6, mtime=0)
    return f"{bound.name}.json", data


class Archive:
    """A folder that takes each bound as it is verified, and keeps this run's best of each side."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._latest: dict[tuple[Problem, str], tuple[Bound, Path]] = {}
        self._created: set[Path] = set()  # Files that were there before this run are never removed.

    def add(self, bound: Bound) -> Path:
        earlier, earlier_path = self._latest.get((bound.problem, bound.side), (None, None))
        if earlier is bound and earlier_path:
            return earlier_path
        name, data = file_of(bound)
        if not (path := self.folder / name).exists():
            self._created.add(path)
        self._latest[bound.problem, bound.side] = bound, write_atomically(path, data)
        if earlier_path and earlier_path != path and earlier_path in self._created:
            earlier_path.unlink(missing_ok=True)
        return path

    def save(self, result: Result) -> list[Path]:
        return list(map(self.add, result.bounds))


def save(result: Result, folder: Path) -> list[Path]:
    return Archive(folder).save(result)
