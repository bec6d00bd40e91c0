"""Claims, and how Coq states them in the terms of formal/Statement.v."""

from typing import Any, NamedTuple

MAX_SIZE = 1000  # Statement.v counts in unary.
AXIOMS = {"pjr+": "PJRplus", "ejr+": "EJRplus"}
FEEDBACKS = {"full": "Full", "cand": "Cand"}
BOUNDS = {"lower": "Lower", "upper": "Upper"}


class NoVerdict(Exception):
    """Coq cannot judge this certificate: it is not covered, or something is missing."""


def not_covered(what: str) -> NoVerdict:
    return NoVerdict(f"the Coq checker does not cover {what}")


def _size(value: Any, least: int) -> int:
    if type(value) is not int or value < least:
        raise ValueError(f"expected a whole number from {least}, not {value!r:.40}")
    if value > MAX_SIZE:
        raise not_covered(f"a k, n, m or value above {MAX_SIZE}")
    return value


def _one_of(value: Any, names: dict[str, str]) -> str:
    if value not in names:
        raise ValueError(f"expected {' or '.join(names)}, not {value!r:.40}")
    return str(value)


class Bound(NamedTuple):
    """A deterministic claim. An n or m of None is the supremum over it."""

    axiom: str
    feedback: str
    k: int
    n: int | None
    m: int | None
    bound: str
    value: int

    @classmethod
    def parse(cls, fields: Any) -> "Bound":
        """Only checked numbers and our own names reach the Coq source."""
        if fields["randomized"] is not False:
            raise not_covered("randomized claims")
        if fields.get("quota", "hare") != "hare":
            raise not_covered("a quota other than Hare's")
        value = fields["value"]
        if isinstance(value, str) and value.isdecimal():
            value = int(value)
        return cls(
            _one_of(fields["axiom"], AXIOMS),
            _one_of(fields["feedback"], FEEDBACKS),
            _size(fields["k"], 1),
            None if fields["n"] is None else _size(fields["n"], 1),
            None if fields["m"] is None else _size(fields["m"], 1),
            _one_of(fields["bound"], BOUNDS),
            _size(value, 0),
        )

    def statement(self) -> str:
        """The theorem that this claim is."""
        game = f"{AXIOMS[self.axiom]} {FEEDBACKS[self.feedback]}"
        if self.n is None and self.m is None:
            return f"{self.bound}_bound {game} {self.k} {self.value}"
        body = f"{self.bound}_bound_at {game} {self.n or 'n'} {self.m or 'm'} {self.k} {self.value}"
        if self.n is not None and self.m is not None:
            return body
        size, least = ("n", 1) if self.n is None else ("m", self.k)
        if self.bound == "lower":
            return f"exists {size}, {least} <= {size} /\\ {body}"
        return f"forall {size}, {least} <= {size} -> {body}"

    def arguments(self) -> str:
        """The claim, as `check` of formal/Certificate/Check.v takes it."""
        n, m = ("None" if size is None else f"(Some {size})" for size in (self.n, self.m))
        game = f"(Game {FEEDBACKS[self.feedback]} {n} {m})"
        return f"{AXIOMS[self.axiom]} {self.k} {self.value} {BOUNDS[self.bound]} {game}"
