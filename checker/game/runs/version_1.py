"""Find and read the subtrees of a version 1 checkpoint.

That format wrote every fact as five numbers: time, committee, candidate, level and voters. A
negative candidate marked a reading, and 0 marked whatever was hidden.
"""

import hashlib
import json
from typing import Any

from checker.game.search.base import Task
from checker.game.search.game import Method
from checker.rules import Fact, OpenLevel, Rejection, ShareTest
from checker.rules.facts import PARTS

OPEN_LEVEL, TEST_PASSED, TEST_FAILED = -1, -2, -3


def name(task: Task) -> str | None:
    """The name under which version 1 stored the subtree. None if it had no such game."""
    game, rules, position = task.game, task.game.rules, task.position[0]
    if not game.problem.in_paper or (game.by_shares and rules.n is not None):
        return None
    if game.method is not Method.PROFILE_SETS:
        position = [_numbers(fact, rules.k) for fact in position]
    fresh_only, hidden = game.method is Method.FRESH_ONLY, game.method is Method.PROFILE_SETS
    fields = rules.axiom, game.feedback, rules.k, rules.n, game.m, fresh_only, game.engine, hidden
    text = json.dumps([fields, position, task.rejections, task.width])
    return hashlib.sha256(text.encode()).hexdigest()


def _numbers(fact: Fact, k: int) -> list[int]:
    if isinstance(fact, Rejection):
        return [fact.time or 0, fact.committee, fact.candidate, fact.level or 0, fact.group or 0]
    if isinstance(fact, OpenLevel):
        return [fact.time, fact.committee, OPEN_LEVEL, fact.highest, 0]
    assert isinstance(fact, ShareTest)  # No game of version 1 looks ahead.
    outcome = TEST_PASSED if fact.passed else TEST_FAILED
    return [fact.time, fact.of, outcome, fact.below, fact.parts_on_its_side(k)]


def migrated(rows: list[Any]) -> list[Any]:
    """The rows of a subtree in today's form. Those that have it already stay as they are."""
    if not rows or rows[0][0] not in ("oracle", "learner"):
        return rows
    # The form of a failed test needs k. A subtree that uses one has proposals of k members.
    k = max((row[1].bit_count() for row in rows if row[0] == "learner"), default=0)
    return [_oracle(*row[1:]) if row[0] == "oracle" else _learner(k, *row[1:]) for row in rows]


def _fact(numbers: list[int], k: int) -> list[Any]:
    time, committee, candidate, level, voters = numbers
    if candidate == OPEN_LEVEL:
        return ["open", committee, level, time]
    if candidate == TEST_PASSED:
        return ["test", committee, level, voters, True, time]
    if candidate == TEST_FAILED:
        return ["test", committee, level, PARTS * k - voters, False, time]
    timed = level and not voters  # Only the learner with readings saw levels without groups.
    return [
        "rejection",
        committee,
        candidate,
        level or None,
        voters or None,
        time if timed else None,
    ]


def _refutation(fields: list[Any], k: int) -> list[Any]:
    if fields[0] == "split":
        return ["split", _fact(fields[1], k), fields[2], *(_refutation(c, k) for c in fields[3:])]
    return ["farkas", *([_fact(numbers, k), y] for numbers, y in fields[1:])]


def _oracle(known: int, forced: int, profiles: Any, moves: Any) -> list[Any]:
    replies = [[_fact(numbers, 0)[2:5], *edge] for numbers, *edge in moves]
    return ["answer", known, forced, profiles, replies]


def _learner(
    k: int, committee: int, worst: int, replies: Any, refuted: Any, branches: Any
) -> list[Any]:
    readings = [[_fact(numbers, k)[1:], node] for numbers, node in branches]
    if len(readings) == 2:
        (test, then), (_, otherwise) = readings
        return ["test", test, worst, then, otherwise]
    followed = [[_fact(numbers, k)[1:], *edge] for numbers, *edge in replies]
    refuted = [[_fact(numbers, k)[1:], _refutation(why, k)] for numbers, why in refuted]
    return ["propose", committee, worst, followed, refuted, readings[0] if readings else None]
