"""What a user can say about a file, where the file itself leaves doubt (docs/formats.md)."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from checker.elections.numbers import quoted
from checker.errors import InputError

ROLES = ("voter", "weight", "candidate", "choices", "choice", "mark", "ignored")
VALUES = {
    "last_rank": ("keep", "drop"),
    "ballots": ("lists", "matrix"),
    "decimal": ("point", "comma"),
}

_FLAGS = {"columns": "column", "choices": "choice", "last_rank": "last-rank"}
_SCOPES = {
    "category": "PrefLib .cat files",
    "top": "ranked or cumulative ballots in PrefLib and Pabulib files",
    "last_rank": "ranked or scoring ballots, together with --top",
    "stakes": "PrefLib files",
    "ballots": "JSON and YAML files",
    "decimal": "tables and Pabulib files",
    "sheet": ".xlsx files",
}


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `read_election`, apart from the encoding."""

    category: tuple[str, ...] = ()
    top: int | None = None
    last_rank: str | None = None
    stakes: str | os.PathLike[str] | None = None
    ballots: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    yes: tuple[str, ...] = ()
    no: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    separator: str | None = None
    header: int | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name in ("top", "header"):
            if (value := getattr(self, name)) is not None and (type(value) is not int or value < 1):
                raise InputError(
                    f"{name} must be a whole number of at least 1, not {quoted(value)}"
                )
        for name, allowed in VALUES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} must be {' or '.join(allowed)}, not {quoted(value)}")
        if not isinstance(self.columns, Mapping):
            raise InputError(f"columns must map names to roles, not {quoted(self.columns)}")
        for role in self.columns.values():
            if role not in ROLES:
                raise InputError(f"there is no role {quoted(role)}; use {', '.join(ROLES)}")
        if not isinstance(self.separator, str | None) or self.separator == "":
            raise InputError(f"the separator must be some text, not {quoted(self.separator)}")
        if not isinstance(self.stakes, str | os.PathLike | None):
            raise InputError(f"stakes must be a path or 'none', not {quoted(self.stakes)}")

    def allow_only(self, *names: str) -> None:
        """Refuse an option that the file's reader would pass over in silence."""
        for name in (each.name for each in fields(self)):
            if getattr(self, name) and name not in names:
                raise misplaced(name)


def misplaced(option: str) -> InputError:
    scope = _SCOPES.get(option, "CSV and .xlsx tables")
    return InputError(f"--{_FLAGS.get(option, option)} is for {scope}")
