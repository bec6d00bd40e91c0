"""Solve many sizes. With workers, each size is one task."""

import json
import math
from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from contextlib import ExitStack, suppress
from fractions import Fraction
from functools import partial

from checker.elections.numbers import simplest
from checker.errors import InputError
from checker.game.problem import Problem
from checker.game.result import Bound, Result
from checker.game.solving.solver import Progress, Resources
from checker.verify import Invalid, Unreadable

Solver = Callable[..., list[Result]]  # A `solve_all`.


def _dumps(results: list[Result]) -> str:
    return json.dumps([[bound.certificate for bound in result.bounds] for result in results])


def _loads(problems: Sequence[Problem], text: str) -> list[Result]:
    """Verified again, since a file may have been damaged."""
    results = []
    for problem, certificates in zip(problems, json.loads(text), strict=True):
        bounds = []
        for side, certificate in zip(("lower", "upper"), certificates, strict=True):
            value = simplest(Fraction(certificate["claim"]["value"]))
            base, proof = Bound(value, certificate).source
            try:
                bounds.append(Bound.verified(problem, side, value, proof, base))
            except (Invalid, Unreadable) as error:
                raise InputError(
                    f"the stored proof for {problem.name} is wrong: {error}"
                ) from error
        results.append(Result(problem, bounds[0], bounds[1]))
    return results


def sweep(
    solver: Solver,
    sizes: Sequence[Sequence[Problem]],
    time_limit: float | None,
    progress: Progress,
    resources: Resources,
) -> list[Result]:
    """The results for each size's problems, in order. `time_limit` is shared out evenly."""
    done: dict[int, list[Result]] = {}
    with ExitStack() as stack, suppress(KeyboardInterrupt):
        workers, checkpoint = resources.start([p for size in sizes for p in size], stack)
        for index, size in enumerate(sizes):
            for stored in checkpoint.get(str(index), partial(_loads, size)) if checkpoint else ():
                done[index] = stored
        waiting = [index for index in range(len(sizes)) if index not in done]
        rounds = math.ceil(len(waiting) / (workers.size() if workers else 1))
        seconds = None if time_limit is None else time_limit / max(1, rounds)
        alone = Resources(memory_limit=resources.memory_limit // resources.jobs)

        def finish(index: int, results: list[Result]) -> None:
            done[index] = results
            if checkpoint and all(result.exact for result in results):
                checkpoint.put(str(index), _dumps(results))
            progress(f"{len(done)} of {len(sizes)} sizes done")

        if workers:
            waiting.reverse()  # The largest first, so that no worker is left with one at the end.
            tasks = {workers.submit(solver, sizes[i], seconds, resources=alone): i for i in waiting}
            for task in as_completed(tasks):
                finish(tasks[task], workers.result(task))
        else:
            for index in waiting:
                finish(index, solver(sizes[index], seconds, resources=alone, progress=progress))
                if done[index][0].interrupted:
                    break
    return [
        result for index, size in enumerate(sizes) for result in done.get(index) or solver(size, 0)
    ]
