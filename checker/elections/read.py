"""Read an election file."""

from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats import instance


def read_election(path: str | Path) -> Election:
    return instance.parse(Path(path).read_text(encoding="utf-8"))
