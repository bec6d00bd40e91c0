"""Certificates about one learner's worst case (docs/certify.md). They say nothing about Q.

Their `bound` is one that `Claim` refuses, so no reader of bounds on Q can take them for one.
"""

from dataclasses import dataclass
from typing import Any

from checker.verify.claim import Claim, Invalid, Unreadable, integer, limit, require, subset
from checker.verify.masks import members
from checker.verify.recorded import HIDDEN, check_recorded

VERSION = 2
LOWER, UPPER = "worst-case-lower", "worst-case-upper"
MAX_M, MAX_NAME = 1 << 21, 200


@dataclass(frozen=True)
class WorstCaseClaim:
    """`value` bounds the rejections of the strategy in the proof, which `learner` only names.

    An n or m of None stands for all of them.
    """

    learner: str
    axiom: str
    feedback: str
    quota: str
    k: int
    n: int | None
    m: int | None
    bound: str
    value: int
    hidden: tuple[str, ...]

    def __str__(self) -> str:
        quota = "" if self.quota == "hare" else f" {self.quota}"
        sizes = f"k = {self.k}, n = {self.n or 'any'}, m = {self.m or 'any'}"
        hidden = f", hiding {', '.join(self.hidden)}" if self.hidden else ""
        relation = "≥" if self.bound == LOWER else "≤"
        return (
            f"{self.axiom} {self.feedback}{quota}, {sizes}: one learner's worst case {relation} "
            f"{self.value} (the strategy recorded as {self.learner}{hidden}; not a bound on Q)"
        )


def is_worst_case(document: Any) -> bool:
    claim = document.get("claim") if isinstance(document, dict) else None
    return isinstance(claim, dict) and claim.get("bound") in (LOWER, UPPER)


def check_worst_case(document: Any) -> WorstCaseClaim:
    """The claim, if the proof establishes it. Otherwise raises Invalid or Unreadable."""
    if not is_worst_case(document) or not {"version", "proof"} <= document.keys():
        raise Unreadable("not a certificate about a learner's worst case")
    if type(document["version"]) is not int or document["version"] != VERSION:
        raise Unreadable(f"a learner's worst case needs certificate version {VERSION}")
    try:
        return _check(document["claim"], document["proof"])
    except (RecursionError, MemoryError) as error:
        raise Unreadable("the proof is too large to check") from error
    except KeyError as error:
        raise Invalid(f"malformed certificate: {error!s:.40} is missing") from error
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise Invalid(f"malformed certificate: {error!s:.80}") from error


def _check(fields: Any, proof: Any) -> WorstCaseClaim:
    game = Claim.parse(fields | {"bound": "upper", "randomized": False})  # For its rules alone.
    name, hidden, value = fields["learner"], fields["hidden"], integer(fields["value"], 0, 10**9)
    require(type(name) is str and name.isprintable() and len(name) <= MAX_NAME, "a bad name")
    require(hidden == [each for each in HIDDEN if each in hidden], "what is hidden is malformed")
    require(proof["for"] == fields, "the proof was written for another claim")
    n = None if game.n is None else game.fixed_n("a learner's worst case")
    if fields["bound"] == LOWER:
        require(proof["method"] == "play" and not hidden, "a lower bound is proved by a play")
        proved = _check_play(game, proof)
    else:
        require(proof["method"] in ("recorded", "recorded-by-shares"), "unknown proof method")
        proved = check_recorded(game, hidden, proof["nodes"], proof["method"] != "recorded")
    require(proved == value, f"the proof gives {proved}, not {value}")
    rules = game.axiom, game.feedback, game.quota, game.k
    return WorstCaseClaim(name, *rules, n, game.m, fields["bound"], value, tuple(hidden))


def _check_play(game: Claim, proof: Any) -> int:
    """The number of rounds, each of which must be a violation in the one profile."""
    n, m, rules = game.fixed_n("a play"), game.m or 0, game.rules
    require(game.m is not None and len(proof["profile"]) == n, "a play needs n ballots and an m")
    limit(m, MAX_M, "candidates")
    ballots = [{integer(c, 0, m - 1) for c in ballot} for ballot in proof["profile"]]
    for number, played in enumerate(proof["rounds"]):
        seats = [integer(member, 0, m - 1) for member in played["committee"]]
        require(len(set(seats)) == len(seats) == game.k, "not a committee")
        candidate = integer(played["candidate"], 0, m - 1)
        level = integer(played["level"], 1, rules.levels[-1])
        group = [ballots[voter] for voter in members(subset(played["voters"], n))]
        held = (sum(1 << s for s, c in enumerate(seats) if c in ballot) for ballot in group)
        require(
            candidate not in seats
            and len(group) >= rules.group_size(level, n)
            and all(candidate in ballot for ballot in group)
            and rules.underrepresented(held, (1 << game.k) - 1, level),
            f"round {number} is no violation",
        )
    return len(proof["rounds"])
