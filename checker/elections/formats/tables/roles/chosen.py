"""Roles in a table whose cells name the chosen candidates."""

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.choices import has_separator, looks_like_lists
from checker.elections.formats.tables.grid import Column
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.doubts import doubt, no_mark, unnamed
from checker.elections.formats.tables.roles.numbers import counts_rows, is_weight
from checker.elections.formats.weights import is_number
from checker.elections.formats.words import phrase
from checker.errors import InputError


def pair_choice_with_mark(roles: Roles) -> None:
    """One row per voter and candidate, perhaps with a mark that says yes or no."""
    voter, undecided = roles.one("voter"), roles.open()
    named = [c for c in undecided if headings.says_one_choice(c.heading) and c.values]
    named = named or _melted_names(roles)
    if len(named) == 1 and voter and not roles.all("choice", "choices", "candidate"):
        others = [c for c in undecided if c not in named and c.values]
        marked = [c for c in others if c in roles.marks_only]
        says_mark = any(phrase(c.heading) in headings.MARKS for c in marked)
        named_in_words = len(marked) == 1 and named[0] not in roles.marks_only
        if named_in_words or (voter.repeats and (len(marked) <= 1 or says_mark)):
            roles.role[named[0]] = "choice"
    if roles.all("choice") and not roles.all("mark"):
        named = [c for c in roles.open() if phrase(c.heading) in headings.MARKS]
        if len(named) == 1:
            roles.role[named[0]] = "mark"


def _melted_names(roles: Roles) -> list[Column]:
    """Under any heading, as melt and pivot_longer write it: each voter marks each name once."""
    voter, marked = roles.one("voter"), [c for c in roles.open() if c in roles.marks_only]
    if not (voter and voter.repeats and len(marked) == 1):
        return []
    if phrase(marked[0].heading) not in headings.MARKS:
        return []
    return [
        column
        for column in roles.grid.columns
        if column not in (voter, *marked, *roles.stated)
        and (column not in roles.role or phrase(column.heading) == "name")
        and column.repeats
        and _pairs(voter, column) == len(column.cells)
    ]


def _pairs(first: Column, second: Column) -> int:
    return len(set(zip(first.cells, second.cells, strict=True)))


def settle_beside_choices(roles: Roles) -> None:
    for column in roles.open():
        if not column.values:
            roles.role[column] = "ignored"
        elif is_weight(column) and _is_beside_choices(roles, column):
            roles.role[column] = "ignored" if "weight" in roles.stated.values() else "weight"
    if roles.open() and not roles.all("choice", "choices"):
        _find_single_answers(roles)
    if roles.open() and not roles.all("choice", "choices"):
        _find_choices(roles)
    for column in roles.open():
        before = roles.role.get(roles.grid.columns[column.position - 1])
        if not column.heading:
            if before != "choices":
                raise unnamed(roles, column)
            roles.role[column] = "choices"
        elif _may_be_mark(roles, column):
            raise doubt(column, "may hold marks, which --yes and --no would explain", "mark")
        elif _is_free_text(roles, column):
            roles.role[column] = "ignored"
        elif column in roles.marks_only and roles.all("choice"):
            raise doubt(column, "holds marks", "mark")
        elif all(map(is_number, column.values)):
            may_be = ("weight",) if roles.all("voter") else ("voter", "weight")
            raise doubt(column, "holds numbers (ranks and points are not read)", *may_be)
        else:
            raise doubt(column, "stands beside the choices", "voter", "choices")


def _is_beside_choices(roles: Roles, column: Column) -> bool:
    """'votes' may head a list of ids as well as a number of voters."""
    return len(roles.open()) > 1 or bool(roles.all("choice", "choices"))


