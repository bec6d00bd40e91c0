"""Columns that hold marks but are no candidates, such as a consent box."""

from collections import Counter

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.grid import Column
from checker.elections.formats.tables.marks import styles
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.doubts import doubt
from checker.elections.numbers import quoted


def set_aside_marks_about_the_voter(roles: Roles) -> None:
    """A consent box holds marks too. One sign of that raises a doubt, and two settle it."""
    marked = [c for c in roles.open() if c in roles.marks_only and c.values]
    style = {column: styles(column.values) for column in marked}
    suspects = [
        c for c in marked if headings.says_aside(c.heading) or headings.mentions_consent(c.heading)
    ]
    if len(marked) > 1 and len(suspects) == len(marked) and not _has_text(roles):
        return  # Then it is a vote on such things.
    ordinary = [column for column in marked if column not in suspects]
    usual = frozenset().union(*(style[column] for column in ordinary))
    for column in suspects:
        if style[column] & usual or not (
            ordinary or _has_text(roles) or roles.all("candidate", "choice", "choices")
        ):
            raise doubt(column, "holds marks, but its heading is no name", "candidate")
        roles.role[column] = "ignored"
    for column in ordinary:
        if headings.mentions_remarks(column.heading) and usual and not style[column]:
            roles.role[column] = "ignored"  # It holds only dashes and the like.
    _require_one_style(roles, [c for c in ordinary if style[c]], style)


def _require_one_style(
    roles: Roles, columns: list[Column], style: dict[Column, frozenset[str]]
) -> None:
    if len(columns) < 3:
        return
    [(usual, count)] = Counter(style[column] for column in columns).most_common(1)
    for column in columns:
        answered = column.is_full or not style[column] & {"numbers", "ticks"}
        odd = not style[column] & usual and column.written > 1
        if odd and answered and 2 * count > len(columns):
            problem = f"has marks such as {quoted(column.values[0])}, unlike most columns"
            raise doubt(column, problem, "candidate")


def _has_text(roles: Roles) -> bool:
    return any(column not in roles.marks_only for column in roles.open())
