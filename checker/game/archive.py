"""Certificates on disk."""

import gzip
import json
from pathlib import Path

from checker.files import write_atomically
from checker.game.problem import Bound, Result

PLAIN_BYTES = 200_000  # Larger certificates are gzipped.


def as_json(bound: Bound) -> bytes:
    return json.dumps(bound.certificate, separators=(",", ":")).encode() + b"\n"


def save(result: Result, folder: Path) -> list[Path]:
    """Write the two certificates. Each name holds its value, so a weaker run replaces nothing."""
    paths = []
    for bound in result.lower_bound, result.upper_bound:
        name, data = f"{bound.name}.json", as_json(bound)
        if len(data) > PLAIN_BYTES:
            name, data = name + ".gz", gzip.compress(data, 6, mtime=0)
        paths.append(write_atomically(folder / name, data))
    return paths
