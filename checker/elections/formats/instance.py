"""The project's own JSON: a profile, with an optional k and transcripts (docs/formats.md)."""

import json
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any

from checker.elections.axioms import Violation
from checker.elections.election import Election
from checker.elections.formats import matrix
from checker.elections.formats.text import MAX_ROWS
from checker.elections.numbers import as_json, quoted
from checker.elections.profile import Profile, committee_of, indices, require_committee_size
from checker.elections.transcript import ACCEPTED, OUTCOMES, UNFINISHED, Round, Transcript
from checker.errors import InputError
from checker.files import write_atomically
from checker.rules import AXIOMS, FEEDBACKS, HARE, PAPER_AXIOMS, PAPER_FEEDBACKS, QUOTAS

VERSIONS = (1, 2)  # Version 2 is written only for a play of a game that the paper does not have.


class _Decimal(str):
    """A JSON number with a fraction part, kept as written so that it is read exactly."""

    def __repr__(self) -> str:
        return str(self)


# For each object: its required keys, and the type of every key.
_ELECTION = (
    ("version", "profile"),
    {"version": int, "description": str, "m": int, "k": int}
    | dict.fromkeys(("profile", "weights", "ids", "names", "voter_ids", "transcripts"), list),
)
_TRANSCRIPT = (
    ("axiom", "feedback", "k", "rounds"),
    {"k": int, "seed": int, "rounds": list, "accepted": list}
    | dict.fromkeys(("axiom", "feedback", "quota", "outcome", "learner", "oracle"), str),
)
_ROUND = (
    ("committee", "level", "candidate", "voters"),
    {"committee": list, "level": int, "candidate": int, "voters": list},
)
_TYPE_NAMES = {int: "a whole number", str: "a string", list: "a list"}


def write_instance(path: str | Path, election: Election) -> Path:
    """Write one key to a line. The same election always gives the same bytes."""
    lines = (
        f" {json.dumps(key)}: {json.dumps(value)}" for key, value in to_document(election).items()
    )
    return write_atomically(path, "{\n" + ",\n".join(lines) + "\n}\n")


def to_document(election: Election) -> dict[str, Any]:
    profile = election.profile
    weighted = any(weight != 1 for weight in profile.weights)
    document = {
        "version": 1 if all(map(_in_paper, election.transcripts)) else 2,
        "description": election.description,
        "m": profile.m,
        "k": election.k,
        "ids": list(election.ids or ()),
        "names": list(election.names or ()),
        "profile": [sorted(ballot) for ballot in profile.ballots],
        "weights": list(map(as_json, profile.weights)) if weighted else None,
        "voter_ids": list(election.voter_ids or ()),
        "transcripts": list(map(transcript_document, election.transcripts)),
    }
    return {key: value for key, value in document.items() if value}


def _in_paper(play: Transcript) -> bool:
    return play.axiom in PAPER_AXIOMS and play.feedback in PAPER_FEEDBACKS and play.quota == HARE


def transcript_document(transcript: Transcript) -> dict[str, Any]:
    return {
        "axiom": transcript.axiom,
        **({} if _in_paper(transcript) else {"quota": transcript.quota}),
        "feedback": transcript.feedback,
        "k": transcript.k,
        "learner": transcript.learner,
        "oracle": transcript.oracle,
        "seed": transcript.seed,
        "outcome": transcript.outcome,
        "accepted": sorted(transcript.accepted) if transcript.accepted else None,
        "rounds": list(map(round_document, transcript.rounds)),
    }


def round_document(rejected: Round) -> dict[str, Any]:
    return {
        "committee": sorted(rejected.committee),
        "level": rejected.violation.level,
        "candidate": rejected.violation.candidate,
        "voters": sorted(rejected.violation.voters),
    }


