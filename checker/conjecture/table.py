"""The best bounds on the randomized full-witness EJR+ complexity, and what each rests on."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from itertools import count
from pathlib import Path

from checker import bounds
from checker.conjecture.answer import IN_JSON
from checker.display import DisplayedList, Json, View, plain
from checker.errors import InputError
from checker.game import Bound, Problem, Result, solve_all
from checker.game.players import read_bound
from checker.game.solving.interval import Interval
from checker.game.solving.solver import MAX_K as SEARCHED_K
from checker.verify import Claim, Invalid, Unreadable, read_certificate
from checker.verify.claim import MAX_K
from checker.verify.reader import certificate_files, is_certificate
from checker.verify.worst_case import is_worst_case

QUICK_K = 3  # Up to here the search ends within seconds.
MAX_SLOPE = 100
COLUMNS = ("k", "lower", "upper", "lower/k", "upper/k", "lower bound from", "upper bound from")


@dataclass(frozen=True)
class Basis:
    """Where a bound comes from, the part that the verifier checked, and the theorem it needs."""

    source: str
    machine_checked: str
    written_proof: str | None


BASES = {
    "oracle": Basis(
        "fresh-only oracle + planted pool",
        "the oracle's answer to every proposal",
        "the planted-pool theorem (ours; Coq has checked it)",
    ),
    "staircase": Basis(
        "staircase + planted pool",
        "only the length of the staircase",
        "the staircase adversary and the planted-pool theorem (ours; Coq has checked both)",
    ),
    "learner": Basis("deterministic learner", "every play of the learner, for all n and m", None),
    "mixed-learner": Basis("mixed learner", "every play of the learner, for all n and m", None),
    "potential": Basis(
        "learner with a potential", "every swap's gain", "the potential argument (ours)"
    ),
    "schedule": Basis(
        "learner with a schedule", "every case of levels", "the flow argument (ours)"
    ),
    "pav": Basis("PAV local search", "only the value of ⌊k²H_k⌋", "the paper's Theorem 4.3"),
}


@dataclass(frozen=True, repr=False)
class Row(Result):
    @property
    def k(self) -> int:
        return self.problem.k

    @property
    def lower_basis(self) -> Basis:
        return BASES[self.lower_bound.method]

    @property
    def upper_basis(self) -> Basis:
        return BASES[self.known_upper.method]

    @property
    def cells(self) -> tuple[object, ...]:
        """As under COLUMNS."""
        ratios = (f"{float(x / self.k):.2f}" for x in (self.lower, self.known_upper.value))
        sources = self.lower_basis.source, self.upper_basis.source
        return self.k, self.lower, self.upper, *ratios, *sources

    def view(self) -> View:
        return Rows([self]).view()

    def to_dict(self, certificates: Iterable[str | Path] = ()) -> Json:
        """One of the `rows` of `conjecture --json`, which names no certificates."""
        return plain(
            {
                "k": self.k,
                "lower": self.lower,
                "upper": self.upper,
                "exact": self.exact,
                "stored": self.stored,
                "lower_ratio": Fraction(self.lower, self.k),
                "upper_ratio": Fraction(self.known_upper.value, self.k),
                "lower_from": asdict(self.lower_basis),
                "upper_from": asdict(self.upper_basis),
            }
        )


class Rows(DisplayedList[Row]):
    def view(self) -> View:
        title = "Randomized full-witness EJR+ complexity, over all n and m"
        return View(title, COLUMNS, (row.cells for row in self), len(self))

    def _document(self) -> Json:
        return {"rows": list(self)} | IN_JSON


def rows(
    k_max: int,
    certificates: Iterable[str | os.PathLike[str]] = (),
    time_limit: float | None = None,
    progress: Callable[[str], None] = lambda message: None,
    recompute: bool = False,
) -> Rows:
    """One row for each k up to `k_max`. With a time limit, the search goes past QUICK_K.

    `certificates` are files or folders. Those that improve a row are verified and used, and so
    are the shipped ones, unless told to `recompute`.
    """
    if type(k_max) is not int or not 1 <= k_max <= MAX_K:
        raise InputError(f"the largest k must be from 1 to {MAX_K}, the verifier's limit")
    offered = sorted(_claims(certificates), key=_best_first)
    problems = [Problem("ejr+", "full", k, randomized=True) for k in range(1, k_max + 1)]
    results: list[Result] = solve_all(problems[:QUICK_K], progress=progress)
    results += solve_all(
        problems[QUICK_K:SEARCHED_K], time_limit or 0, progress=progress, recompute=recompute
    )
    results += [Interval(problem).result() for problem in problems[len(results) :]]
    table = Rows(Row(each.problem, each.lower_bound, each.upper_bound) for each in results)
    for path, claim in offered:
        if claim.in_paper and claim.axiom == "ejr+" and claim.m is None and claim.k <= k_max:
            table[claim.k - 1] = _improved(table[claim.k - 1], path, claim)
    return table


def _best_first(offer: tuple[Path, Claim]) -> Fraction:
    return -offer[1].value if offer[1].bound == "lower" else offer[1].value


def _claims(paths: Iterable[str | os.PathLike[str]]) -> Iterator[tuple[Path, Claim]]:
    """What each certificate claims. Checking is left until one is needed, as it may be slow."""
    for path in map(Path, paths):
        found = False
        for file in certificate_files(path):
            try:
                document = read_certificate(file)
                if is_certificate(document) and not is_worst_case(document):
                    yield file, Claim.parse(document["claim"])
                    found = True
            except (Unreadable, Invalid) as error:
                raise InputError(f"{file}: {error}") from error
            except (KeyError, TypeError) as error:
                raise InputError(f"{file}: the claim is malformed") from error
        if not found:
            raise InputError(f"{path} holds no certificate of a bound on Q")


def _improved(row: Row, path: Path, claim: Claim) -> Row:
    if claim.bound == "lower":
        useful = claim.feedback == "full" and claim.value > row.lower
    else:
        useful = claim.n is None and claim.value < row.known_upper.value
    if not useful:
        return row
    bound = read_bound(path)
    base, proof = bound.source
    if bound.side == "upper":
        return replace(row, upper_bound=bound.lifted_to(row.problem) or row.upper_bound)
    if not base.in_paper:
        return row
    base = replace(base, m=None, randomized=True)
    with suppress(Invalid):  # The planted pool lifts fresh-only oracles and no others.
        return replace(
            row, lower_bound=Bound.verified(row.problem, "lower", bound.value, proof, base)
        )
    return row


def first_excess(slope: int | Fraction) -> int:
    """The smallest k at which the staircase bound exceeds slope·k."""
    if not 0 <= slope <= MAX_SLOPE:
        raise InputError(f"the slope must be from 0 to {MAX_SLOPE}")
    return next(k for k in count(1) if bounds.staircase(k) > slope * k)
