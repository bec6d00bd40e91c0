"""Read an election file of any format (docs/formats.md)."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats import instance, pabulib, preflib, table
from checker.elections.formats.ballots import require_top
from checker.elections.formats.text import read_text
from checker.elections.numbers import quoted
from checker.errors import InputError

_BY_SUFFIX = {
    **dict.fromkeys(("cat", "wmd", *preflib.RANKED), "preflib"),
    **dict.fromkeys(("yaml", "yml"), "yaml"),
    "pb": "pabulib",
    "json": "json",
}
# Any other file is CSV, unless it begins like one of these.
_BY_CONTENT = {
    "preflib": r"(?m)^# *(NUMBER ALTERNATIVES|ALTERNATIVE NAME)",
    "pabulib": r"(?m)^META[;,\t ]*$",
    "yaml": r"(?m)^profile:",
    "json": r'\A\s*\{\s*"',
}


def read_election(
    path: str | os.PathLike[str],
    *,
    category: str | Sequence[str] | None = None,
    top: int | None = None,
    encoding: str | None = None,
) -> Election:
    """The election in a PrefLib, Pabulib, abcvoting, CSV or JSON file.

    `category` names the approving categories of a .cat file. `top` turns ranked or cumulative
    ballots into approvals. The result's `notes` say what was assumed.
    """
    if top is not None and (type(top) is not int or top < 1):
        raise InputError(f"top must be a whole number of at least 1, not {quoted(top)}")
    categories = [category] if isinstance(category, str) else list(category or ())
    file = Path(path)
    try:
        text, notes = read_text(file, encoding)
        election = _parse(text, file.suffix.lower().lstrip("."), categories, top)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    return replace(election, notes=(*notes, *election.notes))


def _parse(text: str, suffix: str, categories: list[str], top: int | None) -> Election:
    recognised = (name for name, sign in _BY_CONTENT.items() if re.search(sign, text[:10_000]))
    name = _BY_SUFFIX.get(suffix) or next(recognised, "csv")
    if name == "preflib":
        return preflib.parse(text, suffix, categories, top)
    if categories:
        raise InputError("--category is for PrefLib .cat files")
    if name == "pabulib":
        return pabulib.parse(text, top)
    require_top(None, top)
    if name == "yaml":
        from checker.elections.formats import abc_yaml  # PyYAML is slow to import.

        return abc_yaml.parse(text)
    return instance.parse(text) if name == "json" else table.parse(text)