def parse(text: str, ballots: str | None = None) -> Election:
    try:
        document = json.loads(text, parse_float=_Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in the JSON has too many digits") from None
    return from_document(document, ballots)


def from_document(document: Any, ballots: str | None = None) -> Election:
    """Only the form of a transcript is checked here; the referee's `replay` does the rest."""
    if isinstance(document, dict):
        if "claim" in document:
            raise InputError("this is a certificate, not an election; use the verify command")
        if type(version := document.get("version")) is int and version not in VERSIONS:
            raise InputError(f"format version {quoted(version)} is unknown; this reads 1 and 2")
    fields = _fields(document, "the election", *_ELECTION)
    if len(fields["profile"]) > MAX_ROWS:
        raise InputError(f"there are more than {MAX_ROWS:,} ballots, which is the limit")
    if not all(isinstance(ballot, list) for ballot in fields["profile"]):
        raise InputError("'profile' must hold one list of candidates per voter")
    ids, names, voter_ids = (_labels(fields, key) for key in ("ids", "names", "voter_ids"))
    m = fields.get("m", len(ids or names or ()) or None)
    rows, notes = fields["profile"], []
    if rows and matrix.is_matrix(rows, m, ballots):
        m = len(rows[0]) if m is None else m
        rows, notes = [matrix.approved(row, m) for row in rows], [matrix.NOTE]
    profile = Profile.of(rows, m, fields.get("weights"))
    transcripts = tuple(_transcript(each, profile.m) for each in fields.get("transcripts", ()))
    description = fields.get("description", "")
    return Election(
        profile, ids, names, voter_ids, fields.get("k"), transcripts, description, tuple(notes)
    )


def _transcript(document: Any, m: int) -> Transcript:
    fields = _fields(document, "a transcript", *_TRANSCRIPT)
    k = require_committee_size(fields["k"], m)
    fields.setdefault("outcome", ACCEPTED if "accepted" in fields else UNFINISHED)
    fields.setdefault("quota", HARE)
    known: dict[str, Collection[str]] = {
        "axiom": AXIOMS,
        "feedback": FEEDBACKS,
        "quota": QUOTAS,
        "outcome": OUTCOMES,
    }
    for key, choices in known.items():
        if fields[key] not in choices:
            raise InputError(f"{key} {quoted(fields[key])} is not one of {', '.join(choices)}")
    if ("accepted" in fields) != (fields["outcome"] == ACCEPTED):
        raise InputError("a transcript has an 'accepted' committee exactly if that is its outcome")
    if "accepted" in fields:
        fields["accepted"] = committee_of(fields["accepted"], m, k)
    fields["rounds"] = tuple(_round(each, m, k) for each in fields["rounds"])
    return Transcript(**fields)


def _round(document: Any, m: int, k: int) -> Round:
    fields = _fields(document, "a round", *_ROUND)
    voters = frozenset(indices(fields["voters"], "'voters'"))
    violation = Violation(fields["level"], fields["candidate"], voters)
    return Round(committee_of(fields["committee"], m, k), violation)


def _fields(
    document: Any, what: str, required: tuple[str, ...], types: dict[str, Any]
) -> dict[str, Any]:
    """The keys that are not null. An unknown key is refused: it may be a misspelt 'weights'."""
    if not isinstance(document, dict):
        raise InputError(f"{what} must be a JSON object with {', '.join(map(repr, required))}")
    fields = {key: value for key, value in document.items() if value is not None}
    for key in required:
        if key not in fields:
            raise InputError(f"{what} has no {key!r}")
    for key, value in fields.items():
        if key not in types:
            raise InputError(f"{what} has the unknown key {quoted(key)}; known: {', '.join(types)}")
        if type(value) is not types[key]:
            raise InputError(f"{key!r} must be {_TYPE_NAMES[types[key]]}, not {quoted(value)}")
    return fields


def _labels(fields: dict[str, Any], key: str) -> tuple[str, ...] | None:
    if key not in fields:
        return None
    if not all(type(label) in (str, int) for label in fields[key]):
        raise InputError(f"{key!r} must be a list of strings")
    return tuple(map(str, fields[key]))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(document := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice")
    return document
