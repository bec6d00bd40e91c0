"""Columns of numbers: weights, or a count of the rows."""

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.grid import Column
from checker.elections.formats.weights import is_number
from checker.elections.formats.words import phrase


def is_weight(column: Column) -> bool:
    """Under a clear heading, a cell that is no number is a fault for the weights to report."""
    if headings.says_weight(column.heading):
        return any(map(is_number, column.values))
    suggested = phrase(column.heading) in headings.MAYBE_WEIGHTS
    return suggested and column.is_full and all(map(is_number, column.values))


def counts_rows(column: Column) -> bool:
    """1, 2, 3 could be weights, unless the heading or a longer run says otherwise."""
    enough = 1 if phrase(column.heading) in headings.COUNTERS else 3 + 2 * (column.cells[0] == "1")
    return is_run(column) and len(column.cells) >= enough and not is_weight(column)


def is_run(column: Column) -> bool:
    start = int(column.cells[0] == "1")
    return all(cell == str(number) for number, cell in enumerate(column.cells, start))
