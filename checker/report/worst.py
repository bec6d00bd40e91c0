"""The worst case of each of the paper's learners, replayed and verified before it is shown."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from checker.attack import expected_rejections
from checker.attack.run import attack
from checker.attack.table import CASES, TABLE, read_table
from checker.elections.numbers import exact, simplest
from checker.elections.read import read_election
from checker.errors import InputError
from checker.game import Problem
from checker.game.problem import Value
from checker.play.guarantees import Guarantee, guarantee
from checker.play.learners import Branching, RandomDeletion
from checker.play.referee import replay
from checker.rules import FEEDBACKS, HARE
from checker.verify import Invalid, Unreadable, check_worst_case, read_certificate
from checker.verify.worst_case import LOWER, UPPER

QUICK = tuple(
    case for case in CASES if case.n == case.k <= (2 if case.learner == Branching.name else 3)
)
QUICK_SECONDS = 3.0


@dataclass(frozen=True)
class WorstCase:
    learner: str
    problem: Problem  # The game whose value the best learner would achieve.
    n: int
    m: int
    rejections: Value
    scope: str

    @property
    def expected(self) -> bool:
        return self.learner == RandomDeletion.name

    @property
    def guarantee(self) -> Guarantee:
        found = guarantee(self.learner, self.problem.axiom, self.problem.k)
        assert found, "only the paper's learners get here"
        return found


def _case(row: dict[str, Any], rejections: Value) -> WorstCase:
    scope = "most found"
    if row["optimal"]:
        scope = f"worst case for {'every' if row['every_m'] else 'this'} m, no certificate"
    if row.get("certificates"):
        full = FEEDBACKS[row["feedback"]].shows_group
        scope = "certified for " + ("every m" if full else "all n and m")
        scope += ", as recorded" * bool(row["depends_on"])
    randomized = row["learner"] == RandomDeletion.name
    problem = Problem(row["axiom"], row["feedback"], row["k"], randomized=randomized)
    return WorstCase(row["learner"], problem, row["n"], row["m"], simplest(rejections), scope)


def table_root(folders: Iterable[Path]) -> Path | None:
    """The checkout whose reports/certificates is among the folders, if it has the table."""
    roots = (folder / ".." / ".." for folder in folders)
    return next((r.resolve() for r in roots if (r / TABLE).is_file()), None)


def replayed(root: Path) -> list[WorstCase]:
    """The rows of a checkout's table. Each instance must cost the learner what its row says."""
    try:
        return [_replayed(root, row) for row in read_table(root)]
    except (KeyError, TypeError, IndexError) as error:
        raise InputError(f"{root / TABLE} has a malformed row") from error


def _replayed(root: Path, row: dict[str, Any]) -> WorstCase:
    # This also keeps a file from naming a module:Class for us to import.
    if not guarantee(row["learner"], row["axiom"], 1):
        raise InputError(f"{root / TABLE} has a learner that is not the paper's")
    election = read_election(root / row["instance"])
    profile, play = election.profile, election.transcripts[0]
    rejections: Value
    if row["learner"] == RandomDeletion.name:
        rejections = expected_rejections(profile, play.k, play.axiom)
    else:
        rejections = replay(profile, play, row["learner"]).rejections
    found = rejections, play.axiom, play.feedback, play.k, profile.n, profile.m
    stated = exact(row["rejections"]), *(row[key] for key in ("axiom", "feedback", "k", "n", "m"))
    if found != stated:
        raise InputError(f"{row['instance']} does not give its row of {root / TABLE}")
    if row.get("certificates"):
        _require_certified(root, row)
    return _case(row, rejections)


def _require_certified(root: Path, row: dict[str, Any]) -> None:
    try:
        lower, upper = (check_worst_case(read_certificate(root / p)) for p in row["certificates"])
    except (Invalid, Unreadable, ValueError) as error:
        raise InputError(f"a certificate that {root / TABLE} names is refused: {error}") from error
    stated = *(row[key] for key in ("learner", "axiom", "feedback", "k", "rejections")), HARE
    claimed = {(c.learner, c.axiom, c.feedback, c.k, c.value, c.quota) for c in (lower, upper)}
    n = row["n"] if FEEDBACKS[row["feedback"]].shows_group else None
    same_n = upper.n == n and n in (None, lower.n)
    if claimed != {stated} or (lower.bound, upper.bound) != (LOWER, UPPER) or not same_n:
        raise InputError(f"{row['certificates'][-1]} does not prove its row of {root / TABLE}")


def attacked() -> list[WorstCase]:
    """The cases that take a moment each. The attack has the referee replay what it finds."""
    cases = []
    for case in QUICK:
        result = attack(case.learner, case.k, case.axiom, case.n, time_limit=QUICK_SECONDS)
        if result.interrupted:
            raise KeyboardInterrupt
        found = {"feedback": result.transcript.feedback, "m": result.m}
        found |= {"optimal": result.optimal, "every_m": result.every_m}
        cases.append(_case(case._asdict() | found, result.rejections))
    return cases
