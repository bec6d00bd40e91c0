"""Rows below the header that are no ballots: more of the header, copies of it, and a footer."""

from itertools import zip_longest

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.marks import Marks
from checker.elections.formats.text import Row, filled

_SAMPLE = 50  # Rows that show what a column holds.


def without_furniture(
    names: list[str], body: list[Row], marks: Marks, notes: list[str]
) -> tuple[list[str], list[Row]]:
    """The headings, and the rows that are left. `body` has only rows that hold something."""
    if len(body) > 2 and all(cell.startswith('{"ImportId"') for cell in filled(body[1][1])):
        notes.append(f"the headings are those of line {body[0][0]}")  # As Qualtrics writes them.
        return body[0][1], body[2:]
    below = [cells for _, cells in body[1:_SAMPLE]]
    if below and (joined := _joined(names, body[0][1], below, marks)):
        notes.append(f"line {body[0][0]} continues the header")
        names, body = joined, body[1:]
    copies = {line for line, cells in body if cells == names}
    if copies and _is_no_ballot(names, body, marks):
        notes.append(f"line {min(copies)} repeats the header, and was skipped")
        body = [row for row in body if row[0] not in copies]
    if len(body) > 2 and _is_footer(body):
        notes.append(f"line {body[-1][0]} was taken for a footer and skipped")
        body = body[:-1]
    return names, body


def _joined(
    first: list[str], second: list[str], below: list[list[str]], marks: Marks
) -> list[str] | None:
    """Polls put times below dates, and surveys put answers below a question that spans them."""
    if second[0].strip() or not all(row[0].strip() for row in below):
        return None  # A voter's row would have a label, like the others.
    if len(filled(second)) < 2 or any(marks.meaning(cell) is not None for cell in filled(second)):
        return None
    pairs = [(a.strip(), b.strip()) for a, b in zip_longest(first, second, fillvalue="")]
    names, above, voted = [], "", 0
    for position, (upper, lower) in enumerate(pairs):
        above = upper or above
        cells = {row[position].strip() for row in below if position < len(row)} - {""}
        if lower and cells <= {lower}:
            names.append(lower)
        elif lower and all(marks.meaning(cell) is not None for cell in cells):
            names.append(f"{above} {lower}")
        else:
            names.append(upper or lower)
            continue
        voted += 1
    spans = any(lower and not upper for upper, lower in pairs)
    has_marks = any(marks.meaning(cell) for row in below for cell in row[1:])
    return names if 2 * voted > len(filled(second)) and (spans or has_marks) else None


def _is_no_ballot(names: list[str], body: list[Row], marks: Marks) -> bool:
    """Where a form writes the headings for yes, a copy of the header approves everyone."""
    if all(marks.meaning(name) is not None for name in names):
        return False
    if names[0].strip() and headings.voter_rank(names[0]) in (0, 1):
        return True
    others = (cells for _, cells in body[:_SAMPLE] if cells != names)
    return any(marks.meaning(cell) and cell not in names for cells in others for cell in cells)


def _is_footer(body: list[Row]) -> bool:
    """A sentence on its own, after a gap. A voter who approves nobody has no gap before them."""
    (first, _), (before, previous), (line, cells) = body[0], body[-2], body[-1]
    if line == before + 1 or before - first != len(body) - 2 or len(filled(cells)) > 1:
        return False
    return len(previous) > 2 and len(cells[0].split()) > max(2, len(previous[0].split()))
