"""What the mark in a cell means."""

import re
from collections.abc import Iterable

from checker.elections.formats.words import ABSTAINING, MISSING, NO, YES, listed, plain
from checker.elections.numbers import quoted
from checker.errors import InputError

TICKS = listed("✓, ✔, ✅, ☑, √, 👍")
_TRUE = listed(
    """true, t, wahr, vrai, verdadero, verdadeiro, vero, waar, prawda, pravda, sant, igaz, tosi,
    истина"""
)
_FALSE = listed(
    "false, f, falsch, faux, falso, onwaar, fałsz, nepravda, falskt, hamis, epätosi, ложь"
)
# A style is one way to write yes and no. A column in a style of its own may be no candidate.
_STYLES = {
    "numbers": (listed("1, +1"), listed("0, -1")),
    "words": (YES | listed("y, j, on, like"), NO | ABSTAINING | listed("n, off, dislike")),
    "truth values": (_TRUE, _FALSE),
    "ticks": (TICKS | listed("x, [x], ok, +, ☒"), listed("✗, ✘, ❌, ☐, ⬜, [ ], 👎")),
}
_MEANINGS = dict.fromkeys(("", *MISSING), False) | {
    mark: marks is yes for yes, no in _STYLES.values() for marks in (yes, no) for mark in marks
}
_PADDED = re.compile(r"([+-]?\d+)(?:[.,]0{1,2}|[.,]0{4,})?(?:e\+0+)?")
_CODED = re.compile(r"[01] ?[-=:] ?(yes|no)|(yes|no) \([01]\)")  # As surveys label their codes.


class Marks:
    """The usual marks, overridden by the user's."""

    def __init__(self, yes: Iterable[str] = (), no: Iterable[str] = ()) -> None:
        self.stated = dict.fromkeys(map(key, yes), True)
        for mark in no:
            if self.stated.setdefault(key(mark), False):
                raise InputError(f"the mark {quoted(mark)} is given to both --yes and --no")

    def meaning(self, cell: str, heading: str = "") -> bool | None:
        """Whether the cell approves; None if it is no mark. Forms write the heading for yes."""
        mark = key(cell)
        if (meaning := self.stated.get(mark, _MEANINGS.get(mark))) is not None:
            return meaning
        return True if repeats_heading(cell, heading) else None


def key(cell: str) -> str:
    mark = plain(cell).removeprefix("'")  # A spreadsheet's sign for text, as in '-1.
    match = _PADDED.fullmatch(mark) or _CODED.fullmatch(mark)
    return match[match.lastindex or 0] if match else mark


def repeats_heading(cell: str, heading: str) -> bool:
    """A number does not count: under the heading 2 it may as well be a rank."""
    return (
        cell != ""
        and not cell.isdigit()
        and plain(cell) in (plain(heading), plain(option(heading)))
    )


def option(heading: str) -> str:
    """The answer in a form's heading 'Question [answer]'."""
    return heading[:-1].partition("[")[2] if heading.endswith("]") else ""


def styles(cells: Iterable[str]) -> frozenset[str]:
    marks = set(map(key, cells))
    return frozenset(name for name, (yes, no) in _STYLES.items() if marks & (yes | no))
