"""PrefLib: categorical preferences (.cat) and rankings (.soc, .soi, .toc, .toi)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from checker.elections.election import Election
from checker.elections.formats.ballots import (
    BallotBox,
    require_count,
    require_top,
    top_note,
    top_of,
    whole,
)
from checker.elections.formats.text import at
from checker.elections.numbers import quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

RANKED = ("soc", "soi", "toc", "toi")
MAX_UNNAMED = 1_000_000
APPROVING = ("approved", "approve", "yes")
DISAPPROVING = ("disapproved", "disapprove", "not approved", "no")

_NAME = re.compile(r"(ALTERNATIVE|CATEGORY) NAME (\S+)")
_TIER = re.compile(r"\s*(?:\{([^{}]*)\}|([^{},\s]+))\s*(?:,|$)")

Tiers = list[list[int]]


@dataclass
class _Header:
    values: dict[str, str] = field(default_factory=dict)
    alternatives: dict[str, str] = field(default_factory=dict)  # Names by id.
    categories: dict[str, str] = field(default_factory=dict)

    def add(self, line: str) -> None:
        key, _, value = line.lstrip("#").partition(":")
        key, value = " ".join(key.split()).upper(), value.strip()
        table, entry = self.values, key
        if match := _NAME.fullmatch(key):
            table = self.alternatives if match[1] == "ALTERNATIVE" else self.categories
            entry = match[2]
        if entry in table and (match or key.startswith("NUMBER ")):
            raise InputError(f"{key} is given twice")
        table[entry] = value

    def require(self, key: str, *found: int) -> None:
        require_count(key, self.values.get(key), *found)


def parse(text: str, suffix: str, categories: Sequence[str], top: int | None) -> Election:
    header, lines = _split(text)
    kind = header.values.get("DATA TYPE", "").lower() or suffix
    if kind == "wmd":
        raise InputError("this is matching data (wmd), not an election")
    require_top(f"ranked ({kind})" if kind in RANKED else None, top)
    if top and categories:
        raise InputError("--category is for PrefLib .cat files")
    alternatives = _alternatives(header)
    index = {label: candidate for candidate, label in enumerate(alternatives)}
    box = BallotBox()
    approvals = _ranked(top, box) if top else _categorical(header, categories, box)
    for number, line in lines:
        try:
            count, colon, preference = line.partition(":")
            if not colon:
                raise InputError(f"expected 'count: preference', not {quoted(line)}")
            ballot = approvals(_tiers(preference, index))
            box.add(f"line {number}", ballot, whole(count, "count"))
        except InputError as error:
            raise at(number, error) from None
    header.require("NUMBER VOTERS", int(sum(box.weights)))
    distinct = {"".join(line.partition(":")[2].split()) for _, line in lines}
    for key in ("NUMBER UNIQUE PREFERENCES", "NUMBER UNIQUE ORDERS"):
        header.require(key, len(lines), len(distinct))
    return box.election(list(alternatives), list(alternatives.values()))


def _split(text: str) -> tuple[_Header, list[tuple[int, str]]]:
    """The header and the numbered preference lines. A title above the header is passed over."""
    header, lines = _Header(), []
    titled = not re.match(r"\s*(#|\d+\s*:)", text)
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


def _alternatives(header: _Header) -> dict[str, str]:
    if header.alternatives:
        header.require("NUMBER ALTERNATIVES", len(header.alternatives))
        return header.alternatives
    if not (stated := header.values.get("NUMBER ALTERNATIVES")):
        raise InputError(
            "there is no '# NUMBER ALTERNATIVES' line; PrefLib's format before 2022 is not read"
        )
    if (m := whole(stated, "NUMBER ALTERNATIVES")) > MAX_UNNAMED:
        raise InputError(f"there are more than {MAX_UNNAMED:,} alternatives, which is the limit")
    return dict.fromkeys(map(str, range(1, m + 1)), "")


def _ranked(top: int, box: BallotBox) -> Callable[[Tiers], Ballot]:
    box.notes.append(top_note("ranked", top))
    return lambda tiers: top_of(tiers, top)


def _categorical(
    header: _Header, wanted: Sequence[str], box: BallotBox
) -> Callable[[Tiers], Ballot]:
    categories = _categories(header)
    names = list(categories.values())
    chosen = [_position(categories, label) for label in wanted] or [_approving(names)]
    used = " and ".join(quoted(names[position]) for position in chosen)
    box.notes.append(f"approvals are the category {used}, of {_listed(categories)} (--category)")

    def approvals(tiers: Tiers) -> Ballot:
        if len(tiers) != len(names):
            raise InputError(f"the header has {len(names)} categories, but this has {len(tiers)}")
        return frozenset().union(*(tiers[position] for position in chosen))

    return approvals


def _categories(header: _Header) -> dict[str, str]:
    """Names by number, in the order in which a preference line lists the categories."""
    if header.categories:
        header.require("NUMBER CATEGORIES", len(header.categories))
        numbers = sorted(header.categories, key=lambda number: whole(number, "category number"))
        return {number: header.categories[number] or number for number in numbers}
    count = whole(header.values.get("NUMBER CATEGORIES") or "0", "NUMBER CATEGORIES")
    if not 1 <= count <= MAX_UNNAMED:
        raise InputError("there is no '# CATEGORY NAME' line, nor a usable '# NUMBER CATEGORIES'")
    return {str(number): str(number) for number in range(1, count + 1)}


def _approving(names: list[str]) -> int:
    for position, name in enumerate(names):
        if name.casefold() in APPROVING:
            return position
    if names[0].casefold() in DISAPPROVING:
        raise InputError(f"the first category is {names[0]!r}; name the approvals with --category")
    return 0


def _position(categories: dict[str, str], wanted: str) -> int:
    for labels in (categories.values(), categories):
        for position, label in enumerate(labels):
            if label.casefold() == wanted.strip().casefold():
                return position
    raise InputError(f"there is no category {quoted(wanted)}; the file has {_listed(categories)}")


def _listed(categories: dict[str, str]) -> str:
    return ", ".join(map(quoted, list(categories.values())[:20]))


def _tiers(preference: str, index: dict[str, int]) -> Tiers:
    tiers, position = [], 0
    while position < len(preference):
        if not (match := _TIER.match(preference, position)):
            raise InputError(f"cannot read the preference from {quoted(preference[position:])}")
        labels = (match[1] or match[2] or "").strip()
        try:
            tiers.append([index[label.strip()] for label in labels.split(",")] if labels else [])
        except KeyError as error:
            raise InputError(f"the header has no alternative {quoted(error.args[0])}") from None
        position = match.end()
    if len(set().union(*tiers)) < sum(len(set(tier)) for tier in tiers):
        raise InputError("an alternative stands in two categories or ranks")
    return tiers
