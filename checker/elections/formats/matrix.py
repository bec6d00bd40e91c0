"""Tell rows of 0s and 1s, one entry per candidate, from lists of approved candidates."""

from collections.abc import Sequence

from checker.elections.numbers import quoted
from checker.errors import InputError

_ENTRIES = dict.fromkeys(("1", "1.0", "true", "yes"), True) | dict.fromkeys(
    ("0", "0.0", "-1", "-1.0", "false", "no", "none", "null"), False
)
_SAMPLE = 100  # Rows.
NOTE = "the profile was read as rows of 0s and 1s, with one entry per candidate (--ballots)"


def is_matrix(rows: Sequence[Sequence[object]], m: int | None, stated: str | None = None) -> bool:
    """`stated` is the user's word. Rows that could be meant either way are refused."""
    if stated:
        return stated == "matrix"
    if not rows or not all(str(entry).lower() in _ENTRIES for row in rows for entry in row):
        _refuse_scores(rows)
        return False
    width = max(map(len, rows))
    fits = all(len(row) == width for row in rows) and m in (None, width)
    if width < 2 or (width == 2 and not fits):
        return False
    if not fits:
        raise InputError(
            f"the profile looks like rows of 0s and 1s, but not all have {m or width} entries; "
            "if they list candidates, say --ballots lists"
        )
    distinct = {tuple(map(str, row)) for row in rows}
    if distinct == {("0", "1")}:  # The one row that is also a list as programs write it.
        return False
    if distinct <= {("0", "1"), ("1", "0")}:
        raise InputError(
            "the profile may be rows of 0s and 1s, or lists of the candidates 0 and 1; "
            "say --ballots matrix or --ballots lists"
        )
    return True


def _refuse_scores(rows: Sequence[Sequence[object]]) -> None:
    """Lists of candidates do not all have one length and mostly repeat an entry."""
    sample = [list(map(str, row)) for row in rows[:_SAMPLE]]
    repeating = sum(len(set(row)) < len(row) for row in sample)
    if 1 < repeating > len(sample) / 2 and all(len(row) == len(rows[0]) > 2 for row in rows):
        raise InputError(
            "the profile looks like rows of scores, which are not read; "
            "if they list candidates, say --ballots lists"
        )


def approved(row: Sequence[object], m: int) -> frozenset[int]:
    entries = [_ENTRIES.get(str(entry).lower()) for entry in row]
    if len(entries) != m or None in entries:
        raise InputError(f"{quoted(row)} is not a row of {m} 0s and 1s")
    return frozenset(candidate for candidate, entry in enumerate(entries) if entry)
