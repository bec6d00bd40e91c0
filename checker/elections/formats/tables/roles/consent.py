"""Columns that hold marks but are no candidates, such as a consent box."""

from collections import Counter

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.choices import looks_like_lists
from checker.elections.formats.tables.grid import Column
from checker.elections.formats.tables.marks import styles
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.doubts import doubt
from checker.elections.numbers import quoted

Styles = dict[Column, frozenset[str]]


def set_aside_marks_about_the_voter(roles: Roles) -> None:
    """A heading about the voter settles it if the marks are odd too, and may raise a doubt."""
    marked = [c for c in roles.open() if c in roles.marks_only and c.values]
    style = {column: styles(column.values) for column in marked}
    suspects = [c for c in marked if headings.is_suspect(c.heading)]
    if len(marked) > 1 and len(suspects) == len(marked) and not _has_text(roles):
        return  # Then it is a vote on such things.
    ordinary = [column for column in marked if column not in suspects]
    usual = frozenset().union(*(style[column] for column in ordinary))
    others_vote = ordinary or _has_text(roles) or roles.all("candidate", "choice", "choices")
    shows_yes = any(roles.approves(column) for column in ordinary)
    for column in suspects:
        if roles.all("choice") and not roles.all("mark") and len(column.values) > 1:
            raise doubt(column, "holds marks", "mark")
        if others_vote and not style[column] & usual and (shows_yes or not ordinary):
            roles.role[column] = "ignored"
        elif others_vote and _may_be_about_the_voter(roles, column):
            raise doubt(column, "holds marks, but its heading is no name", "candidate")
    for column in ordinary:
        if headings.mentions_remarks(column.heading) and not roles.approves(column):
            others = frozenset().union(*(style[c] for c in ordinary if c is not column))
            if others and not others & style[column]:
                roles.role[column] = "ignored"  # It holds only dashes, "no" and the like.
    asking = [column for column in ordinary if headings.addresses_voter(column.heading)]
    if asking == ordinary and all(map(roles.is_unanimous, asking)) and _has_lists(roles):
        roles.role |= dict.fromkeys(asking, "ignored")
    elif 2 * len(asking) < len(ordinary):
        for column in asking:
            if roles.is_unanimous(column) and not roles.is_among_candidates(column):
                raise doubt(column, "may be a consent box, as everyone says yes", "candidate")
    _require_one_style(roles, [c for c in ordinary if style[c] and c not in roles.role], style)


def _may_be_about_the_voter(roles: Roles, column: Column) -> bool:
    """Its marks are like the candidates'. No date is 'x', but a consent or a group may be 1."""
    heading, unanimous = column.heading, roles.is_unanimous(column)
    if roles.is_among_candidates(column):
        return unanimous and headings.mentions_consent(heading)
    if headings.says_remarks(heading):
        return unanimous or "words" in styles(column.values)
    if headings.says_aside(heading) and not headings.says_flag(heading):
        return unanimous and not headings.says_time(heading)
    return unanimous or headings.says_flag(heading) or headings.addresses_voter(heading)


def _require_one_style(roles: Roles, columns: list[Column], style: Styles) -> None:
    columns = [column for column in columns if column.values != ["0"]]  # 0 goes with any yes.
    if len(columns) < 3:
        return
    [(commonest, count)] = Counter(style[column] for column in columns).most_common(1)
    usual = frozenset().union(*(style[c] for c in columns if style[c] & commonest))
    for column in columns:
        answered = roles.is_unanimous(column) or not style[column] & {"numbers", "ticks"}
        answered |= column.is_full and "ticks" not in style[column] | usual
        odd = not style[column] & usual and column.written > 1
        if odd and answered and 2 * count > len(columns) and not roles.is_among_candidates(column):
            problem = f"has marks such as {quoted(column.values[0])}, unlike most columns"
            raise doubt(column, problem, "candidate")


def _has_lists(roles: Roles) -> bool:
    return any(looks_like_lists(c.values) for c in roles.open() if c not in roles.marks_only)


def _has_text(roles: Roles) -> bool:
    return any(column not in roles.marks_only for column in roles.open())
