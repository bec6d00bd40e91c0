"""Lay a table out within the line of LaTeX's `article`, at 10, 11 or 12 pt. Lengths are in em.

Widths are estimated from above, so that no further package is needed to measure or scale.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

# A size, its narrowest line among the three, and the least space on each side of a column.
SIZES = (("small", 35.5, 0.6), ("footnotesize", 38.8, 0.3), ("scriptsize", 42.2, 0.3))
_WIDTHS = {
    **dict.fromkeys(" .,:;!'[]fijl", 0.34),
    **dict.fromkeys("()-rstI", 0.4),
    **dict.fromkeys("0123456789/acegoz–", 0.5),
    **dict.fromkeys("bdhknpquvxyJS", 0.56),
    **dict.fromkeys("ABCDEFGHKLNOPQRTUVXYZw+=", 0.79),
    "…": 1.4,
}
_WIDEST, _PADDING = 1.2, 0.6


class Layout(NamedTuple):
    """`wrapped` maps each column that must wrap to its width."""

    size: str
    line: float
    padding: float
    wrapped: dict[int, float]


def width(text: str) -> float:
    return sum(_WIDTHS.get(symbol, _WIDEST) for symbol in text)


def layout(columns: Sequence[Sequence[str]], spans_pages: bool) -> Layout:
    """The largest size at which no cell wraps; otherwise the smallest, wrapped as needed.

    Wrapping makes a table taller, so one that must stay on a page may go down one more size.
    """
    whole = [max(map(width, column)) for column in columns]
    for size, line, padding in SIZES[:-1] if spans_pages else SIZES:
        room = line - 2 * padding * (len(columns) - 1)
        if sum(whole) <= room:
            spare = (room - sum(whole)) / (2 * len(columns))
            return Layout(size, line, min(_PADDING, math.floor(100 * (padding + spare)) / 100), {})
    words = [max(map(width, " ".join(column).split()), default=0) for column in columns]
    # If even the longest words do not fit side by side, those above a common limit are broken.
    least = [min(word, _limit(words, room)) for word in words]
    wanted = [max(0, most - fewest) for most, fewest in zip(whole, least, strict=True)]
    # The square root keeps one column of long sentences from starving the others.
    weights = [extra**0.5 for extra in wanted]
    share = max(0, room - sum(least)) / sum(weights)
    given = [fewest + share * weight for fewest, weight in zip(least, weights, strict=True)]
    return Layout(size, line, padding, {i: w for i, w in enumerate(given) if w < whole[i]})


def _limit(widths: Sequence[float], room: float) -> float:
    """The largest limit under which the widths add up to at most `room`."""
    for done, each in enumerate(sorted(widths)):
        if each > (even := room / (len(widths) - done)):
            return even
        room -= each
    return max(widths)
