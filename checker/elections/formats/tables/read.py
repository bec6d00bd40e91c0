"""From the rows of a table to an election."""

from collections.abc import Iterable

from checker.elections.election import Election
from checker.elections.formats.ballots import BallotBox
from checker.elections.formats.options import ReadOptions
from checker.elections.formats.tables import delimited, headings, lists, wide, xlsx
from checker.elections.formats.tables.grid import Column, Grid, arrange
from checker.elections.formats.tables.marks import Marks, option
from checker.elections.formats.tables.roles.assignment import Roles
from checker.elections.formats.tables.roles.infer import infer_roles
from checker.elections.formats.text import Row, at, filled
from checker.elections.formats.weights import read_weights
from checker.elections.formats.words import phrase
from checker.elections.numbers import Weight, quoted
from checker.errors import InputError

_OPTIONS = ("columns", "yes", "no", "choices", "separator", "header", "decimal")


def parse_text(text: str, options: ReadOptions) -> Election:
    options.allow_only(*_OPTIONS)
    delimiter = delimited.delimiter_of(text)
    return _election(delimited.checked_rows(text, delimiter), delimiter, options)


def parse_workbook(data: bytes, options: ReadOptions) -> Election:
    options.allow_only("sheet", *_OPTIONS)
    return _election(xlsx.read_rows(data, options.sheet), ",", options)


def _election(table: Iterable[Row], delimiter: str, options: ReadOptions) -> Election:
    marks = Marks(options.yes, options.no)
    grid = arrange(table, marks, options.header)
    roles = infer_roles(grid, marks, options)
    box = BallotBox()
    box.notes += grid.notes + roles.notes()
    _require_whole_rows(grid, roles, box)
    box.voter_ids = _voter_ids(grid, roles.one("voter"))
    box.weights = [1] * len(grid.lines)
    if column := roles.one("weight"):
        box.weights, notes = read_weights(column.cells, grid.lines, options.decimal, delimiter)
        box.notes += notes
    if candidates := roles.all("candidate"):
        if options.separator or options.choices:
            raise InputError("--separator and --choice are for a column with the role choices")
        ids = [column.heading for column in candidates]
        box.ballots, notes = wide.read_ballots(grid, candidates, marks)
    else:
        ids, box.ballots, notes = lists.read_ballots(grid, roles, options)
        if not roles.all("choices"):
            box.notes += notes
            box.voter_ids, box.ballots, box.weights, notes = lists.join_rows(
                grid, roles, box.ballots, box.weights
            )
    box.notes += notes
    if grid.totals:
        _skip_totals(grid.totals, candidates, box)
    _settle_empty_rows(grid, roles, box)
    return box.election(ids, list(map(option, ids)) if candidates else None)


def _voter_ids(grid: Grid, voter: Column | None) -> list[str]:
    if voter is None:
        return [f"line {line}" for line in grid.lines]
    for name in voter.values:
        if name.casefold().rstrip(":") in ("total", "totals", "sum"):
            problem = f"{quoted(name)} looks like a row of totals, not a voter; delete it"
            raise at(grid.line_of(voter, name), problem)
    return [name or f"line {line}" for name, line in zip(voter.cells, grid.lines, strict=True)]


def _writes_no(roles: Roles) -> bool:
    return any(
        not roles.marks.meaning(value, column.heading)
        for column in roles.all("candidate", "mark")
        for value in column.values
    )


def _require_whole_rows(grid: Grid, roles: Roles, box: BallotBox) -> None:
    used = [c for c in grid.columns if c.heading and roles.role[c] != "ignored"]
    width = 1 + max((column.position for column in used), default=0)
    short = (line for line, size in zip(grid.lines, grid.lengths, strict=True) if size < width)
    if line := next(short, None):
        problem = f"line {line} has fewer than the header's {width} cells"
        if _writes_no(roles):  # Such a file has no reason to leave cells out.
            raise InputError(f"{problem}; is the file cut short, or is this line no ballot?")
        box.notes.append(f"{problem}; missing cells count as empty")


def _skip_totals(totals: Row, candidates: list[Column], box: BallotBox) -> None:
    """Only the right sums prove that the row is no voter's."""
    line, cells = totals
    if not (candidates and _adds_up(dict(enumerate(map(str.strip, cells))), candidates, box)):
        label = quoted(next(cell for cell in filled(cells) if phrase(cell) in headings.TOTALS))
        raise at(line, f"{label} looks like a row of totals, but they do not add up; delete it")
    box.notes.append(f"line {line} holds the columns' totals, and was skipped")


def _adds_up(cells: dict[int, str], candidates: list[Column], box: BallotBox) -> bool:
    """By heads or by weight. Polls write 3:1:2 for yes, maybe and no."""
    stated = [cells.get(column.position, "").partition(":")[0] or "0" for column in candidates]
    for weights in ([1] * len(box.ballots), box.weights):
        sums: list[Weight] = [0] * len(candidates)
        for ballot, weight in zip(box.ballots, weights, strict=True):
            for candidate in ballot:
                sums[candidate] += weight
        if all(map(_is_sum, stated, sums)):
            return True
    return False


def _is_sum(cell: str, total: Weight) -> bool:
    try:
        return read_weights([cell], [0], None, ",")[0] == [total]
    except InputError:
        return False


def _settle_empty_rows(grid: Grid, roles: Roles, box: BallotBox) -> None:
    """A row of bare delimiters is an empty ballot, unless every real row writes something."""
    labelled = roles.all("voter", "weight") or any(
        c.values and c.is_full for c in roles.all("ignored")
    )
    writes_zeros = _writes_no(roles) and all(c.is_full for c in roles.all("candidate"))
    if grid.blank and not (labelled or writes_zeros):
        box.notes.append(
            f"blank lines ({len(grid.blank)}, from line {grid.blank[0]}) were skipped; "
            "write 0s, or a dash, for a voter who approves nobody"
        )
    if not grid.bare or labelled:
        return
    where = f"rows with only empty cells ({len(grid.bare)}, from line {grid.bare[0]})"
    if writes_zeros:
        box.notes.append(f"{where} were skipped; write 0s for a voter who approves nobody")
        return
    box.notes.append(f"{where} count as voters who approve nobody; delete any that are not")
    for line in grid.bare:
        box.add(f"line {line}", frozenset(), 1)
