"""Refusals that name a doubtful column and the option that settles it."""

from checker.elections.formats.tables.grid import Column
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.text import at
from checker.elections.formats.weights import is_number
from checker.elections.numbers import quoted
from checker.errors import InputError


def doubt(column: Column, problem: str, *roles: str) -> InputError:
    options = " or ".join(column.option(role) for role in (*roles, "ignored"))
    return InputError(f"column {column} {problem}; say {options}")


def no_mark(roles: Roles, column: Column) -> InputError:
    value = roles.first_non_mark(column) or column.values[0]
    problem = f"{quoted(value)} under {column} is not an approval; "
    only_first = column.cells[0] == value and column.cells.count(value) == 1
    no_candidates = len(roles.marks_only) < 2
    if only_first and no_candidates and roles.has_marks(column) and not is_number(value):
        problem += f"if this line is the header, say --header {roles.grid.lines[0]}; else "
    if is_number(value):
        problem += "ranked or cumulative ballots are not read from tables; "
    return at(
        roles.grid.line_of(column, value),
        f"{problem}give this mark a meaning with --yes or --no, or the column a role, as in "
        + " or ".join(map(column.option, ("weight", "ignored")[not is_number(value) :])),
    )


def unnamed(roles: Roles, column: Column) -> InputError:
    value = column.values[0]
    return at(
        roles.grid.line_of(column, value),
        f"column {column} holds {quoted(value)}, but has no name; "
        f"if it is no part of the ballot, say {column.option('ignored')}",
    )


def require_a_usable_set(roles: Roles) -> None:
    line = roles.grid.header_line
    for role in ("weight", "mark"):
        if len(found := roles.all(role)) > 1:
            raise at(line, f"there are two {role} columns; say {found[1].option('ignored')}")
    if not roles.all("candidate", "choice", "choices"):
        raise at(line, "the header names no candidates; give the columns roles with --column")
    if roles.all("candidate") and roles.all("choice", "choices"):
        raise at(line, "a table has candidate columns or choices, not both (--column)")
    if roles.all("mark") and (len(roles.all("choice")) != 1 or roles.all("choices")):
        raise at(line, "a mark column needs exactly one column with the role choice (--column)")
    seen = set()
    for column in roles.all("candidate"):
        if not column.heading:
            raise at(line, f"column {column} is a candidate, but has no name")
        if column.heading in seen:
            is_mark = roles.marks.meaning(column.heading) is not None
            missing = "; is the header of candidate names missing?" if is_mark else ""
            raise at(line, f"two columns are called {column}{missing}")
        seen.add(column.heading)
