"""The expensive certificates that ship with the package. Each is verified before it is used."""

import gzip
import json
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from checker.errors import InputError
from checker.files import write_atomically
from checker.game.certificates.archive import file_of
from checker.game.problem import Problem
from checker.game.result import Bound
from checker.rules import EJR_PLUS, HARE
from checker.verify import Invalid, Unreadable, read_certificate

FOLDER = Path(__file__).parent / "shipped"
QUICK_M = 6
HEAD = 1000  # Our files state their claim within so many characters.


class Entry(NamedTuple):
    """What a file claims. Its proof is about that very problem, and is no lift."""

    path: Path
    problem: Problem
    side: str
    value: int


@cache
def entries(folder: Path) -> list[Entry]:
    found = []
    for path in sorted(folder.glob("*.json*")):
        try:
            with (gzip.open if path.suffix == ".gz" else open)(
                path, "rt", encoding="utf-8"
            ) as file:
                claim, _ = json.JSONDecoder().raw_decode(file.read(HEAD).partition('"claim":')[2])
            found.append(Entry(path, Problem.of(claim), claim["bound"], claim["value"]))
        except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError) as error:
            raise _damaged(path, error) from error
    return found


def _damaged(path: Path, error: Exception) -> InputError:
    return InputError(f"the shipped {path.name} is damaged ({error}); reinstall, or --recompute")


@cache
def _verified(entry: Entry, base: Problem) -> Bound:
    try:
        proof = read_certificate(entry.path)["proof"]
        return replace(Bound.verified(base, entry.side, entry.value, proof), stored=True)
    except (Invalid, Unreadable) as error:
        raise _damaged(entry.path, error) from error


def _is_quick(problem: Problem) -> bool:
    """Whether, at k ≤ 3, the search settles the problem at once with proofs of its own."""
    return problem.m is None or (problem.fixed_n is not None and problem.m <= QUICK_M)


def _bases(entry: Entry, problem: Problem) -> Iterator[Problem]:
    """The games that the entry's proof is a proof for, as far as they could serve the problem."""
    base = entry.problem
    if EJR_PLUS in (base.axiom, problem.axiom) and base.axiom != problem.axiom:
        return  # The other axioms are far easier, and the search settles them at once.
    if base.k <= 3 and base.quota == HARE and _is_quick(problem):
        return
    # Fixed-m certificates add nothing with m unbounded.
    if base.m is None or problem.m is not None:
        yield base
    if entry.side == "lower" and base.m is None and (problem.m or 0) >= (base.k + 1) * entry.value:
        yield replace(base, m=problem.m)  # There are enough candidates to keep replies fresh.


@dataclass
class Store:
    """The shipped certificates for one command, which tells `progress` of each that it uses."""

    recompute: bool = False  # Then there are none.
    progress: Callable[[str], None] = lambda message: None
    used: set[str] = field(default_factory=set)

    def claims_exact(self, problem: Problem) -> bool:
        """Whether the shipped bounds claim to meet. Neither is verified for this."""
        lower, upper = self._choose(problem, "lower"), self._choose(problem, "upper")
        return bool(lower and upper and lower[0].value == upper[0].value)

    def _choose(self, problem: Problem, side: str) -> tuple[Entry, Problem] | None:
        usable = [
            (entry, base)
            for entry in ([] if self.recompute else entries(FOLDER))
            for base in _bases(entry, problem)
            if entry.side == side and problem.inherits(side, base)
        ]
        return min(usable, key=lambda choice: _rank(choice[0], problem), default=None)

    def best(self, problem: Problem, side: str) -> Bound | None:
        """The best shipped bound that carries over to the problem."""
        if (chosen := self._choose(problem, side)) is None:
            return None
        entry, base = chosen
        if entry.path.name not in self.used:
            self.used.add(entry.path.name)
            self.progress(f"verifying and using the shipped certificate {entry.path.name}")
        return _verified(entry, base).lifted_to(problem)


def _rank(entry: Entry, problem: Problem) -> tuple[int, bool, int]:
    """The best value first; then a proof under the problem's own rules; then a short one."""
    own, wanted = ((p.axiom, p.quota, p.randomized) for p in (entry.problem, problem))
    value = -entry.value if entry.side == "lower" else entry.value
    return value, own != wanted, entry.path.stat().st_size


def ship(bound: Bound, folder: Path = FOLDER) -> Path:
    """For maintainers: add a bound's own proof to the shipped certificates."""
    base, proof = bound.source
    name, data = file_of(Bound.verified(base, bound.side, bound.value, proof))
    return write_atomically(folder / name, data)
