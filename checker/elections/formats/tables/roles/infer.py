"""The order in which roles are inferred, and what headings alone settle."""

import re

from checker.elections.formats.options import ReadOptions
from checker.elections.formats.tables import headings
from checker.elections.formats.tables.choices import looks_like_lists
from checker.elections.formats.tables.grid import Column, Grid
from checker.elections.formats.tables.marks import Marks
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.candidates import settle_beside_candidates
from checker.elections.formats.tables.roles.chosen import (
    pair_choice_with_mark,
    settle_beside_choices,
)
from checker.elections.formats.tables.roles.consent import set_aside_marks_about_the_voter
from checker.elections.formats.tables.roles.doubts import (
    require_a_usable_set,
)
from checker.elections.formats.tables.roles.numbers import is_weight
from checker.elections.formats.text import at
from checker.elections.formats.words import phrase

_TIME_OR_EMAIL = re.compile(
    r"(?:\d\d?\.? [^\W\d]{3,10}\.?|[^\W\d]{3,10}\.? \d\d?,) \d{4}(?:[ ,].*)?|"
    r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?:[ T,].*)?|.{0,30}\d:\d\d:\d\d.{0,60}|[^@\s]+@[^@\s]+"
)


def infer_roles(grid: Grid, marks: Marks, options: ReadOptions) -> Roles:
    """Roles come from the user, then from headings.

    The columns left open are candidates if some of them hold marks only. If none does, one of
    them must hold the voters' choices.
    """
    roles = Roles(grid, marks, options)
    for column in roles.open():
        if role := _by_heading(roles, column):
            roles.role[column] = role
    _keep_best_voter(roles)
    pair_choice_with_mark(roles)
    set_aside_marks_about_the_voter(roles)
    if _has_candidate_columns(roles):
        settle_beside_candidates(roles)
    else:
        settle_beside_choices(roles)
    require_a_usable_set(roles)
    return roles


def _by_heading(roles: Roles, column: Column) -> str | None:
    heading, marks_only = column.heading, column in roles.marks_only
    if not heading:
        leading = not any(c.heading for c in roles.grid.columns[: column.position])
        return "ignored" if not column.values else "voter" if leading else None
    if heading.casefold() in headings.WEIGHT:
        return None if "weight" in roles.stated.values() else "weight"
    if _is_polis_count(roles, column):
        return "ignored"
    if (rank := headings.voter_rank(heading)) is not None and _names_voters(roles, column, rank):
        return "voter"
    if headings.says_one_choice(heading) or phrase(heading) in headings.CHOICES:
        return None
    aside = headings.says_aside(heading) or headings.mentions_remarks(heading)
    if not column.values:
        if roles.is_among_candidates(column) and not headings.says_remarks(heading):
            return None
        anonymous = rank is not None and not headings.is_index(heading)
        return "ignored" if aside or anonymous or _is_lone_question(roles, column) else None
    if marks_only:
        return None
    if headings.says_aside(heading) or all(map(_TIME_OR_EMAIL.fullmatch, column.values)):
        return "ignored"
    has_marks = any(roles.marks.meaning(value) for value in column.values)
    return "ignored" if aside and not has_marks else None


def _is_polis_count(roles: Roles, column: Column) -> bool:
    """On its own, 'n_votes' may be a weight, and 'Group ID' with marks a candidate."""
    if phrase(column.heading) not in headings.NEVER_CANDIDATES:
        return False
    company = sum(phrase(c.heading) in headings.NEVER_CANDIDATES for c in roles.grid.columns) > 1
    may_vote = column in roles.marks_only and " " in column.heading
    return company or "-" in column.heading or not (may_vote or is_weight(column))


def _is_lone_question(roles: Roles, column: Column) -> bool:
    """Candidates may be questions too, but then others with marks are."""
    return column.heading.endswith("?") and not any(
        other.values and other.heading.endswith("?") for other in roles.marks_only
    )


def _names_voters(roles: Roles, column: Column, rank: int) -> bool:
    if rank == 0 or (rank == 1 and _stands_beside_choices(roles, column)):
        return True
    if phrase(column.heading) == "ballot" and not column.is_distinct:
        others = (c.heading for c in roles.grid.columns)
        return any(headings.says_one_choice(x) or phrase(x) == "choice" for x in others)
    if column in roles.marks_only:  # Ids from 0 look like marks in one or two rows.
        before = roles.grid.columns[: column.position]
        leads = not any(c.heading and c in roles.marks_only for c in before)
        alone = not any(c.heading.casefold() in headings.VOTER for c in roles.grid.columns)
        like_ids = column.cells in (["0", "1"], ["0"], ["1"]) and len(column.heading) > 1
        return like_ids and leads and alone
    if phrase(column.heading) == "ballot":
        return not looks_like_lists(column.values)
    return column.is_distinct or not headings.is_index(column.heading)


def _stands_beside_choices(roles: Roles, column: Column) -> bool:
    """With one row per choice, the ids 0 and 1 may come up again and again."""
    return any(
        headings.says_choices(other.heading)
        and (other not in roles.marks_only or column.position == 0)
        for other in roles.grid.columns
    )


def _keep_best_voter(roles: Roles) -> None:
    def rank(column: Column) -> tuple[int, bool]:
        found = -1 if column in roles.stated else headings.voter_rank(column.heading)
        return found or 0, not column.is_full

    voters = sorted(roles.all("voter"), key=rank)
    if len(voters) > 1 and rank(voters[0])[0] == rank(voters[1])[0] <= 0:
        raise at(roles.grid.header_line, "there are two voter columns; ignore one with --column")
    roles.role |= dict.fromkeys(voters[1:], "ignored")


def _has_candidate_columns(roles: Roles) -> bool:
    if roles.all("candidate"):
        return True
    if roles.all("choice", "choices"):
        return False
    undecided = [column for column in roles.open() if column.values]
    texts = [column for column in undecided if column not in roles.marks_only]
    if len(texts) < len(undecided) or not texts:
        return True
    # Marks among other values: more likely a mistyped mark than a candidate called "x".
    return not any(
        headings.says_choices(c.heading) or looks_like_lists(c.values) or not roles.has_marks(c)
        for c in texts
        if not is_weight(c)
    )
