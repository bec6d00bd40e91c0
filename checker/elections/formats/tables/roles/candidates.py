"""Roles in a table with one column per candidate."""

from collections import Counter

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.choices import looks_like_lists
from checker.elections.formats.tables.grid import Column
from checker.elections.formats.tables.marks import styles
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.doubts import doubt, no_mark, unnamed
from checker.elections.formats.tables.roles.numbers import counts_rows, is_run, is_weight
from checker.elections.formats.weights import is_number
from checker.elections.formats.words import phrase
from checker.errors import InputError


def settle_beside_candidates(roles: Roles) -> None:
    _require_ids(roles)
    for column in roles.open():
        if column.heading and column in roles.marks_only and not _may_be_weight(roles, column):
            roles.role[column] = "candidate"
    candidates, undecided = roles.all("candidate"), roles.open()
    shared = Counter(value for column in undecided for value in column.values)
    for column in undecided:
        if not column.heading:
            raise unnamed(roles, column)
        if is_weight(column) or (column.is_full and all(map(is_number, column.values))):
            roles.role[column] = _role_of_numbers(roles, column, candidates)
        elif roles.has_marks(column) or any(shared[v] > 1 for v in column.values):
            raise no_mark(roles, column)
        else:
            roles.role[column] = _role_of_text(roles, column, candidates)


def _require_ids(roles: Roles) -> None:
    """'Voters' may head their ids, or how many of them cast each ballot."""
    voter = roles.one("voter")
    if voter and voter not in roles.stated and phrase(voter.heading) == "voters":
        if not all(map(str.isdecimal, voter.cells)):
            return
        if voter.repeats:
            raise doubt(voter, "repeats numbers, which may count the voters", "weight", "voter")
        if sorted(voter.cells, key=float) != voter.cells:
            roles.grid.notes.append(f"column {voter} holds ids (else {voter.option('weight')})")


def _may_be_weight(roles: Roles, column: Column) -> bool:
    """Whether a column of 0s and 1s may rather hold weights, or the rows' totals."""
    if not (column.is_full and styles(column.values) == {"numbers"}):
        return False
    if roles.is_among_candidates(column):
        return False
    if (words := phrase(column.heading)) == "total":
        others = roles.marks_only - {column, *roles.all("voter", "weight", "ignored")}
        return _sums_rows(roles, column, list(others))
    all_ones = is_weight(column) and column.values == ["1"] and len(words) > 1
    return (words in headings.WEIGHTS or all_ones) and not roles.all("weight")


def _role_of_numbers(roles: Roles, column: Column, candidates: list[Column]) -> str:
    words = phrase(column.heading)
    if column.position == 0 and candidates and counts_rows(column):
        return "ignored" if roles.all("voter") else "voter"
    sums_row = bool(candidates) and _sums_rows(roles, column, candidates)
    if not is_weight(column):
        if headings.says_numbering(column.heading) and column not in roles.marks_only:
            return "voter" if column.is_distinct and not roles.all("voter") else "ignored"
        if sums_row and (words in headings.TOTALS or len(column.cells) > 4):
            return "ignored"
        raise no_mark(roles, column)
    if words == "n" and is_run(column) and len(column.cells) > 2:
        raise doubt(column, "may number the rows", "voter", "weight")
    if "weight" in roles.stated.values():
        return "ignored"
    if sums_row and column.values != ["1"] and not words.endswith("weight"):
        raise doubt(column, "equals the number of approvals in each row", "weight")
    unsure = words not in headings.WEIGHTS or column.values != ["1"]
    if column in roles.marks_only and unsure:
        raise doubt(column, "holds only 0s and 1s", "weight", "candidate")
    if len(words) == 1 and column.position and all(len(c.heading) == 1 for c in candidates):
        raise no_mark(roles, column)  # The candidates are letters, and this is one of them.
    return "weight"


def _sums_rows(roles: Roles, column: Column, candidates: list[Column]) -> bool:
    rows = zip(column.cells, *(c.cells for c in candidates), strict=True)
    names = [candidate.heading for candidate in candidates]
    return all(
        total == str(sum(map(bool, map(roles.marks.meaning, cells, names))))
        for total, *cells in rows
    )


def _role_of_text(roles: Roles, column: Column, candidates: list[Column]) -> str:
    if headings.says_one_choice(column.heading) and column.position == 0:
        raise InputError(
            f"column {column} suggests one row per candidate; transpose the table, "
            f"or say {column.option('voter')}"
        )
    if headings.says_choices(column.heading) or looks_like_lists(column.values):
        raise doubt(column, "may list choices, but other columns hold marks", "choices")
    if all(map(is_number, column.values)):
        raise no_mark(roles, column)
    if candidates and all(roles.marks.meaning(c.heading) is not None for c in candidates):
        raise doubt(column, "has no marks; is the header of names missing? If not, it", "voter")
    if len(candidates) > 1:
        if column.position == 0 and column.is_distinct and len(column.cells) > 1:
            return "ignored" if roles.all("voter") else "voter"
        if len(column.values) > 2 or any(len(v.split()) > 3 for v in column.values):
            return "ignored"  # Too varied for marks.
    raise no_mark(roles, column)
