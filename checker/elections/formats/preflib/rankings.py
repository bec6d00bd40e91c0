"""Approvals from PrefLib rankings, without the candidates whom the voter never ranked."""

from checker.elections.formats.ballots import top_note, top_of
from checker.elections.formats.preflib.syntax import Header, Tiers
from checker.elections.profile import Ballot
from checker.errors import InputError


class Rankings:
    """Turns rankings into ballots. PrefLib completes a .toc with a tie of the unranked."""

    def __init__(self, header: Header, kind: str, m: int, top: int, last_rank: str | None) -> None:
        self.m, self.top, self.last_rank = m, top, last_rank
        origin = header.get("MODIFICATION TYPE").lower()
        source = header.get("RELATES TO") or ("" if origin else header.get("RELATED FILES"))
        self.completed = kind == "toc" and (
            origin == "imbued"
            or any(suffix in source.lower() for suffix in (".soi", ".toi"))
            or "unranked" in header.get("DESCRIPTION").lower()
        )
        self.approves_bottom_tie = False

    def ballot(self, tiers: Tiers) -> Ballot:
        approved = top_of(tiers, self.top)
        if len(approved) < self.m or self.last_rank == "keep":
            return approved
        # The ranking holds every candidate, and the top reaches its last rank.
        if self.last_rank == "drop" or (self.completed and len(tiers[-1]) > 1):
            return approved.difference(tiers[-1])
        if self.completed:
            raise InputError(
                "--top reaches the last candidate, who may be ranked or an added bottom tie of "
                "one; use the original file, or say --last-rank keep or --last-rank drop"
            )
        self.approves_bottom_tie |= len(tiers[-1]) > 1
        return approved

    def notes(self) -> list[str]:
        notes = [top_note("ranked", self.top)]
        if self.completed and self.last_rank is None:
            notes.append(
                "the bottom tie that was added for unranked candidates is never approved "
                "(--last-rank)"
            )
        if self.approves_bottom_tie:
            notes.append(
                "some voters approve everyone, through a bottom tie; "
                "if it stands for unranked candidates, say --last-rank drop"
            )
        return notes
