"""From the cells of a Pabulib vote to a ballot."""

from contextlib import suppress

from checker.elections.formats.ballots import top_note, top_of
from checker.elections.formats.options import ReadOptions
from checker.elections.formats.text import filled
from checker.elections.formats.words import MISSING, plain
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


class Votes:
    def __init__(
        self, projects: list[str], vote_type: str, default_score: str, options: ReadOptions
    ) -> None:
        self.index = {project: candidate for candidate, project in enumerate(projects)}
        self.vote_type, self.top, self.last_rank = vote_type, options.top, options.last_rank
        self.has_points = vote_type in ("cumulative", "scoring")
        stated = self.has_points and default_score and plain(default_score) not in MISSING
        self.default = _score(default_score, "default_score") if stated else 0
        self.repeats = False

    def ballot(self, vote: str, points: str) -> Ballot:
        listed = self._projects(vote.split(","))
        approved = frozenset(listed)
        self.repeats |= len(approved) < len(listed)
        if self.top is None:
            if self.vote_type == "choose-1" and len(approved) > 1:
                raise InputError(f"vote_type is choose-1, but this vote has {len(approved)}")
            return approved
        tiers = self._by_points(listed, points) if self.has_points else [[c] for c in listed]
        if self.last_rank == "drop" and len(set().union(*tiers)) == len(self.index):
            tiers = tiers[:-1]
        return top_of(tiers, self.top)

    def notes(self) -> list[str]:
        notes = [top_note(kind, self.top)] if self.top and (kind := KINDS[self.vote_type]) else []
        if self.default > 0:
            notes.append(f"projects that a vote leaves out have the default_score {self.default}")
            if self.last_rank is None:
                notes[-1] += ", and are not approved where that is the bottom tie (--last-rank)"
        if self.repeats:
            notes.append("a project that is repeated within a vote counts once")
        return notes

    def _projects(self, ids: list[str]) -> list[int]:
        with suppress(KeyError):  # Few files have spaces or empty items to clear away.
            return list(map(self.index.__getitem__, ids))
        try:
            return list(map(self.index.__getitem__, filled(ids)))
        except KeyError as error:
            raise InputError(f"project {quoted(error.args[0])} is not in PROJECTS") from None

    def _by_points(self, listed: list[int], points: str) -> list[list[int]]:
        """The projects with positive points, in tiers from the most points down."""
        cells = filled(points.split(","))
        if len(cells) != len(listed):
            raise InputError(f"{len(listed)} projects, but {len(cells)} points")
        total: dict[int, Weight] = {}
        for project, cell in zip(listed, cells, strict=True):
            total[project] = total.get(project, 0) + _score(cell, "score")
        if self.default > 0:
            total = dict.fromkeys(self.index.values(), self.default) | total
        scores = sorted(set(total.values()), reverse=True)
        if self.last_rank is None and scores and scores[-1] == self.default:
            scores.pop()
        return [[c for c in total if total[c] == score] for score in scores if score > 0]


def _score(cell: str, what: str) -> Weight:
    return -exact(cell[1:], what) if cell[0] == "-" else exact(cell, what)
