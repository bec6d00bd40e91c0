"""Ballots from a table whose cells name the chosen candidates."""

from datetime import datetime
from itertools import chain
from unicodedata import normalize

from checker.elections.formats.options import ReadOptions
from checker.elections.formats.tables import choices, headings
from checker.elections.formats.tables.grid import Column, Grid
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.wide import approving_marks
from checker.elections.formats.text import at
from checker.elections.formats.words import listed, plain
from checker.elections.numbers import Weight, exact, quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

_NOBODY = listed("abstain, abstention, abstención, enthaltung, no answer, blank, (blank)")


def read_ballots(
    grid: Grid, roles: Roles, options: ReadOptions
) -> tuple[list[str], list[Ballot], list[str]]:
    """The candidates, those that each row names, and notes."""
    columns = roles.all("choice", "choices")
    listing = [c for c in columns if roles.role[c] == "choices"]
    cells = list(dict.fromkeys(value for column in listing for value in column.values))
    split, notes = choices.split_all(cells, options.separator, options.choices)
    named = {
        column: {v: split[v] if column in listing else choices.single(v) for v in column.values}
        for column in columns
    }
    notes += _clear_abstentions(list(named.values()), options.choices)
    found = dict.fromkeys(
        chain.from_iterable(x for lists in named.values() for x in lists.values())
    )
    if not options.choices:
        _refuse_rows_of_marks(columns[0], named[columns[0]])
    if not (listing or options.choices or columns[0] in roles.stated):
        voter = roles.one("voter")
        plural = headings.says_several(columns[0].heading) and not (voter and voter.repeats)
        choices.require_split(set(found), plural)
    spelling: dict[str, str] = {}
    for name in dict.fromkeys((*options.choices, *found)):
        spelling.setdefault(_same(name), name)
    if other := next((name for name in found if spelling[_same(name)] != name), None):
        notes.append(
            f"spellings such as {quoted(other)} and {quoted(spelling[_same(other)])} are one choice"
        )
    ids = sorted(
        spelling.values(), key=lambda name: (len(name), name) if name.isdigit() else (100, name)
    )
    index = {_same(name): candidate for candidate, name in enumerate(ids)}
    heading = choices.split_all([columns[0].heading], options.separator or ",", ())[0]
    if all(_same(name) in index for name in heading[columns[0].heading] or [""]):
        raise at(grid.header_line, "this line holds choices; add a header above it")
    ballots: list[Ballot] = [frozenset()] * len(grid.lines)
    number = {name: index[_same(name)] for name in found}.__getitem__
    for column, lists in named.items():
        sets = {cell: frozenset(map(number, names)) for cell, names in lists.items()}
        ballots = [
            (ballot | sets[cell] if ballot else sets[cell]) if cell else ballot
            for ballot, cell in zip(ballots, column.cells, strict=True)
        ]
    notes.append(f"the {len(ids)} candidates are those that the rows name (--choice adds others)")
    return ids, ballots, notes


def _refuse_rows_of_marks(column: Column, lists: dict[str, list[str]]) -> None:
    """A cell such as [1, 0, 0] or 010 does not name the candidates 0 and 1."""
    rows = [x[0] if len(x) == 1 else x for x in lists.values() if x]
    if all(mark.lower() in ("0", "1", "-1", "true", "false") for row in rows for mark in row):
        repeats = any(len(set(row)) < len(row) for row in rows)
        if repeats and len(set(map(len, rows))) == 1:
            raise InputError(
                f"column {column} holds rows of 0s and 1s; give each candidate a column, "
                "or name the candidates with --choice"
            )


def _clear_abstentions(named: list[dict[str, list[str]]], declared: tuple[str, ...]) -> list[str]:
    """A cell that says only 'Abstain' is an empty ballot."""
    said = [
        (lists, cell)
        for lists in named
        for cell, names in lists.items()
        if len(names) == 1 and plain(names[0]) in _NOBODY and names[0] not in declared
    ]
    for lists, cell in said:
        lists[cell] = []
    return [f"{quoted(said[0][1])} approves nobody (--choice makes it a candidate)"] if said else []


def join_rows(
    grid: Grid, roles: Roles, chosen: list[Ballot], weights: list[Weight]
) -> tuple[list[str], list[Ballot], list[Weight], list[str]]:
    """From one row per voter and choice to the voters' ids, ballots and weights, and notes."""
    voter, mark = roles.one("voter"), roles.one("mark")
    notes: list[str] = []
    names = voter.cells if voter else [""] * len(chosen)
    # A sheet may name a voter only on the first of their rows. A poll may be anonymous.
    per_approval = headings.says_one_choice(roles.all("choice")[0].heading)
    if voter and not voter.is_full and (voter.repeats or per_approval):
        raise at(grid.line_of(voter, ""), "the voter is missing, so this choice has no ballot")
    voters = [name or f"line {line}" for name, line in zip(names, grid.lines, strict=True)]
    says_yes = [True] * len(voters)
    if mark:
        [approving], notes = approving_marks(grid, [mark], roles.marks)
        says_yes = [cell in approving for cell in mark.cells]
    weight_of: dict[str, Weight] = {}
    answers: dict[tuple[str, Ballot], list[int]] = {}
    for row, (name, weight) in enumerate(zip(voters, weights, strict=True)):
        if weight_of.setdefault(name, weight) != weight:
            raise at(grid.lines[row], f"voter {quoted(name)} has another weight on an earlier row")
        answers.setdefault((name, chosen[row]), []).append(row)
    approved: dict[str, set[int]] = {name: set() for name in weight_of}
    changed = 0
    for (name, choice), rows in answers.items():
        row = rows[0]
        if any(says_yes[other] != says_yes[row] for other in rows):
            row, changed = _latest(grid, rows, name), changed + 1
        if says_yes[row]:
            approved[name] |= choice
    if len(approved) < len(voters):
        notes.append(
            f"the {len(voters)} rows were joined into the ballots of {len(approved)} voters"
        )
    if not voter and len(roles.all("choice")) == 1:
        notes.append("no column names the voters, so each row is a ballot (--column)")
    if changed:
        notes.append(f"where a voter changed a mark ({changed} times), the latest counts")
    return list(approved), list(map(frozenset, approved.values())), list(weight_of.values()), notes


def _same(name: str) -> str:
    """Single letters in two cases are more likely two candidates."""
    return normalize("NFKC", name).casefold().rstrip(".") if len(name) > 1 else name


def _latest(grid: Grid, rows: list[int], voter: str) -> int:
    for column in grid.columns:
        if headings.says_time(column.heading) and (times := _times(column, rows)):
            latest = [row for row, time in zip(rows, times, strict=True) if time == max(times)]
            return latest[-1]
    raise at(
        grid.lines[rows[-1]],
        f"voter {quoted(voter)} marks this choice differently on line {grid.lines[rows[0]]}, "
        "and no timestamp says which counts",
    )


def _times(column: Column, rows: list[int]) -> list[float] | None:
    cells = [column.cells[row] for row in rows]
    try:
        if all(cell.replace(".", "", 1).isdigit() for cell in cells):
            return [float(exact(cell)) for cell in cells]
        return [datetime.fromisoformat(cell).timestamp() for cell in cells]
    except (ValueError, OverflowError, OSError):
        return None
