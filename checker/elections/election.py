"""A profile together with what a file says about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from checker.display import Displayed, View, braced, counted
from checker.elections.numbers import quoted
from checker.elections.profile import Committee, Profile, committee_of, require_committee_size
from checker.elections.transcript import Transcript
from checker.errors import InputError


@dataclass(frozen=True, repr=False)
class Election(Displayed):
    """Without `ids` or `voter_ids`, candidates and voters go by their numbers, from 0."""

    profile: Profile
    ids: Sequence[str] | None = None
    names: Sequence[str] | None = None
    voter_ids: Sequence[str] | None = None
    k: int | None = None
    transcripts: tuple[Transcript, ...] = ()
    description: str = ""
    notes: tuple[str, ...] = ()  # How the file was read, for the user to see.

    def __post_init__(self) -> None:
        m, voters = self.profile.m, len(self.profile.ballots)
        for what, labels, size, owners in (
            ("ids", self.ids, m, "candidates"),
            ("names", self.names, m, "candidates"),
            ("voter ids", self.voter_ids, voters, "ballots"),
        ):
            if labels is not None and len(labels) != size:
                raise InputError(f"{len(labels)} {what} for {size} {owners}")
        for candidate, label in enumerate(self.ids or ()):
            if self._by_id[label] != candidate:
                raise InputError(f"two candidates have the id {quoted(label)}")
        if self.k is not None:
            require_committee_size(self.k, m)

    def id_of(self, candidate: int) -> str:
        return str(candidate) if self.ids is None else self.ids[candidate]

    def ids_of(self, candidates: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.id_of, sorted(candidates)))

    def name_of(self, candidate: int) -> str:
        return (self.names[candidate] if self.names else "") or self.id_of(candidate)

    def voter_ids_of(self, voters: Iterable[int]) -> tuple[str, ...]:
        label = str if self.voter_ids is None else self.voter_ids.__getitem__
        return tuple(map(label, sorted(voters)))

    def knows(self, label: str) -> bool:
        return bool(self._matches(label))

    def candidate(self, label: str) -> int:
        """The candidate with this id, else this name, else either apart from case and spacing."""
        return self._only(label, self._matches(label))

    def committee(self, members: Iterable[object]) -> Committee:
        """The committee of these ids or names. A number stands for the id that it prints as."""
        chosen: set[int] = set()
        for candidate in self._read(list(members))[0]:
            if candidate in chosen:
                raise InputError(f"the committee holds {quoted(self.id_of(candidate))} twice")
            chosen.add(candidate)
        return committee_of(chosen, self.profile.m)

    def clashes(self, members: Iterable[object]) -> tuple[str, ...]:
        """A note if some member is one candidate's id and another's name."""
        return self._read(list(members))[1]

    def view(self) -> View:
        profile, voters = self.profile, len(self.profile.ballots)
        sizes = [counted(voters, "ballot"), f"n = {profile.n}", f"m = {profile.m:,}"]
        sizes += [f"k = {self.k}"] * (self.k is not None)
        sizes += [counted(len(self.transcripts), "saved play")] * bool(self.transcripts)
        rows = (
            (*self.voter_ids_of([v]), profile.weights[v], braced(self.ids_of(profile.ballots[v])))
            for v in range(voters)
        )
        notes = [*filter(None, [self.description]), *(f"Note: {note}." for note in self.notes)]
        header = ("voter", "weight", "approves")
        return View(f"Election: {', '.join(sizes)}", header, rows, voters, notes)

    def _document(self) -> dict[str, object]:
        """As in an instance file."""
        from checker.elections.formats.instance import to_document  # It imports this module.

        return to_document(self)

    def _read(self, members: list[object]) -> tuple[list[int], tuple[str, ...]]:
        """Where ids and names clash, a committee is all ids, or else all names, or refused."""
        labels = list(map(str, members))
        if self.ids is None and self.names:  # Here a Python number is a position, never a name.
            labels = [f"id:{x}" if isinstance(x, Integral) else str(x) for x in members]
        found = [self._matches(label) or [self.candidate(label)] for label in labels]
        bare = [label for label in labels if not self._prefixed(label)]
        clashing = [label for label in bare if label in self._clashing]
        no_ids = [label for label in bare if not self._with_id(label)]
        no_names = [label for label in bare if not self._with_name(label)]
        notes = []
        if clashing and not no_ids:
            notes.append(
                f"{quoted(clashing[0])} was read as an id, but is also another candidate's name; "
                f"for that one, write name:{clashing[0]}"
            )
        elif self._clashing and no_ids and not no_names:
            found = [self._prefixed(label) or self._with_name(label) for label in labels]
            if clashing or no_ids[0].isdigit():
                notes.append(f"the committee was read as names, since {quoted(no_ids[0])} is no id")
        elif no_ids and (clashing or (self._clashing and any(map(str.isdigit, no_ids)))):
            raise InputError(
                f"ids and names clash in this election, and the committee mixes them: "
                f"{quoted(no_ids[0])} is no id, and {quoted(no_names[0])} is no name; "
                "use one kind, or write id: or name: before each member"
            )
        return list(map(self._only, labels, found)), tuple(notes)

    def _only(self, label: str, matches: list[int]) -> int:
        if len(matches) > 1:
            ids = ", ".join(self.ids_of(matches[:10]))
            raise InputError(f"{quoted(label)} names several candidates; use an id: {ids}")
        if not matches:
            label = label.removeprefix("id:")
            raise InputError(f"there is no candidate {quoted(label)}; {self._suggestion(label)}")
        return matches[0]

    def _matches(self, label: str) -> list[int]:
        return (
            self._with_id(label)
            or self._with_name(label)
            or self._by_loose_label.get(_loose(label))
            or self._prefixed(label)
        )

    def _with_id(self, label: str) -> list[int]:
        if label in self._by_id:
            return [self._by_id[label]]
        numeral = label.isascii() and label.isdigit() and len(label) < 100
        return [int(label)] if self.ids is None and numeral and int(label) < self.profile.m else []

    def _with_name(self, label: str) -> list[int]:
        loose = self._by_loose_label.get(_loose(label), [])
        return [c for c in loose if self.name_of(c) == label] or [
            c for c in loose if _loose(self.name_of(c)) == _loose(label)
        ]

    def _prefixed(self, label: str) -> list[int]:
        """The candidates that `id:...` or `name:...` stands for."""
        kind, _, rest = label.partition(":")
        if kind not in ("id", "name") or _loose(label) in self._by_loose_label:
            return []
        return self._with_id(rest) if kind == "id" else self._with_name(rest)

    def _suggestion(self, label: str) -> str:
        from difflib import get_close_matches

        wanted, known = _loose(label)[:200], self._by_loose_label
        near = (
            [text for text in known if text.lstrip("0") == wanted.lstrip("0")]
            or [text for text in known if len(wanted) > 3 and wanted in text]
            or get_close_matches(wanted, known, n=1)
        )
        if near:
            candidate = known[near[0]][0]
            label, name = self.id_of(candidate), self.name_of(candidate)
            meant = quoted(label) if name == label else f"{quoted(name)} (id {label})"
            return f"did you mean {meant}?"
        return f"the ids run from {self.id_of(0)} to {self.id_of(self.profile.m - 1)}"

    @cached_property
    def _by_id(self) -> dict[str, int]:
        return {label: candidate for candidate, label in enumerate(self.ids or ())}

    @cached_property
    def _clashing(self) -> set[str]:
        """The labels that are one candidate's id and another's name."""
        return {
            name
            for name in self.names or ()
            if any(self.name_of(candidate) != name for candidate in self._with_id(name))
        }

    @cached_property
    def _by_loose_label(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for candidate in range(len(self.ids or self.names or ())):
            for text in dict.fromkeys(
                map(_loose, (self.id_of(candidate), self.name_of(candidate)))
            ):
                found.setdefault(text, []).append(candidate)
        return found


def _loose(label: str) -> str:
    from unicodedata import normalize

    return " ".join(normalize("NFKC", label).casefold().split())
