"""Cells that name the approved candidates, one or several to a cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, pairwise

from checker.elections.formats.words import MISSING, plain
from checker.elections.numbers import quoted
from checker.errors import InputError

SEPARATORS = (";#", ";", "；", "|", ",", "，", "、", "\n", "\t")  # The first to occur counts.

_BRACKETS = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|c?\((.*)\)|frozenset\(\{?(.*?)\}?\)|set\(\)")
_NUMERALS = re.compile(r"\d+(?: +\d+)*")
_OTHER_SEPARATORS = re.compile(r" (?:and|und|et|en|y|e|-) |[\s/+&>:]+")


def looks_like_lists(cells: Sequence[str]) -> bool:
    """Prose has commas too, but the parts of lists come up again."""
    if cells and all(map(_BRACKETS.fullmatch, cells)):
        return True
    separator = _separator(cells)
    seen: set[str] = set()
    among_several: set[str] = set()
    for cell in cells:
        items = _split(cell, separator)
        if not (seen if len(items) > 1 else among_several).isdisjoint(items):
            return True
        seen.update(items)
        among_several.update(items if len(items) > 1 else ())
    return False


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
    lists = {cell: _split(cell, used) for cell in cells}
    if whole:
        lists = {cell: _rejoined(parts, whole) for cell, parts in lists.items()}
    if separator or declared:
        return lists, []
    names = set(chain.from_iterable(lists.values()))
    if used == ",":
        _require_whole_names(list(lists.values()), names)
    if used != "," and looks_like_lists([name for name in names if "," in name]):
        raise InputError(
            f"choices may be separated by {used!r} or by ','; say which with --separator"
        )
    require_split(names)
    split = any(len(items) > 1 for items in lists.values())
    return lists, [f"choices are separated by {quoted(used)} (--separator)"] if split else []


def single(cell: str) -> list[str]:
    return [name] if (name := _name(cell)) else []


@lru_cache(1 << 12)  # The same few names fill every row.
def _name(text: str) -> str:
    return "" if plain(text) in MISSING else " ".join(text.split())


def require_split(names: set[str], lists_expected: bool = False) -> None:
    """Refuse 'Ada Ben' as one name where Ada and Ben are names too."""
    parts = {name: _OTHER_SEPARATORS.split(name) for name in sorted(names)}
    uses = Counter(part for each in parts.values() for part in set(each))
    for name, each in parts.items():
        joined = re.search(r"[/+>]|\S:\S| (?:and|und|et) ", name) or all(
            uses[part] > 1 for part in each
        )
        joined = joined or lists_expected or names.issuperset(each)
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
    inner, s = _unbracketed(cell), re.escape(separator)
    if any(sign in inner for sign in "\"'("):
        item = rf""" *+(?:"([^"]*)"|'([^']*)') *(?={s}|$)|((?:\([^()]*\)|(?!{s}).)+)|{s}"""
        parts = list(map("".join, re.findall(item, inner, re.S)))
    else:
        parts = inner.split(separator)
    return list(filter(None, map(_name, parts)))


def _rejoined(parts: list[str], whole: dict[tuple[str, ...], str]) -> list[str]:
    items, start = [], 0
    lengths = sorted(set(map(len, whole)), reverse=True)
    while start < len(parts):
        runs = (tuple(map(plain, parts[start : start + length])) for length in lengths)
        run = next((run for run in runs if run in whole), None)
        items.append(whole[run] if run else parts[start])
        start += len(run) if run else 1
    return items


def _require_whole_names(lists: list[list[str]], names: set[str]) -> None:
    """Forms do not protect a comma within a name, as in 'Park, north' or 'Doe, Jane'."""
    before: dict[str, set[str]] = defaultdict(set)
    lower_case = {name for name in names if name[0].islower()}
    for items in lists if any(name[0].isupper() for name in names) and lower_case else ():
        for first, second in pairwise(["", *items]):
            if second in lower_case:
                before[second].add(first)
    halves = [
        f"{min(firsts)}, {second}"
        for second, firsts in before.items()
        if all(first[:1].isupper() for first in firsts)
    ]
    if all(len(items) % 2 == 0 for items in lists) and any(len(items) > 2 for items in lists):
        pairs: set[tuple[str, str]] = set()
        for items in lists:
            if 2 * len(pairs) <= len(names):
                pairs.update(zip(items[::2], items[1::2], strict=True))
        if 2 * len(pairs) == len(names) and not any(map(str.isdigit, names)):
            halves.append(", ".join(min(pairs)))  # Every part has one partner.
    if halves:
        raise InputError(
            f"{quoted(halves[0])} may be one choice or two; "
            "name such choices with --choice, or say --separator , to split them"
        )
