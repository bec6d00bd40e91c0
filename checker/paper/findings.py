"""What a check gives back."""

from dataclasses import dataclass

from checker.elections.election import Election


@dataclass(frozen=True)
class Finding:
    scope: str  # What was exhausted, and what was sampled.
    tightness: str = ""


def joined(*parts: Finding) -> Finding:
    return Finding(
        "; ".join(part.scope for part in parts),
        "; ".join(part.tightness for part in parts if part.tightness),
    )


class Refuted(Exception):
    """A claim is false, or two methods disagree on it. `facts` are ready for JSON."""

    def __init__(self, reason: str, election: Election | None = None, **facts: object) -> None:
        super().__init__(reason)
        self.reason, self.election, self.facts = reason, election, facts


def require_agreement(by_solver: object, by_enumeration: object, **where: object) -> None:
    if by_solver != by_enumeration:
        raise Refuted(
            "the solver and the enumeration disagree",
            None,
            solver=str(by_solver),
            enumeration=str(by_enumeration),
            **where,
        )


def tight_at(what: str, tight: int, cases: int) -> str:
    return f"{what} in {'all' if tight == cases else f'{tight} of'} {cases} cases"
