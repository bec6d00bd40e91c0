"""A profile together with what a file says about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from checker.elections.numbers import quoted
from checker.elections.profile import Committee, Profile, committee_of, require_committee_size
from checker.elections.transcript import Transcript
from checker.errors import InputError


@dataclass(frozen=True)
class Election:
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
        matches = self._matches(label)
        if len(matches) > 1:
            ids = ", ".join(self.ids_of(matches[:10]))
            raise InputError(f"{quoted(label)} names several candidates; use an id: {ids}")
        if not matches:
            raise InputError(f"there is no candidate {quoted(label)}; {self._suggestion(label)}")
        return matches[0]

    def committee(self, members: Iterable[object]) -> Committee:
        """The committee of these ids or names. A number stands for the id that it prints as."""
        chosen: set[int] = set()
        for member in members:
            if (candidate := self.candidate(str(member))) in chosen:
                raise InputError(f"the committee holds {quoted(self.id_of(candidate))} twice")
            chosen.add(candidate)
        return committee_of(chosen, self.profile.m)

    def clashes(self, members: Iterable[object]) -> tuple[str, ...]:
        """A note if some member is one candidate's id and another's name."""
        names = set(self.names or ())
        for label in (member for member in members if isinstance(member, str)):
            if label in names and self.name_of(self.candidate(label)) != label:
                return (f"{quoted(label)} was read as an id, but is also another candidate's name",)
        return ()

    def _matches(self, label: str) -> list[int]:
        if label in self._by_id:
            return [self._by_id[label]]
        numeral = label.isascii() and label.isdigit() and len(label) < 100
        if self.ids is None and numeral and int(label) < self.profile.m:
            return [int(label)]
        loose = self._by_loose_label.get(_loose(label), [])
        return [c for c in loose if self.name_of(c) == label] or loose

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
