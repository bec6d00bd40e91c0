"""The header and the preference lines of a PrefLib file."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from checker.elections.formats.ballots import require_count, whole
from checker.elections.formats.text import at
from checker.elections.numbers import quoted
from checker.errors import InputError

MAX_UNNAMED = 1_000_000

_NAME = re.compile(r"(ALTERNATIVE|CATEGORY) NAME (.+)", re.I)
_TIER = re.compile(r"\s*+(?:\{([^{}]*)\}\s*|([^{},]+))(?:,|$)")

Line = tuple[int, str]
Tiers = list[list[int]]  # A preference: its ranks or categories, each a list of candidates.


@dataclass
class Header:
    values: dict[str, str] = field(default_factory=dict)
    alternatives: dict[str, str] = field(default_factory=dict)  # Names by id.
    categories: dict[str, str] = field(default_factory=dict)

    def add(self, line: str) -> None:
        key, _, value = line.lstrip("#").partition(":")
        key = " ".join(key.split())
        table, entry = self.values, key.upper()
        if match := _NAME.fullmatch(key):
            table = self.categories if match[1].upper() == "CATEGORY" else self.alternatives
            entry = match[2]
        if entry in table and (match or entry.startswith("NUMBER ")):
            raise InputError(f"{key} is given twice")
        table[entry] = value.strip()

    def get(self, key: str) -> str:
        return self.values.get(key, "")

    def require(self, key: str, *found: int) -> None:
        require_count(key, self.get(key), *found)

    def names_by_id(self) -> dict[str, str]:
        if self.alternatives:
            self.require("NUMBER ALTERNATIVES", len(self.alternatives))
            return self.alternatives
        if not (stated := self.get("NUMBER ALTERNATIVES")):
            raise InputError(
                "there is no '# NUMBER ALTERNATIVES' line; PrefLib's format before 2022 is not read"
            )
        if (m := whole(stated, "NUMBER ALTERNATIVES")) > MAX_UNNAMED:
            raise InputError(
                f"there are more than {MAX_UNNAMED:,} alternatives, which is the limit"
            )
        return dict.fromkeys(map(str, range(1, m + 1)), "")


def split(text: str) -> tuple[Header, list[Line]]:
    """The header and the numbered preference lines. A title above the header is passed over."""
    header, lines = Header(), []
    titled = not re.match(r"\s*(#|(\d+|\{.*\})\s*:)", text)
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("#"):
            titled = False
            try:
                header.add(line)
            except InputError as error:
                raise at(number, error) from None
        elif line and not titled:
            lines.append((number, line))
    return header, lines


def index_of(ids: list[str]) -> dict[str, int]:
    """Candidates by id. An id also answers in capitals, unless that is another's id."""
    index = {label: candidate for candidate, label in enumerate(ids)}
    return {label.upper(): candidate for label, candidate in index.items()} | index


def tiers_of(preference: str, index: dict[str, int]) -> Tiers:
    tiers, position, preference = [], 0, preference.strip()
    while position < len(preference):
        if not (match := _TIER.match(preference, position)):
            raise InputError(f"cannot read the preference from {quoted(preference[position:])}")
        labels = (match[1] or match[2] or "").strip()
        tiers.append(_alternatives(labels, index) if labels else [])
        position = match.end()
    distinct = len(set().union(*tiers))
    if distinct < sum(map(len, tiers)) and distinct < sum(len(set(tier)) for tier in tiers):
        raise InputError("an alternative stands in two categories or ranks")
    return tiers


def _alternatives(labels: str, index: dict[str, int]) -> list[int]:
    with suppress(KeyError):  # Most files write every comma alike, so nothing needs stripping.
        return list(map(index.__getitem__, labels.split(", " if ", " in labels else ",")))
    try:
        return [index[label.strip()] for label in labels.split(",")]
    except KeyError as error:
        raise InputError(f"the header has no alternative {quoted(error.args[0])}") from None
