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
from checker.elections.formats.words import phrase
from checker.elections.numbers import Weight, exact, quoted
from checker.elections.profile import Ballot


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
    found = dict.fromkeys(
        chain.from_iterable(x for lists in named.values() for x in lists.values())
    )
    if not (listing or options.choices or columns[0] in roles.stated):
        choices.require_split(set(found))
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
    if changed:
        notes.append(f"where a voter changed a mark ({changed} times), the latest counts")
    return list(approved), list(map(frozenset, approved.values())), list(weight_of.values()), notes


def _same(name: str) -> str:
    """Single letters in two cases are more likely two candidates."""
    return normalize("NFKC", name).casefold().rstrip(".") if len(name) > 1 else name


def _latest(grid: Grid, rows: list[int], voter: str) -> int:
    for column in grid.columns:
        if phrase(column.heading) in headings.TIMES and (times := _times(column, rows)):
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
