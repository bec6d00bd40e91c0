"""Verified certificates, and the best bounds that they give on each problem."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from checker.elections.numbers import simplest
from checker.errors import InputError
from checker.game import Bound, Problem
from checker.game.certificates.archive import as_json
from checker.game.problem import Value
from checker.verify import Claim, Invalid, Unreadable, check_certificate, read_certificate
from checker.verify.reader import certificate_files, is_certificate
from checker.verify.worst_case import is_worst_case

FOLDER = "certificates"  # Inside a report's folder.
SLOW_BYTES = 100_000  # From this size on, say which file is being verified.

Progress = Callable[[str], None]


@dataclass(frozen=True, eq=False)
class Certificate:
    """A bound that the verifier accepted, the bytes of its file, and its place in the report."""

    bound: Bound
    data: bytes
    path: str

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def claim(self) -> Claim:
        return Claim.parse(self.bound.certificate["claim"])

    @cached_property
    def problem(self) -> Problem:
        return self.bound.problem

    @property
    def method(self) -> str:
        return self.bound.method


@dataclass(frozen=True)
class Cell:
    """What is certified about one problem. Either side may be missing."""

    problem: Problem
    below: Certificate | None
    above: Certificate | None

    @property
    def lower(self) -> Value | None:
        return self.below.bound.value if self.below else None

    @property
    def upper(self) -> Value | None:
        return self.above.bound.value if self.above else None

    @property
    def exact(self) -> bool:
        return self.lower is not None and self.lower == self.upper

    @property
    def status(self) -> str:
        return "exact" if self.exact else "interval" if self.certificates else "no certificate"

    @property
    def certificates(self) -> dict[str, Certificate]:
        sides = {"lower": self.below, "upper": self.above}
        return {side: certificate for side, certificate in sides.items() if certificate}


class Evidence:
    """The certificates at hand. Nothing enters without the verifier's consent."""

    def __init__(self, home: Path) -> None:
        self.home = home.resolve()  # The report's folder.
        self.read: dict[Path, int] = {}  # The number of valid certificates in each folder.
        self.invalid: dict[Path, str] = {}
        self.computed = 0
        self.listed: set[Problem] = set()  # These get a row, if no table has them yet.
        self._claims: dict[Certificate, Claim] = {}
        self._seen: set[bytes] = set()

    def cell(self, problem: Problem) -> Cell:
        return Cell(problem, self._best(problem, "lower"), self._best(problem, "upper"))

    def add(self, bound: Bound, listed: bool = True) -> None:
        if listed:
            self.listed.add(bound.problem)
        data = as_json(bound)
        certificate = Certificate(bound, data, self._place(bound, data))
        self._claims[certificate] = certificate.claim
        self.computed += 1

    def load(self, folder: Path, progress: Progress) -> int:
        """Verify a folder's certificates and count them."""
        found = 0
        for file in certificate_files(folder):
            try:
                found += self._load(file, progress)
            except Unreadable as error:
                raise InputError(f"{file}: {error}") from error
            except Invalid as error:
                self.invalid[file] = str(error)
        return found

    def _load(self, file: Path, progress: Progress) -> bool:
        document = read_certificate(file)
        if not is_certificate(document) or is_worst_case(document):  # That is no bound on Q.
            return False
        data = file.read_bytes()
        if (digest := hashlib.sha256(data).digest()) in self._seen:
            return True
        if len(data) >= SLOW_BYTES:
            progress(f"verifying {file}")
        claim = check_certificate(document)
        bound, place = Bound(simplest(claim.value), document), file.resolve()
        inside = place.is_relative_to(self.home / FOLDER)
        path = place.relative_to(self.home).as_posix() if inside else self._place(bound, data)
        self._claims[Certificate(bound, data, path)] = claim
        self._seen.add(digest)
        self.listed.add(bound.problem)
        return True

    def _place(self, bound: Bound, data: bytes) -> str:
        """A name taken from the claim, and never that of a different file."""
        problem = Problem.of(bound.certificate["claim"])
        group = "sizes" if problem.n or problem.m else f"k{problem.k}"
        if not replace(problem, n=None).in_paper:
            group = "neighbours"
        stem = f"{FOLDER}/{group}/{bound.name}"
        suffix = ".json.gz" if data.startswith(b"\x1f\x8b") else ".json"
        if (taken := self.home / (stem + suffix)).is_file() and taken.read_bytes() != data:
            stem += "-" + hashlib.sha256(data).hexdigest()[:8]
        return stem + suffix

    def _best(self, problem: Problem, side: str) -> Certificate | None:
        """Bounds carry over by the verifier's own order on games. Ties go to the closest claim."""

        def rank(certificate: Certificate) -> tuple[Value, bool, bool, bool, str]:
            value = certificate.bound.value
            gap = -value if side == "lower" else value
            own = certificate.problem
            other_rules = (own.axiom, own.quota) != (problem.axiom, problem.quota)
            return gap, own != problem, other_rules, not own.in_paper, certificate.path

        usable = (
            certificate
            for certificate, claim in self._claims.items()
            if claim.bound == side and problem.inherits(side, certificate.problem)
        )
        return min(usable, key=rank, default=None)


def gather(folders: Iterable[Path], home: Path, progress: Progress, required: bool) -> Evidence:
    """Verify each distinct file once. If `required`, a folder with no certificate is an error."""
    evidence = Evidence(home)
    for folder in folders:
        refused = len(evidence.invalid)
        found = evidence.load(folder, progress)
        if found or len(evidence.invalid) > refused:
            evidence.read[folder] = found
        elif required:
            raise InputError(f"{folder} holds no certificate of a bound on Q")
    return evidence
