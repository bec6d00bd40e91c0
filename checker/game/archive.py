"""Certificates on disk."""

import gzip
import json
from pathlib import Path

from checker.files import write_atomically
from checker.game.problem import Result

PLAIN_BYTES = 200_000  # Larger certificates are gzipped.


def save(result: Result, folder: Path) -> list[Path]:
    """Write the two certificates. Each name holds its value, so a weaker run replaces nothing."""
    paths = []
    for side, bound in ("lower", result.lower_bound), ("upper", result.upper_bound):
        data = json.dumps(bound.certificate, separators=(",", ":")).encode() + b"\n"
        value = str(bound.value).replace("/", "over")
        name = f"{result.problem.name}-{side}-{value if len(value) < 30 else 'large'}.json"
        if len(data) > PLAIN_BYTES:
            name, data = name + ".gz", gzip.compress(data, mtime=0)
        paths.append(write_atomically(folder / name, data))
    return paths
