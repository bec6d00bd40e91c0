"""What the readers share: collecting ballots, header counts, and cutting rankings short."""

from collections import Counter
from collections.abc import Iterable, Sequence

from checker.elections.election import Election
from checker.elections.formats.options import misplaced
from checker.elections.numbers import Weight, exact, quoted
from checker.elections.profile import Ballot, Profile
from checker.errors import InputError


class BallotBox:
    """The rows of a file, as they are read."""

    def __init__(self) -> None:
        self.ballots: list[Ballot] = []
        self.weights: list[Weight] = []
        self.voter_ids: list[str] = []
        self.notes: list[str] = []

    def add(self, voter_id: str, ballot: Ballot, weight: Weight) -> None:
        self.voter_ids.append(voter_id)
        self.ballots.append(ballot)
        self.weights.append(weight)

    def election(self, ids: Sequence[str], names: Sequence[str] | None = None) -> Election:
        if len(set(self.voter_ids)) < len(self.voter_ids):
            [(voter, count)] = Counter(self.voter_ids).most_common(1)
            self.notes.append(f"voter {quoted(voter)} has {count} rows, and each of them counts")
        profile = Profile(tuple(self.ballots), len(ids), tuple(self.weights))
        named = tuple(names) if names and any(names) else None
        return Election(profile, tuple(ids), named, tuple(self.voter_ids), notes=tuple(self.notes))


def whole(text: str, what: str) -> int:
    if (number := exact(text, what)).denominator != 1:
        raise InputError(f"{what} {quoted(text)} is not a whole number")
    return int(number)


def require_count(key: str, stated: str | None, *found: Weight) -> None:
    """Refuse a file whose header gives a count that is none of those found."""
    if stated and whole(stated, key) not in found:
        raise InputError(
            f"the header says {key} is {stated}, but the file has {found[0]}; "
            "if the file is complete, correct or delete that line"
        )


def require_top(kind: str | None, top: int | None) -> None:
    """`kind` names ballots that are not approvals. Those need `top`, and no others take it."""
    if kind and top is None:
        raise InputError(
            f"these are {kind} ballots, not approvals; "
            "--top N approves each voter's N best candidates"
        )
    if top is not None and not kind:
        raise misplaced("top")


def top_of(tiers: Iterable[Iterable[int]], top: int) -> Ballot:
    """The first `top` candidates of a ranking, with all who tie with the last of them."""
    approved: set[int] = set()
    for tier in tiers:
        if len(approved) >= top:
            break
        approved.update(tier)
    return frozenset(approved)


def top_note(kind: str, top: int) -> str:
    return f"{kind} ballots: each voter approves their top {top}, ties included"
