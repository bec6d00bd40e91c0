"""abcvoting's .abc.yaml.

The tree is built from the parser's events, so scalars stay as written (0.1 is exactly 1/10),
tags construct nothing, and an alias is a reference that is never expanded.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import yaml

from checker.elections.election import Election
from checker.elections.formats import matrix
from checker.elections.formats.ballots import whole
from checker.elections.formats.text import at
from checker.elections.numbers import Weight, exact, quoted
from checker.elections.profile import Ballot, Profile
from checker.errors import InputError

MAX_CHARACTERS = 5_000_000
MAX_APPROVALS = 5_000_000  # Aliases let a short file stand for many.
MAX_DEPTH = 20
KEYS = ("profile", "num_cand", "committeesize", "voter_weights", "description", "compute")

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PROFILE = re.compile(r"(?ms)^profile:.*?(?=^\w|\Z)")
_LONG_LIST = re.compile(r"\[(\d{1,9}(?:,\s*+\d{1,9}){4,}+)\]", re.ASCII)
_STAND_IN = "\ue000"  # With a number, it stands for a list. Unicode gives it no meaning.


@dataclass(eq=False, slots=True)
class _Node:
    line: int
    text: str | None = None  # Only a scalar has text.
    is_mapping: bool = False
    children: list["_Node"] = field(default_factory=list)  # Keys and values alternate.


def parse(text: str, stated: str | None = None) -> Election:
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"the file is larger than the limit of {MAX_CHARACTERS // 10**6} MB for YAML"
        )
    shorter, lists = _without_long_lists(text)
    if lists:
        with suppress(InputError):  # The file as it stands then gives the message.
            return _election(shorter, lists, stated)
    return _election(text, {}, stated)


def _without_long_lists(text: str) -> tuple[str, dict[str | None, list[str]]]:
    """The parser takes microseconds per item, so plain lists in the profile go past it."""
    lists: dict[str | None, list[str]] = {}

    def stand_in(match: re.Match[str]) -> str:
        lists[name := f"{_STAND_IN}{len(lists)}"] = match[1].replace(",", " ").split()
        return name

    if _STAND_IN not in text:
        text = _PROFILE.sub(lambda profile: _LONG_LIST.sub(stand_in, profile[0]), text, 1)
    return text, lists


def _election(text: str, lists: dict[str | None, list[str]], stated: str | None) -> Election:
    fields = _fields(_tree(text))
    if "profile" not in fields:
        raise InputError("there is no 'profile'")
    m, k = (_whole(fields[key], key) if key in fields else None for key in KEYS[1:3])
    voters = _items(fields["profile"], "profile")
    if lists.keys() - {node.text for node in voters}:
        raise InputError("a list in the profile is no ballot")
    rows: dict[_Node, Sequence[str | None]] = {
        node: lists.get(node.text) or [entry.text for entry in node.children]
        for node in dict.fromkeys(voters)
    }
    notes = []
    if rows and matrix.is_matrix(list(rows.values()), m, stated):
        m = len(rows[voters[0]]) if m is None else m
        read = {node: matrix.approved(row, m) for node, row in rows.items()}
        notes.append(matrix.NOTE)
    else:
        read = {
            node: frozenset(map(int, lists[node.text])) if node.text in lists else _ballot(node)
            for node in rows
        }
    ballots = tuple(read[node] for node in voters)
    if sum(map(len, ballots)) > MAX_APPROVALS:
        raise InputError(f"there are more than {MAX_APPROVALS:,} approvals, the limit for YAML")
    weights: tuple[Weight, ...] = (1,) * len(ballots)
    if "voter_weights" in fields:
        weights = tuple(map(_weight, _items(fields["voter_weights"], "voter_weights")))
    description = (fields["description"].text or "") if "description" in fields else ""
    return Election(
        Profile.of(ballots, m, weights), k=k, description=description, notes=tuple(notes)
    )


def _tree(text: str) -> _Node:
    path = [_Node(1)]
    anchors: dict[str | None, _Node] = {}
    try:
        for event in yaml.parse(text, _LOADER):
            if isinstance(event, yaml.CollectionEndEvent):
                path.pop()
            elif isinstance(event, yaml.NodeEvent):
                _attach(event, path, anchors)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = " ".join(filter(None, (error.problem, error.context)))
        raise at(line, f"not valid YAML ({cause})") from None
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML ({str(error).splitlines()[0]})") from None
    documents = [node for node in path[0].children if node.text not in _NULLS]
    if len(documents) != 1 or not documents[0].is_mapping:
        raise InputError("expected one YAML mapping with the key 'profile'")
    return documents[0]


def _attach(event: yaml.NodeEvent, path: list[_Node], anchors: dict[str | None, _Node]) -> None:
    line = event.start_mark.line + 1 if event.start_mark else 1
    if isinstance(event, yaml.AliasEvent):
        if event.anchor not in anchors:
            raise at(line, f"the alias {quoted(event.anchor)} has no anchor")
        path[-1].children.append(anchors[event.anchor])
        return
    node = anchors[event.anchor] = _Node(line)
    path[-1].children.append(node)
    if isinstance(event, yaml.ScalarEvent):
        node.text = event.value
        return
    node.is_mapping = isinstance(event, yaml.MappingStartEvent)
    path.append(node)
    if len(path) > MAX_DEPTH:
        raise at(line, "the YAML is nested too deeply")


def _fields(root: _Node) -> dict[str, _Node]:
    fields: dict[str, _Node] = {}
    for key, value in zip(root.children[::2], root.children[1::2], strict=True):
        if (name := (key.text or "").strip()) not in KEYS:
            raise at(key.line, f"unknown key {quoted(name)}; known: {', '.join(KEYS)}")
        if name in fields:
            raise at(key.line, f"the key {name!r} appears twice")
        fields[name] = value
    return {name: value for name, value in fields.items() if value.text not in _NULLS}


def _items(node: _Node, what: str) -> list[_Node]:
    if node.text is not None or node.is_mapping:
        raise at(node.line, f"{what} must be a list")
    return node.children


def _ballot(node: _Node) -> Ballot:
    """A list, or a set such as {1, 4}, which YAML sees as a mapping to nulls."""
    is_set = node.is_mapping and all(value.text in _NULLS for value in node.children[1::2])
    members = node.children[::2] if is_set else _items(node, "a ballot, even an empty one ([]),")
    return frozenset(_whole(member, "candidate") for member in members)


def _whole(node: _Node, what: str) -> int:
    try:
        return whole(_scalar(node, what), what)
    except InputError as error:
        raise at(node.line, error) from None


def _weight(node: _Node) -> Weight:
    try:
        return exact(_scalar(node, "weight"))
    except InputError as error:
        raise at(node.line, error) from None


def _scalar(node: _Node, what: str) -> str:
    if node.text is None:
        raise InputError(f"{what} must be a number, not a list or mapping")
    return node.text
