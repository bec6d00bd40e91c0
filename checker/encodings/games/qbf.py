"""The game at one size as a quantified Boolean formula (encodings/game-qbf.md)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import combinations
from math import comb

from checker.encodings.solvers.cnf import Cnf
from checker.errors import InputError, require_choice
from checker.rules import FEEDBACKS, PAPER_FEEDBACKS, Rules

MAX_SIZE = 5_000_000  # Clauses, roughly.


@dataclass
class Qbf:
    """A matrix and its quantifier blocks, outermost first: "a" for all, or "e" there exists."""

    cnf: Cnf = field(default_factory=Cnf)
    prefix: list[tuple[str, list[int]]] = field(default_factory=list)

    @contextmanager
    def block(self, quantifier: str) -> Iterator[None]:
        """Binds the variables that are made inside the `with` statement."""
        first = self.cnf.top + 1
        yield
        if made := list(range(first, self.cnf.top + 1)):
            if not self.prefix or self.prefix[-1][0] != quantifier:
                self.prefix.append((quantifier, []))
            self.prefix[-1][1].extend(made)

    def qdimacs(self) -> str:
        lines = [f"p cnf {self.cnf.top} {len(self.cnf.clauses)}"]
        lines += (f"{kind} {' '.join(map(str, bound))} 0" for kind, bound in self.prefix)
        lines += (f"{' '.join(map(str, clause))} 0" for clause in self.cnf.clauses)
        return "\n".join(lines) + "\n"


class _Round:
    def __init__(self, cnf: Cnf, rules: Rules, m: int, number: int) -> None:
        self.cnf, self.rules, self.number = cnf, rules, number
        self.voters, self.candidates = range(rules.voters), range(m)

    def variable(self, name: str, *indices: int) -> int:
        return self.cnf.variable("_".join(map(str, (name, self.number, *indices))))

    def reply(self, committees: list[tuple[int, ...]], bits: list[int]) -> None:
        """The committee that the bits number is seated, and a candidate outside it is returned."""
        for index, committee in enumerate(committees):
            other = [-bit if index >> place & 1 else bit for place, bit in enumerate(bits)]
            for c in committee:
                self.cnf.add([*other, self.variable("seated", c)])
        self.cnf.add(self.variable("returned", c) for c in self.candidates)
        for c in self.candidates:
            self.cnf.add([-self.variable("returned", c), -self.variable("seated", c)])

    def group(self) -> None:
        """A level, and a witness group that is large enough for it."""
        self.cnf.add(self.variable("level", level) for level in self.rules.tight_sizes)
        witness = [self.variable("witness", voter) for voter in self.voters]
        for level, size in self.rules.tight_sizes.items():
            self.cnf.at_least(witness, size, [self.variable("level", level)])

    def truthful(self) -> None:
        """The group approves the returned candidate, and is underrepresented."""
        together = self.rules.joint
        for voter in self.voters:
            witness = self.variable("witness", voter)
            owner = () if together else (voter,)
            held = [self.variable("held", *owner, c) for c in self.candidates]
            for c in self.candidates:
                approves = self.cnf.variable(f"approves_{voter}_{c}")
                self.cnf.add([-witness, -self.variable("returned", c), approves])
                self.cnf.add([-witness, -self.variable("seated", c), -approves, held[c]])
            if voter == 0 or not together:
                for level in self.rules.tight_sizes:
                    self.cnf.at_most(held, level - 1, [self.variable("level", level)])

    def without_symmetry(self) -> None:
        """In the first round, the lowest free candidate and the lowest voters will do."""
        for c in self.candidates[self.rules.k + 1 :]:
            self.cnf.add([-self.variable("returned", c)])
        for voter in self.voters[1:]:
            self.cnf.add([-self.variable("witness", voter), self.variable("witness", voter - 1)])


def game_qbf(axiom: str, feedback: str, k: int, n: int, m: int, rejections: int) -> Qbf:
    """True exactly if the oracle can force this many rejections, that is, if Q(n, m, k) ≥ it."""
    if not (1 <= k <= m and n >= 1 and rejections >= 1):
        raise InputError("the game formula needs 1 ≤ k ≤ m, n ≥ 1 and at least one rejection")
    shown = FEEDBACKS[require_choice("feedback", feedback, PAPER_FEEDBACKS)].shows_group
    counters = rejections * k * n * (n + k * m)
    if counters > MAX_SIZE or rejections * k * comb(m, k) > MAX_SIZE:
        raise InputError(f"the game formula is past the limit of about {MAX_SIZE:,} clauses")
    qbf, committees = Qbf(), list(combinations(range(m), k))
    rounds = [_Round(qbf.cnf, Rules(axiom, k, n), m, number) for number in range(rejections)]
    for round in rounds:
        options = committees if round.number else committees[:1]
        with qbf.block("a"):
            bits = [round.variable("proposal", b) for b in range((len(options) - 1).bit_length())]
        with qbf.block("e"):
            round.reply(options, bits)
            if shown:
                round.group()
    with qbf.block("e"):
        for round in rounds:
            if not shown:
                round.group()
            round.truthful()
        rounds[0].without_symmetry()
    return qbf
