"""The .dat file in which PrefLib keeps the stakes of Polkadot's and Kusama's voters.

Each of its lines is a preference, a colon, and one stake for every voter who cast it.
"""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from checker.elections.formats.ballots import BallotBox
from checker.elections.formats.preflib.syntax import Header, Line, split
from checker.elections.formats.text import at, filled, read_text
from checker.elections.numbers import Weight, exact, quoted, require_small_denominator, simplest
from checker.elections.profile import Ballot
from checker.errors import InputError

_HEADS = "--stakes none counts every voter as 1"
_STAKE_LINE = re.compile(r"(?:\d+|\{.*\})[^:]*: *\d[\d.,eE+ ]*")


def named_files(header: Header, election: Path) -> list[Path]:
    """The .dat files that the header names. A header cannot point outside the file's folder."""
    listed = filled(re.split(r"[,;]|(?i:(?<=\.dat)) ", header.get("RELATED FILES")))
    names = (re.split(r"[/\\]", name)[-1] for name in listed)
    files = [election.with_name(name) for name in names if name.lower().endswith(".dat")]
    renamed = election.with_suffix(".dat")
    if len(files) == 1 and not os.path.isfile(files[0]) and os.path.isfile(renamed):
        return [renamed]
    return files


def find(files: list[Path], expected: bool, notes: list[str]) -> Path | None:
    """The one that holds stakes. Unless stakes are `expected`, a .dat may hold other data."""
    found = []
    for file in files:
        if not os.path.isfile(file):
            missing = f"the header names {quoted(file.name)}, which is missing"
            if expected:
                raise InputError(
                    f"{missing} and should hold the voters' stakes; "
                    f"put it beside this file or give --stakes FILE, or {_HEADS}"
                )
            notes.append(f"{missing}; if it holds the voters' stakes, they are not counted")
        elif (expected and len(files) == 1) or _holds_stakes(file):
            found.append(file)
        else:
            notes.append(f"{quoted(file.name)} holds no stakes, so every voter counts as 1")
    if len(found) > 1:
        raise InputError("the header names several files of stakes; choose one with --stakes FILE")
    return found[0] if found else None


def unnamed_note(election: Path) -> list[str]:
    """A note on stakes that lie beside the election although its header does not name them."""
    file = election.with_suffix(".dat")
    if file == election or not (os.path.isfile(file) and _holds_stakes(file)):
        return []
    return [f"the header does not name {quoted(file.name)}, so its stakes are not used (--stakes)"]


def apply(file: Path, box: BallotBox, ballot_of: Callable[[str], Ballot]) -> None:
    """Replace each line's number of voters by the sum of their stakes."""
    try:
        stakes = _stakes(split(read_text(file)[0])[1], ballot_of)
        _require_one_each(stakes, box)
    except InputError as error:
        raise InputError(f"the stakes in {quoted(file.name)}: {error} ({_HEADS})") from None
    unused = {ballot: iter(amounts) for ballot, amounts in stakes.items()}
    box.weights = [
        simplest(sum(islice(unused.get(ballot, ()), int(voters))))
        for ballot, voters in zip(box.ballots, box.weights, strict=True)
    ]
    box.notes.append(f"voters are weighted by their stakes in {quoted(file.name)} (--stakes)")


def _holds_stakes(file: Path) -> bool:
    try:
        header, lines = split(read_text(file)[0])
    except InputError:
        return False
    said = re.search(
        r"(?i)\b(weights|stakes)\b", f"{header.get('TITLE')} {header.get('DESCRIPTION')}"
    )
    return bool(said) or any(_STAKE_LINE.fullmatch(line[:200]) for _, line in lines[:10])


def _stakes(lines: list[Line], ballot_of: Callable[[str], Ballot]) -> dict[Ballot, list[Weight]]:
    stakes: dict[Ballot, list[Weight]] = defaultdict(list)
    for number, line in lines:
        try:
            preference, colon, amounts = line.partition(":")
            if not colon:
                raise InputError(f"expected 'preference: stakes', not {quoted(line)}")
            stakes[ballot_of(preference)] += [exact(x, "stake") for x in filled(amounts.split(","))]
        except InputError as error:
            raise at(number, error) from None
    require_small_denominator(stake for amounts in stakes.values() for stake in amounts)
    return stakes


def _require_one_each(stakes: dict[Ballot, list[Weight]], box: BallotBox) -> None:
    voters: Counter[Ballot] = Counter()
    for ballot, count in zip(box.ballots, box.weights, strict=True):
        voters[ballot] += int(count)
    for ballot, where in zip(box.ballots, box.voter_ids, strict=True):
        if (given := len(stakes.get(ballot, ()))) != voters[ballot]:
            raise InputError(
                f"the ballot on {where} of the election has {voters[ballot]} voters, "
                f"but {given} stakes"
            )
    if any(amounts and ballot not in voters for ballot, amounts in stakes.items()):
        raise InputError("some are for a ballot that nobody cast")
