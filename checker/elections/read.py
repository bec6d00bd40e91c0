"""Read an election file of any format (docs/formats.md)."""

import gc
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats import foreign, instance
from checker.elections.formats.options import ReadOptions
from checker.elections.formats.pabulib import read as pabulib
from checker.elections.formats.preflib import read as preflib
from checker.elections.formats.tables import read as tables
from checker.elections.formats.tables.xlsx import is_workbook
from checker.elections.formats.text import decoded, read_bytes
from checker.errors import InputError

_MANY_OBJECTS = 10_000
_BY_SUFFIX = {
    **dict.fromkeys(("cat", "wmd", "pwg", "mjg", "wmg", "tog", *preflib.RANKED), "preflib"),
    **dict.fromkeys(("yaml", "yml"), "yaml"),
    "pb": "pabulib",
    "json": "json",
}
# Any other file is CSV, unless it begins like one of these.
_BY_CONTENT = {
    "preflib": r"(?m)^# *(NUMBER ALTERNATIVES|ALTERNATIVE NAME|DATA TYPE:)",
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
    last_rank: str | None = None,
    stakes: str | os.PathLike[str] | None = None,
    ballots: str | None = None,
    columns: Mapping[str, str] | None = None,
    yes: str | Sequence[str] | None = None,
    no: str | Sequence[str] | None = None,
    choices: str | Sequence[str] | None = None,
    separator: str | None = None,
    header: int | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Election:
    """The election in a PrefLib, Pabulib, abcvoting, CSV, .xlsx or JSON file.

    The keywords are the command line's options for reading a file; `columns` maps headings to
    roles. The result's `notes` say what was assumed.
    """
    options = ReadOptions(
        category=_texts(category),
        top=top,
        last_rank=last_rank,
        stakes=stakes,
        ballots=ballots,
        columns=columns or {},
        yes=_texts(yes),
        no=_texts(no),
        choices=_texts(choices),
        separator=separator,
        header=header,
        decimal=decimal,
        sheet=None if sheet is None else str(sheet),
    )
    file = Path(path)
    try:
        with _collector_paused():
            return _read(file, encoding, options)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Ballots hold no cycles, and scanning long ones again and again takes half the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _MANY_OBJECTS and not gc.get_freeze_count():
            gc.freeze()  # With the next line, this ages the new objects without a scan.
            gc.unfreeze()
        if collecting:
            gc.enable()


def _read(file: Path, encoding: str | None, options: ReadOptions) -> Election:
    data, suffix = read_bytes(file), file.suffix.lower().lstrip(".")
    if is_workbook(data):
        return tables.parse_workbook(data, options)
    foreign.refuse_binary(data, suffix)
    text, notes = decoded(data, encoding)
    foreign.refuse_text(text, suffix)
    recognised = (name for name, sign in _BY_CONTENT.items() if re.search(sign, text[:10_000]))
    election = _parse(_BY_SUFFIX.get(suffix) or next(recognised, "csv"), text, file, options)
    return replace(election, notes=(*notes, *election.notes))


def _parse(name: str, text: str, file: Path, options: ReadOptions) -> Election:
    if name == "preflib":
        return preflib.parse(text, file, options)
    if name == "pabulib":
        return pabulib.parse(text, options)
    if name == "csv":
        return tables.parse_text(text, options)
    options.allow_only("ballots")
    if name == "json":
        return instance.parse(text, options.ballots)
    from checker.elections.formats import abc_yaml  # PyYAML is slow to import.

    return abc_yaml.parse(text, options.ballots)


def _texts(values: object) -> tuple[str, ...]:
    """One value or several, as text."""
    if values is None:
        return ()
    if isinstance(values, Iterable) and not isinstance(values, str):
        return tuple(map(str, values))
    return (str(values),)
