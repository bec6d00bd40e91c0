"""Elections from Python values: lists of sets, or an abcvoting profile."""

from collections.abc import Iterable, Set
from typing import Any

from checker.elections.election import Election
from checker.elections.numbers import quoted
from checker.elections.profile import Profile
from checker.errors import InputError


def from_abcvoting(profile: Any) -> Election:
    """abcvoting is no dependency: anything with its Profile's attributes will do."""
    voters = list(profile)
    ballots, weights = [v.approved for v in voters], [v.weight for v in voters]
    names = tuple(map(str, profile.cand_names))[: profile.num_cand]
    return Election(Profile.of(ballots, profile.num_cand, weights), names=names)


def from_ballots(
    ballots: Any,
    weights: Iterable[object] | None = None,
    m: int | None = None,
    candidates: Iterable[str] | None = None,
    least_m: int = 0,
) -> Election:
    """From ballots of numbers below m, or of names among `candidates`.

    Both default to what the ballots mention, with m raised to `least_m`.
    """
    given = _listed(ballots, "the ballots")
    rows = list(map(_ballot, given))
    if m in (None, 2) and _may_be_two_columns(given, rows):
        raise InputError(
            "the ballots may be rows of 0s and 1s; give each as the set of its approved candidates"
        )
    weights = None if weights is None else _listed(weights, "the weights")
    names = {entry for row in rows for entry in row if isinstance(entry, str)}
    if candidates is None and not names:
        if m is None:
            m = max(least_m, Profile.of([*rows, [0]]).m)
        elif type(m) is not int:
            raise InputError(f"m must be a whole number, not {quoted(m)}")
        return Election(Profile.of(rows, m, weights))
    if m is not None:
        raise InputError("m is for numbered candidates; list named ones in `candidates`")
    known = sorted(names) if candidates is None else _listed(candidates, "the candidates")
    ids = tuple(map(str, known))
    index = {label: candidate for candidate, label in enumerate(ids)}
    try:
        numbered = [[index[str(entry)] for entry in row] for row in rows]
    except KeyError as error:
        raise InputError(f"a ballot approves the unknown candidate {error.args[0]}") from None
    return Election(Profile.of(numbered, len(ids), weights), ids)


def _ballot(values: Any) -> list[Any]:
    ballot = _listed(values, "a ballot")
    if len(set(map(str, ballot))) < len(ballot):
        raise InputError(
            f"the ballot {quoted(values)} repeats a candidate; "
            "list the approved candidates, not a row of 0s and 1s"
        )
    return ballot


def _may_be_two_columns(given: list[Any], rows: list[list[Any]]) -> bool:
    """With two candidates, a row of 0s and 1s need not repeat anything."""
    if any(isinstance(ballot, Set) for ballot in given) or any(len(row) != 2 for row in rows):
        return False
    return {tuple(map(str, row)) for row in rows} - {("0", "1")} == {("1", "0")}


def _listed(values: Any, what: str) -> list[Any]:
    # A mapping or a string would be iterated without complaint, and misread.
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | dict):
        raise InputError(f"{what} must be a list or set, not {quoted(values)}")
    return list(values)
