"""Cells that name the approved candidates, one or several to a cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from checker.elections.formats.words import MISSING, plain
from checker.elections.numbers import quoted
from checker.errors import InputError

SEPARATORS = (";", "|", ",", "\n", "\t")  # The first that occurs is the file's.

_BRACKETS = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|c?\((.*)\)|frozenset\(\{?(.*?)\}?\)|set\(\)")
_NUMERALS = re.compile(r"\d+(?: +\d+)*")
_OTHER_SEPARATORS = re.compile(r" and |[\s/+&>]+")


def looks_like_lists(cells: Sequence[str]) -> bool:
    """Prose has commas too, but the parts of lists come up again."""
    if cells and all(map(_BRACKETS.fullmatch, cells)):
        return True
    separator = _separator(cells)
    lists = [_split(cell, separator) for cell in cells]
    uses = Counter(item for items in lists for item in set(items))
    several = [items for items in lists if len(items) > 1]
    return any(uses[item] > 1 for items in several for item in items)


def has_separator(cells: Sequence[str]) -> bool:
    separator = _separator(cells)
    return any(len(_split(cell, separator)) > 1 or _BRACKETS.fullmatch(cell) for cell in cells)


def split_all(
    cells: Sequence[str], separator: str | None, declared: Sequence[str]
) -> tuple[dict[str, list[str]], list[str]]:
    """The choices in each cell, and notes. A declared choice may hold the separator."""
    used = separator or _separator(cells)
    whole = {tuple(map(plain, _split(name, used))): name for name in declared}
    whole = {parts: name for parts, name in whole.items() if len(parts) > 1}
    lists = {cell: _rejoined(_split(cell, used), whole) for cell in cells}
    if separator or declared:
        return lists, []
    if used == ",":
        _require_whole_names(list(lists.values()))
    names = {item for items in lists.values() for item in items}
    if used != "," and looks_like_lists([name for name in names if "," in name]):
        raise InputError(
            f"choices may be separated by {used!r} or by ','; say which with --separator"
        )
    require_split(names)
    split = any(len(items) > 1 for items in lists.values())
    return lists, [f"choices are separated by {quoted(used)} (--separator)"] if split else []


def single(cell: str) -> list[str]:
    return [] if not cell or plain(cell) in MISSING else [" ".join(cell.split())]


def require_split(names: set[str]) -> None:
    """Refuse 'Ada Ben' as one name where Ada and Ben are names too."""
    parts = {name: _OTHER_SEPARATORS.split(name) for name in sorted(names)}
    uses = Counter(part for each in parts.values() for part in set(each))
    for name, each in parts.items():
        joined = re.search(r"[/+>]", name) or all(uses[part] > 1 for part in each)
        if len(each) > 1 and joined and not names.isdisjoint(each):
            raise InputError(
                f"{quoted(name)} may be several choices; say what divides them with --separator, "
                "or name it with --choice"
            )


def _separator(cells: Sequence[str]) -> str:
    inner = list(map(_unbracketed, cells))
    if all(_NUMERALS.fullmatch(cell) for cell in inner if cell):
        return " "
    lists = (s for s in SEPARATORS if any(s in cell and len(_split(cell, s)) > 1 for cell in inner))
    return next(lists, ",")


def _unbracketed(cell: str) -> str:
    match = _BRACKETS.fullmatch(cell)
    return "".join(filter(None, match.groups())) if match else cell


def _split(cell: str, separator: str) -> list[str]:
    """A separator does not count within quotation marks or parentheses."""
    s = re.escape(separator)
    item = rf""" *+(?:"([^"]*)"|'([^']*)') *(?={s}|$)|((?:\([^()]*\)|(?!{s}).)+)|{s}"""
    found = ("".join(groups) for groups in re.findall(item, _unbracketed(cell), re.S))
    return [name for text in found for name in single(text.strip())]


def _rejoined(parts: list[str], whole: dict[tuple[str, ...], str]) -> list[str]:
    items, start = [], 0
    lengths = sorted(set(map(len, whole)), reverse=True)
    while start < len(parts):
        runs = (tuple(map(plain, parts[start : start + length])) for length in lengths)
        run = next((run for run in runs if run in whole), None)
        items.append(whole[run] if run else parts[start])
        start += len(run) if run else 1
    return items


def _require_whole_names(lists: list[list[str]]) -> None:
    """Forms do not protect a comma within a name, as in 'Park, north' or 'Doe, Jane'."""
    before: dict[str, set[str]] = defaultdict(set)
    for items in lists:
        for first, second in pairwise(["", *items]):
            before[second].add(first)
    halves = [
        f"{min(firsts)}, {second}"
        for second, firsts in before.items()
        if second[0].islower() and all(first[:1].isupper() for first in firsts)
    ]
    if all(len(items) % 2 == 0 for items in lists) and any(len(items) > 2 for items in lists):
        pairs = {pair for items in lists for pair in zip(items[::2], items[1::2], strict=True)}
        if 2 * len(pairs) == len(before) and not any(map(str.isdigit, before)):
            halves.append(", ".join(min(pairs)))  # Every part has one partner.
    if halves:
        raise InputError(
            f"{quoted(halves[0])} may be one choice or two; "
            "name such choices with --choice, or say --separator , to split them"
        )
