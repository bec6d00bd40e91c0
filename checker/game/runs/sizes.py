"""A sweep's entries in a checkpoint. Each bound is verified again when it is read."""

import json
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from checker.elections.numbers import simplest
from checker.errors import InputError
from checker.game.problem import Json, Problem
from checker.game.result import Bound, Result
from checker.game.runs.checkpoint import Checkpoint
from checker.verify import Invalid, Unreadable

SIDES = "lower", "upper"


def put_exact(checkpoint: Checkpoint, index: int, results: Sequence[Result]) -> None:
    checkpoint.put(str(index), json.dumps([list(map(_written, r.bounds)) for r in results]))


def get_exact(checkpoint: Checkpoint, index: int, problems: Sequence[Problem]) -> list[Result]:
    """The results of the size with this number, or none."""

    def parse(text: str) -> list[Result]:
        return [
            Result(problem, _read(problem, "lower", lower), _read(problem, "upper", upper))
            for problem, (lower, upper) in zip(problems, json.loads(text), strict=True)
        ]

    return [result for results in checkpoint.get(str(index), parse) for result in results]


def put_bound(checkpoint: Checkpoint, bound: Bound) -> None:
    checkpoint.put(f"{bound.problem.name}-{bound.side}", json.dumps(_written(bound)))


def get_bounds(checkpoint: Checkpoint, problem: Problem) -> list[Bound]:
    """The best bounds that earlier runs found on a problem whose size they left open."""

    def parse(side: str, text: str) -> Bound:
        return _read(problem, side, json.loads(text))

    found = (checkpoint.get(f"{problem.name}-{side}", partial(parse, side)) for side in SIDES)
    return [bound for bounds in found for bound in bounds]


def _written(bound: Bound) -> Json:
    return bound.certificate | {"stored": bound.stored}


def _read(problem: Problem, side: str, certificate: Json) -> Bound:
    value = simplest(Fraction(certificate["claim"]["value"]))
    base, proof = Bound(value, certificate).source
    try:
        bound = Bound.verified(problem, side, value, proof, base)
    except (Invalid, Unreadable) as error:
        raise InputError(f"the stored proof for {problem.name} is wrong: {error}") from error
    return replace(bound, stored=bool(certificate.get("stored")))