def _find_single_answers(roles: Roles) -> None:
    """A survey may give each answer a column, and write the answer where it is ticked."""
    single = [c for c in roles.open() if len(c.values) == 1 and not is_number(c.values[0])]
    different = {column.values[0] for column in single}
    if len(different) == len(single) > 1 and sum(not c.is_full for c in single) > 1:
        spanned = range(single[0].position, single[-1].position + 1)
        if len(roles.open()) == len(single) or len(spanned) == len(single) > 2:
            roles.role |= dict.fromkeys(single, "choice")


def _may_be_mark(roles: Roles, column: Column) -> bool:
    """Its few values tell neither about the voter alone, nor about the choice alone."""
    voter, choice = roles.one("voter"), roles.one("choice")
    if not (voter and choice) or roles.all("mark") or column in roles.marks_only:
        return False
    few = 1 < len(column.values) <= 4 and column.repeats and not any(map(is_number, column.values))
    return few and all(_pairs(c, column) > len(c.values) for c in (voter, choice))


def _find_choices(roles: Roles) -> None:
    undecided = [column for column in roles.open() if column.heading]
    found = (
        [column for column in undecided if headings.says_choices(column.heading)]
        or [column for column in undecided if looks_like_lists(column.values)]
        or undecided
    )
    if not found:
        raise unnamed(roles, roles.open()[0])
    if len(found) == 2 and _may_be_ids(found[0]) and has_separator(found[1].values):
        found = found[1:]
    column = found[0]
    if len(found) > 1:
        raise _doubt_between(roles, column, found[1])
    if headings.says_ranks(column.heading):
        raise doubt(column, "may hold rankings, which are not read from tables", "choices")
    voter = roles.one("voter")
    if headings.says_one_choice(column.heading) and column.is_distinct and not voter:
        raise doubt(column, "names each candidate once, as a tally would", "choice")
    runs_on = any(not other.heading for other in roles.open())
    if has_separator(column.values) or runs_on or roles.has_lists:
        sure = runs_on or roles.has_lists or looks_like_lists(column.values)
        if voter and voter.repeats and not sure:
            raise doubt(column, "may hold lists, or one name per row", "choices", "choice")
        roles.role[column] = "choices"
    elif headings.says_choices(column.heading) or not column.is_distinct:
        roles.role[column] = "choice"
        pair_choice_with_mark(roles)
    else:
        raise doubt(column, "never repeats a value", "choices")
    first = roles.grid.columns[0]
    if not voter and first in roles.open() and first.is_distinct and not _is_numbers(roles, first):
        roles.role[first] = "voter"


def _doubt_between(roles: Roles, column: Column, other: Column) -> InputError:
    stem, other_stem = (c.heading.rstrip("0123456789") for c in (column, other))
    shared, voter = set(column.values) & set(other.values), roles.one("voter")
    if shared and not headings.says_choices(stem):
        return no_mark(roles, column)  # More likely candidates with unknown marks.
    if stem == other_stem:
        option = column.option("choices", f"{stem}*")
        return InputError(
            f"column {column} and the next may be ranks; if all approve, say {option}"
        )
    role = "choice" if voter and voter.repeats and not has_separator(column.values) else "choices"
    may_be = (role,) if voter else (role, "voter")
    return doubt(column, f"may hold the choices, as may {other}", *may_be)


def _may_be_ids(column: Column) -> bool:
    plain_ids = column.is_distinct and not has_separator(column.values)
    return column.position == 0 and plain_ids and not headings.says_choices(column.heading)


def _is_numbers(roles: Roles, column: Column) -> bool:
    return all(map(is_number, column.values)) and not counts_rows(column)


def _is_free_text(roles: Roles, column: Column) -> bool:
    """Beside the choices: neither more of them, nor the voters whose rows belong together."""
    chosen = roles.all("choice", "choices")
    if column in roles.marks_only:
        return not roles.all("choice")
    if _is_numbers(roles, column) or headings.says_choices(column.heading):
        return False
    if looks_like_lists(column.values) or set(column.values) & set(chosen[0].values):
        return False
    voter = roles.one("voter")
    return not roles.all("choice") or (voter is not None and voter.repeats)
