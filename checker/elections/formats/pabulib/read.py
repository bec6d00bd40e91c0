"""From a Pabulib file to an election."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from checker.elections.election import Election
from checker.elections.formats.ballots import BallotBox, require_count, require_top
from checker.elections.formats.options import ReadOptions
from checker.elections.formats.pabulib.sections import Sections
from checker.elections.formats.pabulib.votes import KINDS, Votes
from checker.elections.formats.text import Row, at, filled
from checker.elections.formats.weights import read_weights
from checker.elections.numbers import quoted
from checker.errors import InputError

# pabutools repeats other columns in the header of PROJECTS, which does no harm.
_SINGLE_COLUMNS = ("project_id", "voter_id", "vote", "points", "weight")


def parse(text: str, options: ReadOptions) -> Election:
    options.allow_only("top", "decimal", *(("last_rank",) if options.top else ()))
    sections = Sections(text)
    sections.until("META")
    meta = _meta(sections.until("PROJECTS"))
    projects = _projects(sections.until("VOTES"), sections.delimiter)
    require_count("num_projects", meta.get("num_projects"), len(projects))
    if (header := next(sections.rest(), None)) is None:
        raise InputError("the VOTES section is empty")
    box = BallotBox()
    box.notes.append("costs and the budget are ignored: every project takes one seat")
    vote_type = _vote_type(meta, _columns(header), box)
    require_top(kind := KINDS[vote_type], options.top)
    votes = Votes(list(projects), vote_type, meta.get("default_score", ""), options)
    if weights := _read_votes(header, sections.rest(), votes, box):
        # The format prescribes semicolons, so they do not hint at a decimal comma.
        box.weights, notes = read_weights(
            list(weights.values()), list(weights), options.decimal, ","
        )
        box.notes += notes
    box.notes += votes.notes()
    require_count("num_votes", meta.get("num_votes"), len(box.ballots))
    if not kind:
        _compare_tallies(projects, box)
    return box.election(list(projects), [each.get("name", "") for each in projects.values()])


def _read_votes(header: Row, table: Iterator[Row], votes: Votes, box: BallotBox) -> dict[int, str]:
    """Fill the box, and return the cells of the weight column by line."""
    columns = _columns(header)
    for needed in ("vote", "points") if votes.has_points else ("vote",):
        if needed not in columns:
            raise at(header[0], f"the header of VOTES has no column {needed!r}")
    vote, voter, weight = columns["vote"], columns.get("voter_id"), columns.get("weight")
    points = columns["points"] if votes.has_points else None
    width = _width(header)
    ballot = lru_cache(1 << 16)(votes.ballot)  # Most votes repeat, and then share one object.
    weights = {}
    for line, cells in table:
        try:
            if len(cells) != width and (len(cells) < width or filled(cells[width:])):
                raise InputError(f"the header of VOTES has {width} cells, not {len(cells)}")
            box.add(
                f"line {line}" if voter is None else cells[voter].strip(),
                ballot(cells[vote], "" if points is None else cells[points]),
                1,
            )
        except InputError as error:
            raise at(line, error) from None
        if weight is not None:
            weights[line] = cells[weight]
    return weights


def _columns(header: Row) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, cell in enumerate(header[1]):
        name = cell.strip().lower()
        if columns.setdefault(name, position) != position and name in _SINGLE_COLUMNS:
            raise at(header[0], f"two columns are called {quoted(name)}")
    return columns


def _width(row: Row) -> int:
    """The number of cells, up to the last that holds something."""
    return max(position for position, cell in enumerate(row[1], 1) if cell.strip())


def _meta(section: list[Row]) -> dict[str, str]:
    meta: dict[str, str] = {}
    for line, cells in section:
        key, value = cells[0].strip().lower(), ";".join(filled(cells[1:]))
        if meta.setdefault(key, value) != value and key.startswith(
            ("num_", "vote_type", "default_")
        ):
            raise at(line, f"{key} is given twice")
    return meta


def _projects(section: list[Row], delimiter: str) -> dict[str, dict[str, str]]:
    if not section:
        raise InputError("the PROJECTS section is empty")
    if "project_id" not in (columns := _columns(section[0])):
        raise at(section[0][0], "the header of PROJECTS has no column 'project_id'")
    projects: dict[str, dict[str, str]] = {}
    width, title = _width(section[0]), columns.get("name")
    for line, cells in section[1:]:
        if title is not None and (surplus := _width((line, cells)) - width) > 0:
            parts = slice(title, title + surplus + 1)  # A title with unquoted delimiters.
            cells[parts] = [delimiter.join(cells[parts])]
        fields = {name: cells[i].strip() for name, i in columns.items() if i < len(cells)}
        if not (project := fields.get("project_id")):
            raise at(line, "the project has no id")
        if projects.setdefault(project, fields) is not fields:
            raise at(line, f"two projects have the id {quoted(project)}")
    return projects


def _vote_type(meta: dict[str, str], columns: dict[str, int], box: BallotBox) -> str:
    if not (vote_type := meta.get("vote_type", "").lower()):
        vote_type = "scoring" if "points" in columns else "approval"
        box.notes.append(f"META has no vote_type, so it was taken to be {vote_type}")
    if vote_type not in KINDS:
        raise InputError(f"vote_type {quoted(vote_type)} is not one of {', '.join(KINDS)}")
    return vote_type


def _compare_tallies(projects: dict[str, dict[str, str]], box: BallotBox) -> None:
    """Published tallies may count paper or repeated votes, so a difference is only reported."""
    if not any(fields.get("votes") for fields in projects.values()):
        return
    tally = Counter(chain.from_iterable(box.ballots))
    for candidate, (project, fields) in enumerate(projects.items()):
        stated = fields.get("votes", "")
        if stated.isdigit() and stated.lstrip("0") != str(tally[candidate]).lstrip("0"):
            box.notes.append(
                f"PROJECTS gives {quoted(project)} {stated} votes, but {tally[candidate]} rows "
                "of VOTES name it; the rows are what counts"
            )
            return
