"""Turn a request to certify a learner into one worst case for each n."""

import time
from collections.abc import Callable, Iterable

from checker.attack.run import MAX_K
from checker.certify.certifier import Certifier
from checker.certify.result import CertifyResult
from checker.errors import InputError, require_choice
from checker.game import Problem
from checker.game.search.game import ENGINES
from checker.play.loader import LearnerLike, load_learner
from checker.play.protocol import LearnerError
from checker.play.watchdog import time_limited
from checker.rules import FEEDBACKS, HARE

TIME_LIMIT = 300.0
MAX_N, MAX_FULL_N, MAX_SIZES = 10_000, 30, 100


def certify(
    learner: LearnerLike,
    k: int,
    axiom: str | None = None,
    n: int | Iterable[int] | None = None,
    *,
    quota: str = HARE,
    engine: str = "sat",
    time_limit: float = TIME_LIMIT,
    seed: int | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> CertifyResult:
    """Verified bounds on a deterministic learner's worst case, for every m (docs/certify.md).

    An omitted n is every n, or n = k for a full-witness learner. A `seed` fixes a learner's coins.
    """
    require_choice("engine", engine, ENGINES)
    spec = load_learner(learner)
    if spec.randomized and seed is None:
        raise LearnerError(
            f"learner {spec.name} is randomized; `attack` gives its expectation, "
            "or give a seed to certify it with its coins fixed"
        )
    full = FEEDBACKS[spec.feedback].shows_group
    sizes = _sizes(k if full and n is None else n)
    problems = [Problem(axiom or spec.axiom, spec.feedback, k, each, quota=quota) for each in sizes]
    largest = max(each or 0 for each in sizes)
    for name, size, most in ("k", k, MAX_K), ("n", largest, MAX_FULL_N if full else MAX_N):
        if size > most:
            raise InputError(
                f"{name} = {size} is past the limit of {name} ≤ {most} for this learner"
            )
    deadline, cases = time.monotonic() + time_limit, []
    with time_limited(time_limit):
        for number, problem in enumerate(problems):
            share = max(deadline - time.monotonic(), 0) / (len(problems) - number)
            certifier = Certifier(spec, problem, seed or 0, engine, share, progress)
            cases.append(certifier.run())
            if certifier.interrupted:
                deadline = 0
    return CertifyResult(spec.name, tuple(cases), seed if spec.randomized else None)


def _sizes(n: int | Iterable[int] | None) -> list[int | None]:
    if not isinstance(n, Iterable):
        return [n]
    sizes: list[int | None] = [size for size, _ in zip(n, range(MAX_SIZES + 1), strict=False)]
    if not 1 <= len(sizes) <= MAX_SIZES:
        raise InputError(f"give from 1 to {MAX_SIZES} values of n")
    return sizes
