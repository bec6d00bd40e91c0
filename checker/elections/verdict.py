"""What a check finds, in the election's own ids and in words."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Context, Decimal

from checker.display import Displayed, Json, View, braced, counted, plain
from checker.elections.axioms import Violation
from checker.elections.cohesive import WITH_PLUS, CohesiveViolation
from checker.elections.election import Election
from checker.elections.numbers import Weight
from checker.elections.profile import weight_of
from checker.elections.quota import Quota
from checker.errors import require_choice
from checker.rules import AXIOMS

CHECKED_AXIOMS = (*AXIOMS, *WITH_PLUS)

Label = int | str


def checked_axiom(name: object) -> str:
    return require_choice("axiom", str(name).lower(), CHECKED_AXIOMS)


@dataclass(frozen=True)
class Labels:
    """Candidates and voters as the caller knows them: numbers if it gave numbers, else ids."""

    election: Election
    numbered: bool = False

    def candidate(self, candidate: int) -> Label:
        return candidate if self.numbered else self.election.id_of(candidate)

    def committee(self, committee: frozenset[int]) -> tuple[Label, ...]:
        return tuple(map(self.candidate, sorted(committee)))

    def witness(self, violation: Violation) -> "Witness":
        election, voters = self.election, violation.voters
        return Witness(
            violation.level,
            self.candidate(violation.candidate),
            election.name_of(violation.candidate),
            weight_of(election.profile, voters),
            election.voter_ids_of(voters) if election.voter_ids else tuple(sorted(voters)),
            self.committee(violation.shared) if isinstance(violation, CohesiveViolation) else (),
        )


@dataclass(frozen=True, repr=False)
class Witness(Displayed):
    """A violation. Voters go by the file's ids if it has any, else by their positions from 0.

    Under PJR and EJR, `shared` is `level` candidates that the whole group approves.
    """

    level: int
    candidate: Label
    name: str
    weight: Weight
    voters: tuple[Label, ...] = field(repr=False)
    shared: tuple[Label, ...] = field(default=(), repr=False)

    def view(self) -> View:
        facts = {
            "candidate": self.candidate,
            "name": None if self.name == str(self.candidate) else self.name,
            "weight": shown(self.weight),
            "voters": braced(self.voters),
            "shared": braced(self.shared) if self.shared else None,
        }
        return View.of_facts(f"A violation at level {self.level}", facts)

    def to_dict(self, group: bool = False) -> Json:
        """As in `check --json`. With `group` it lists the voters, as `--group` does."""
        return plain(
            {"level": self.level, "candidate": self.candidate, "weight": self.weight}
            | ({"shared": self.shared} if self.shared else {})
            | ({"voters": self.voters} if group else {})
        )


@dataclass(frozen=True, repr=False)
class Verdict(Displayed):
    """One axiom's result. `margin` is the largest quota at which the axiom fails, or 0.

    PJR and EJR have no margin. If time ran out on them, `open_levels` is not empty.
    """

    axiom: str
    quota: Quota
    margin: Weight | None
    violation: Witness | None
    open_levels: tuple[int, ...] = ()

    @property
    def satisfied(self) -> bool | None:
        """None if it is undecided."""
        return None if self.open_levels else self.violation is None

    def __bool__(self) -> bool:
        return bool(self.satisfied)

    @property
    def explanation(self) -> str:
        if self.open_levels:
            return (
                f"{self.axiom.upper()} is undecided: time ran out before a violation was found or "
                f"ruled out at level{'s' * (len(self.open_levels) > 1)} "
                f"{', '.join(map(str, self.open_levels))}."
            )
        if (found := self.violation) is None:
            return f"{self.axiom.upper()} holds."
        who = f"candidate {found.candidate}"
        if found.name != str(found.candidate):
            who += f" ({found.name})"
        if others := [str(c) for c in found.shared if c != found.candidate]:
            who += f", shares {', '.join(others)} as well,"
        needed = shown(found.level * self.quota.value)
        return (
            f"{self.axiom.upper()} fails at level {found.level}: a group of weight "
            f"{shown(found.weight)} approves the omitted {who} and can claim "
            f"{counted(found.level, 'seat')}, which takes "
            f"{'more than' if self.quota.strict else 'at least'} {needed}, "
            f"but {self._shortfall(found.level)}."
        )

    def _shortfall(self, level: int) -> str:
        if level == 1:
            return "none of its voters approves a committee member"
        who = (
            "together they approve"
            if AXIOMS[WITH_PLUS.get(self.axiom, self.axiom)].joint
            else "each of its voters approves"
        )
        return f"{who} at most {counted(level - 1, 'committee member')}"

    def view(self) -> View:
        return _verdicts_view(self.explanation, [self])

    def to_dict(self, group: bool = False) -> Json:
        """One of the `results` of `check --json`, with `group` for `--group`."""
        document = {
            "axiom": self.axiom,
            "satisfied": self.satisfied,
            "violation": self.violation and self.violation.to_dict(group),
            "margin": self.margin,
        }
        return plain(document | ({"open_levels": self.open_levels} if self.open_levels else {}))


@dataclass(frozen=True, repr=False)
class CheckResult(Displayed):
    """It is true if every axiom that was checked holds. `result["ejr+"]` is one verdict."""

    n: Weight
    m: int
    k: int
    committee: tuple[Label, ...]
    quota: Quota
    results: tuple[Verdict, ...]
    notes: tuple[str, ...]

    @property
    def satisfied(self) -> bool | None:
        """None if no axiom fails but one is undecided."""
        answers = {verdict.satisfied for verdict in self.results}
        return False if False in answers else None if None in answers else True

    def __bool__(self) -> bool:
        return bool(self.satisfied)

    def __getitem__(self, axiom: str) -> Verdict:
        return {verdict.axiom: verdict for verdict in self.results}[checked_axiom(axiom)]

    def view(self) -> View:
        title = (
            f"Committee {braced(self.committee)}: n = {shown(self.n)}, m = {self.m}, "
            f"k = {self.k}, {self.quota.name} quota {shown(self.quota.value)}"
        )
        notes = [f"Note: {note}." for note in self.notes]
        return _verdicts_view(title, self.results)._replace(notes=notes)

    def to_dict(self, group: bool = False) -> Json:
        """The JSON of `check`, with `group` for `--group`."""
        return plain(
            {
                "n": self.n,
                "m": self.m,
                "k": self.k,
                "committee": self.committee,
                "quota": self.quota.value,
                "strict": self.quota.strict,
                "results": [verdict.to_dict(group) for verdict in self.results],
                "notes": self.notes,
            }
        )


def _verdicts_view(title: str, verdicts: Sequence[Verdict]) -> View:
    words, rows = {True: "holds", False: "fails", None: "undecided"}, []
    for verdict in verdicts:
        found = verdict.violation
        witness = (found.level, found.name, shown(found.weight)) if found else ("-", "-", "-")
        margin = "-" if verdict.margin is None else shown(verdict.margin)
        rows.append((verdict.axiom.upper(), words[verdict.satisfied], margin, *witness))
    header = ("axiom", "verdict", "margin", "level", "candidate", "group weight")
    return View(title, header, rows, len(rows))


def shown(number: Weight) -> str:
    """A whole number or short decimal as it is; any other as a fraction and a rounded value."""
    if number.denominator == 1:
        return str(number)
    rounded = Context(prec=8).divide(Decimal(number.numerator), Decimal(number.denominator))
    if rounded.as_integer_ratio() == number.as_integer_ratio():
        return str(rounded)
    return f"{number} ≈ {Context(prec=6).plus(rounded)}"
