"""Pabulib (.pb): the sections META, PROJECTS and VOTES, each a table with a header."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache

from checker.elections.election import Election
from checker.elections.formats.ballots import (
    BallotBox,
    cell_weight,
    require_count,
    require_top,
    top_note,
    top_of,
)
from checker.elections.formats.text import Row, at, filled, rows
from checker.elections.numbers import Weight, exact, quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

# The ballots of each vote_type, if they are not approvals.
KINDS = {
    "approval": None,
    "choose-1": None,
    "ordinal": "ranked (ordinal)",
    "cumulative": "cumulative",
    "scoring": "scoring",
}

_DELIMITER = re.compile(r'^[ "]*(?:key|project_id|voter_id)[ "]*([;,\t|])', re.I | re.M)


def parse(text: str, top: int | None) -> Election:
    table = rows(text, match[1] if (match := _DELIMITER.search(text)) else ";")
    _until("META", table)
    meta = _meta(_until("PROJECTS", table))
    projects = _projects(_until("VOTES", table))
    require_count("num_projects", meta.get("num_projects"), len(projects))
    header = next((row for row in table if filled(row[1])), None)
    if header is None:
        raise InputError("the VOTES section is empty")
    box = BallotBox()
    box.notes.append("costs and the budget are ignored: every project takes one seat")
    vote_type = _vote_type(meta, _columns(header), box)
    require_top(kind := KINDS[vote_type], top)
    if kind and top:
        box.notes.append(top_note(kind, top))
    _read_votes(header, table, _Votes(list(projects), vote_type, top), box)
    require_count("num_votes", meta.get("num_votes"), len(box.ballots))
    if not kind:
        _compare_tallies(projects, box)
    return box.election(list(projects), [each.get("name", "") for each in projects.values()])


class _Votes:
    """Turns the cells of a vote into a ballot."""

    def __init__(self, projects: list[str], vote_type: str, top: int | None) -> None:
        self.index = {project: candidate for candidate, project in enumerate(projects)}
        self.vote_type, self.top = vote_type, top
        self.has_points = vote_type in ("cumulative", "scoring")
        self.repeats = False

    def ballot(self, vote: str, points: str) -> Ballot:
        try:
            listed = [self.index[project] for project in filled(vote.split(","))]
        except KeyError as error:
            raise InputError(f"project {quoted(error.args[0])} is not in PROJECTS") from None
        approved = frozenset(listed)
        self.repeats |= len(approved) < len(listed)
        if self.top is None:
            if self.vote_type == "choose-1" and len(approved) > 1:
                raise InputError(f"vote_type is choose-1, but this vote has {len(approved)}")
            return approved
        tiers = _by_points(listed, points) if self.has_points else [[c] for c in listed]
        return top_of(tiers, self.top)


def _read_votes(header: Row, table: Iterator[Row], votes: _Votes, box: BallotBox) -> None:
    columns = _columns(header)
    for needed in ("vote", "points") if votes.has_points else ("vote",):
        if needed not in columns:
            raise at(header[0], f"the header of VOTES has no column {needed!r}")
    vote, voter, weight = columns["vote"], columns.get("voter_id"), columns.get("weight")
    points = columns["points"] if votes.has_points else None
    width = max(columns.values()) + 1
    ballot = lru_cache(1 << 16)(votes.ballot)  # Most votes repeat, and then share one object.
    for line, cells in table:
        try:
            if len(cells) != width or not cells[0].strip():
                if not filled(cells):
                    continue
                if len(cells) < width or filled(cells[width:]):
                    raise InputError(f"the header of VOTES has {width} cells, not {len(cells)}")
            box.add(
                f"line {line}" if voter is None else cells[voter].strip(),
                ballot(cells[vote], "" if points is None else cells[points]),
                1 if weight is None else cell_weight(cells[weight]),
            )
        except InputError as error:
            raise at(line, error) from None
    if votes.repeats:
        box.notes.append("a project that is repeated within a vote counts once")


def _by_points(listed: list[int], points: str) -> list[list[int]]:
    """The projects with positive points, in tiers from the most points down."""
    cells = filled(points.split(","))
    if len(cells) != len(listed):
        raise InputError(f"{len(listed)} projects, but {len(cells)} points")
    total: dict[int, Weight] = defaultdict(int)
    for project, cell in zip(listed, cells, strict=True):
        total[project] += -exact(cell[1:], "score") if cell[0] == "-" else exact(cell, "score")
    scores = sorted({score for score in total.values() if score > 0}, reverse=True)
    return [[project for project in total if total[project] == score] for score in scores]


def _until(section: str, table: Iterator[Row]) -> list[Row]:
    """The rows that hold something, up to the line that opens `section`."""
    before: list[Row] = []
    for row in table:
        if [cell.upper() for cell in filled(row[1])] == [section]:
            return before
        if filled(row[1]):
            before.append(row)
    raise InputError(f"there is no {section} section; expected META, PROJECTS, VOTES in that order")


def _columns(header: Row) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, cell in enumerate(header[1]):
        if (name := cell.strip().lower()) and columns.setdefault(name, position) != position:
            raise at(header[0], f"two columns are called {quoted(name)}")
    return columns


def _meta(section: list[Row]) -> dict[str, str]:
    meta: dict[str, str] = {}
    for line, cells in section:
        key, value = cells[0].strip().lower(), ";".join(filled(cells[1:]))
        if meta.setdefault(key, value) != value and key.startswith(("num_", "vote_type")):
            raise at(line, f"{key} is given twice")
    return meta


def _projects(section: list[Row]) -> dict[str, dict[str, str]]:
    if not section:
        raise InputError("the PROJECTS section is empty")
    if "project_id" not in (columns := _columns(section[0])):
        raise at(section[0][0], "the header of PROJECTS has no column 'project_id'")
    projects: dict[str, dict[str, str]] = {}
    for line, cells in section[1:]:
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
    tally: Counter[int] = Counter()
    for ballot, copies in Counter(box.ballots).items():
        for candidate in ballot:
            tally[candidate] += copies
    for candidate, (project, fields) in enumerate(projects.items()):
        stated = fields.get("votes", "")
        if stated.isdigit() and stated.lstrip("0") != str(tally[candidate]).lstrip("0"):
            box.notes.append(
                f"PROJECTS gives {quoted(project)} {stated} votes, but {tally[candidate]} rows "
                "of VOTES name it; the rows are what counts"
            )
            return
