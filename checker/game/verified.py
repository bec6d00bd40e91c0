"""The verifier's claims as results. The verifier itself imports nothing, so it cannot show them."""

from dataclasses import dataclass, fields
from typing import Any

from checker.display import Displayed, View
from checker.verify import Claim, WorstCaseClaim
from checker.verify.verdict import statement, verdict


class _Verified(Displayed):
    """It equals the verifier's own claim, whatever its `path`."""

    _kind: Any
    path: str | None

    def _values(self, claim: object) -> tuple[object, ...]:
        return tuple(getattr(claim, each.name) for each in fields(self._kind))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, self._kind) and self._values(self) == self._values(other)

    def __hash__(self) -> int:
        return hash(self._values(self))

    def view(self: Any) -> View:
        facts = {"bound": self.bound, "value": self.value, "file": self.path}
        return View.of_facts(f"Verified: {statement(self)}", facts)

    def _document(self: Any) -> dict[str, object]:
        return verdict(self.path, self)


@dataclass(frozen=True, repr=False, eq=False)
class VerifiedClaim(_Verified, Claim):
    _kind = Claim
    path: str | None = None


@dataclass(frozen=True, repr=False, eq=False)
class VerifiedWorstCase(_Verified, WorstCaseClaim):
    _kind = WorstCaseClaim
    path: str | None = None


def verified(claim: Claim | WorstCaseClaim, path: str | None) -> VerifiedClaim | VerifiedWorstCase:
    """`claim` must come from the verifier."""
    kind = VerifiedClaim if isinstance(claim, Claim) else VerifiedWorstCase
    return kind(**{each.name: getattr(claim, each.name) for each in fields(claim)}, path=path)
