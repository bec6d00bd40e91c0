"""Numbers and names as a reader sees them. `x_y` is a subscript, and `x^y` a superscript."""

import math
import re
from collections.abc import Callable

from checker.game import Problem
from checker.game.paper_bounds import paper_bounds
from checker.game.problem import Value
from checker.report.evidence import Cell, Certificate
from checker.rules import FEEDBACKS
from checker.rules.game import title_of

HUGE = 10**6
_SCRIPT = re.compile(r"([_^])(?:\(((?:[^()]|\([^()]*\))*)\)|([A-Za-z0-9]+))")


def number(value: Value) -> str:
    """A huge number is only ever an upper bound, so it is rounded up."""
    if value.denominator > 1 or value < HUGE:
        return str(value)
    exponent = len(str(value)) - 1
    tenths = -(-value // 10 ** (exponent - 1))
    return f"{tenths // 10}.{tenths % 10}·10^{exponent}"


def interval(lower: Value | None, upper: Value | None) -> str:
    if lower is None:
        return "–" if upper is None else f"≤ {number(upper)}"
    if upper is None:
        return f"≥ {number(lower)}"
    return number(lower) if lower == upper else f"[{number(lower)}, {number(upper)}]"


def certified(cell: Cell) -> str:
    return interval(cell.lower, cell.upper)


def in_paper(problem: Problem) -> str:
    return interval(*paper_bounds(problem))


def decimal(value: Value) -> str:
    """A fraction too long to take in at a glance is shown rounded."""
    return number(value) if value.denominator < 100 else f"≈ {float(value):.2f}"


def feedback_name(feedback: str) -> str:
    return FEEDBACKS[feedback].title


def game_name(problem: Problem) -> str:
    return f"{title_of(problem.axiom, problem.quota)}, {feedback_name(problem.feedback)}"


def statement(certificate: Certificate) -> str:
    problem, claim = certificate.problem, certificate.claim
    sizes = ", ".join(f"{x} = {size}" for x, size in zip("knm", problem.sizes, strict=True) if size)
    relation = "≥" if claim.bound == "lower" else "≤"
    name = "randomized Q" if problem.randomized else "Q"
    return f"{game_name(problem)}, {sizes}: {name} {relation} {number(certificate.bound.value)}"


def file_size(size: int) -> str:
    return f"{math.ceil(size / 1000)} kB" if size < 10**6 else f"{size / 10**6:.1f} MB"


def typeset(text: str, escape: Callable[[str], str], sub: str, sup: str) -> str:
    """Escape the text, and put each subscript and superscript into its format string."""
    parts, done = [], 0
    for match in _SCRIPT.finditer(text):
        script = (sub if match[1] == "_" else sup) % escape(match[2] or match[3] or "")
        parts += [escape(text[done : match.start()]), script]
        done = match.end()
    return "".join(parts) + escape(text[done:])
