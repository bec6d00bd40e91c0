"""An election and its plays as voter-by-candidate pictures, one for each round."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from checker.elections.axioms import Violation
from checker.elections.election import Election
from checker.elections.profile import Committee, weight_of
from checker.elections.read import read_election
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED, Transcript
from checker.errors import InputError
from checker.play.referee import replay
from checker.report.notation import feedback_name

MAX_K, MAX_ROWS, MAX_ROUNDS, MAX_PLAYS, ALL_COLUMNS = 40, 16, 40, 10, 12
_ENDINGS = {
    ACCEPTED: "then accepted",
    OVERFLOW: "then the learner has no committee left to propose",
    UNFINISHED: "then the play stops",
}


class Column(NamedTuple):
    name: str
    role: str  # "member", "returned" or "".


class Row(NamedTuple):
    label: str
    approves: list[bool]
    seats: int | None
    witness: bool


@dataclass(frozen=True)
class Picture:
    title: str
    columns: list[Column]
    rows: list[Row]
    caption: str


class Play(NamedTuple):
    summary: str
    pictures: list[Picture]


class Drawing(NamedTuple):
    title: str
    description: str
    plays: list[Play]


def picture(
    election: Election,
    candidates: Sequence[int],
    title: str = "",
    committee: Committee | None = None,
    violation: Violation | None = None,
) -> Picture:
    roles = dict.fromkeys(committee or (), "member")
    if violation:
        roles[violation.candidate] = "returned"
    columns = [Column(election.name_of(c), roles.get(c, "")) for c in candidates]
    witnesses = violation.voters if violation else frozenset()
    blocs = _blocs(election, frozenset(candidates), witnesses)
    rows = []
    for bloc in blocs[:MAX_ROWS]:
        ballot = election.profile.ballots[bloc[0]]
        seats = None if committee is None else len(ballot & committee)
        approves = [candidate in ballot for candidate in candidates]
        rows.append(Row(_label(election, bloc), approves, seats, bloc[0] in witnesses))
    caption = _caption(election, committee, violation)
    if hidden := sum(map(len, blocs[MAX_ROWS:])):
        caption += f" Another {hidden:,} ballots are not drawn."
    return Picture(title, columns, rows, caption.strip())


def _blocs(election: Election, shown: Committee, witnesses: frozenset[int]) -> list[list[int]]:
    """A row for each voter, or, if there are many, for those who look alike, witnesses first."""
    ballots = election.profile.ballots
    if len(ballots) <= MAX_ROWS:
        return [[voter] for voter in range(len(ballots))]
    alike = defaultdict(list)
    for voter, ballot in enumerate(ballots):
        alike[ballot & shown, voter in witnesses].append(voter)
    weights = election.profile
    return sorted(alike.values(), key=lambda b: (b[0] not in witnesses, -weight_of(weights, b)))


def _label(election: Election, bloc: list[int]) -> str:
    name = f"{len(bloc):,} ballots"
    if len(bloc) == 1:
        name = election.voter_ids[bloc[0]] if election.voter_ids else f"voter {bloc[0]}"
    weight = weight_of(election.profile, bloc)
    return name if weight == len(bloc) else f"{name}, weight {weight}"


def _caption(election: Election, committee: Committee | None, violation: Violation | None) -> str:
    if violation is None:
        return "" if committee is None else "No group can object."
    weight, level = weight_of(election.profile, violation.voters), violation.level
    earned = "a seat and has none" if level == 1 else f"{level} seats and is short of them"
    name = election.name_of(violation.candidate)
    group = f"A group of {weight} out of {election.profile.n}"
    return f"{group} wants candidate {name}. It earns {earned}."


def _play(election: Election, transcript: Transcript) -> Play:
    steps: list[tuple[str, Committee, Violation | None]]
    steps = [
        (f"Round {number}: rejected", rejected.committee, rejected.violation)
        for number, rejected in enumerate(transcript.rounds, 1)
    ]
    if transcript.accepted is not None:
        steps.append((f"Round {len(steps) + 1}: accepted", transcript.accepted, None))
    summary = (
        f"{transcript.axiom.upper()}, {feedback_name(transcript.feedback)}, k = {transcript.k}"
        + (f", learner {transcript.learner}" if transcript.learner else "")
        + f": {transcript.rejections} rejected, {_ENDINGS[transcript.outcome]}."
        + f" The first {MAX_ROUNDS} rounds are drawn." * (len(steps) > MAX_ROUNDS)
    )
    steps = steps[:MAX_ROUNDS]
    involved = [members | ({reply.candidate} if reply else set()) for _, members, reply in steps]
    everyone = frozenset().union(*involved)
    pictures = [
        picture(election, sorted(everyone if len(everyone) <= ALL_COLUMNS else own), *step)
        for step, own in zip(steps, involved, strict=True)
    ]
    return Play(summary, pictures)


def draw(election: Election, title: str) -> Drawing:
    """The referee first checks every answer. An election without a play shows its ballots."""
    profile, transcripts = election.profile, election.transcripts
    if len(transcripts) > MAX_PLAYS:
        raise InputError(f"it holds {len(transcripts)} plays, past the limit of {MAX_PLAYS}")
    if any(transcript.k > MAX_K for transcript in transcripts):
        raise InputError(f"a play is past the picture's limit of k ≤ {MAX_K}")
    plays = [_play(election, replay(profile, transcript)) for transcript in transcripts]
    if not plays:
        shown = range(min(profile.m, MAX_K))
        summary = f"The ballots on {len(shown)} of {profile.m} candidates. The file holds no play."
        plays = [Play(summary, [picture(election, shown)])]
    return Drawing(title, election.description, plays)


def draw_file(path: Path) -> Drawing:
    election = read_election(path)
    try:
        return draw(election, path.name)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
