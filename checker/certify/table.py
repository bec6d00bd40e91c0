"""Certificates for the rows of the table of worst cases."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from checker.attack.table import Row
from checker.certify.run import certify
from checker.rules import FEEDBACKS

FOLDER = Path("reports/learners")
SECONDS = 120.0


def with_certificates(
    root: str | os.PathLike[str],
    rows: Iterable[Row],
    seconds: float = SECONDS,
    progress: Callable[[str], None] = lambda message: None,
) -> list[Row]:
    """Where `certify` proves a row's value in time, save the proofs under `root`/FOLDER."""
    return [row | _certified(Path(root), row, seconds, progress) for row in rows]


def _certified(root: Path, row: Row, seconds: float, progress: Callable[[str], None]) -> Row:
    if row["expected"]:
        return {}
    n = row["n"] if FEEDBACKS[row["feedback"]].shows_group else None
    result = certify(row["learner"], row["k"], row["axiom"], n, time_limit=seconds)
    progress(str(result))
    if not (result.exact and result.lower == row["rejections"]):
        return {}
    paths = [bound.save(root / FOLDER).relative_to(root).as_posix() for bound in result.bounds]
    return {"certificates": paths, "depends_on": list(result.depends_on)}
