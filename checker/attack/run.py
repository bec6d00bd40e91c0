"""Turn a request for an attack into a learner, a setting and a campaign."""

from collections.abc import Callable
from dataclasses import replace

from checker.attack.campaign import Campaign
from checker.attack.certified import lower_bounds, main_bound, shipped_value
from checker.attack.expectation_search import ample_m
from checker.attack.result import AttackResult
from checker.elections.numbers import quoted
from checker.elections.transcript import ACCEPTED
from checker.errors import InputError, require_choice
from checker.game import Bound, Problem
from checker.game.certificates.stored import Store
from checker.game.players import named_learner
from checker.game.search.game import ENGINES
from checker.play.learners import RandomDeletion
from checker.play.loader import LearnerLike
from checker.play.protocol import LearnerError, Setting
from checker.play.referee import MAX_ROUNDS
from checker.play.watchdog import time_limited
from checker.rules import DROOP, HARE, Progression, require_axiom

MAX_K, MAX_N, MAX_M = 20, 100, 10_000
TIME_LIMIT = 20.0


def attack(
    learner: LearnerLike,
    k: int,
    axiom: str | None = None,
    n: int | None = None,
    m: int | None = None,
    *,
    quota: str = HARE,
    recompute: bool = False,
    engine: str = "sat",
    time_limit: float = TIME_LIMIT,
    feedback: str | None = None,
    certificates: tuple[Bound, ...] = (),
    search: bool = True,
    seed: int | None = None,
    max_rounds: int = MAX_ROUNDS,
    progress: Callable[[str], None] = lambda message: None,
) -> AttackResult:
    """The profile and answers that cost a learner the most rejections (docs/attack.md).

    n defaults to k, or 2k + 1 under Droop, and m grows as the plays need. Of `certificates`, an
    upper bound is played by `optimal` and a lower bound by the oracle. Without `search`, only the
    certified oracle plays. A `seed` fixes the coins of a randomized learner of your own.
    """
    _require_usable(k, n, m, engine)
    oracles = [bound for bound in certificates if bound.side == "lower"]
    uppers = [bound for bound in certificates if bound.side == "upper"]
    if len(uppers) > 1:
        raise InputError("there are two upper-bound certificates, and a learner can play only one")
    store = Store(recompute, progress)
    spec = named_learner(learner, uppers[0] if uppers else None, feedback, store)
    axiom = require_axiom(axiom or spec.axiom)
    n = n if certificates or n else default_n(k, quota)
    by_chance = spec.build is RandomDeletion or (spec.randomized and seed is None)
    if by_chance and not search and spec.build is not RandomDeletion:
        raise LearnerError(f"learner {spec.name} is randomized; give a seed to attack it with that")
    problem = Problem(axiom, spec.feedback, k, n, m, quota=quota)
    if by_chance and spec.build is not RandomDeletion:
        setting = Setting.unweighted(n or k, k, k, axiom, quota)
        setting = replace(setting, m=m or ample_m(setting))
        with time_limited(time_limit):
            return Campaign(spec, setting, 0, max_rounds, time_limit, progress).expectation()
    # Hindsight often beats a shipped oracle in less time than it takes to verify one. Against
    # random deletion no oracle is played at all, and its claim only suggests an m.
    shipped_last = search and not (oracles or recompute) and (by_chance or not spec.built_in)
    first_store = Store(recompute=True) if shipped_last else store
    problem = _sized(problem, oracles, uppers, first_store)
    owed = (shipped_value(replace(problem, m=None), "lower") or 0) if shipped_last else 0
    problem = replace(problem, m=m or max(problem.m or k, (k + 1) * owed))
    setting = Setting.unweighted(problem.rules.voters, problem.m or k, k, axiom, quota)
    free = m is None and not any(bound.problem.m for bound in certificates)
    with time_limited(time_limit):
        run = Campaign(spec, setting, seed or 0, max_rounds, time_limit, progress, free)
        if by_chance and search:
            return replace(
                run.deletion(m),
                stored=bool(store.used),
                interrupted=run.clock.interrupted,
                engine=engine,
            )
        run.certify(oracles or lower_bounds(problem, first_store))
        if not search and run.certified is None:
            raise InputError(
                f"there is no certified oracle for n = {setting.n} and m = {setting.m}"
            )
        result = run.search(engine) if search else run.result()
        if (
            result.rejections < min(owed, max_rounds)
            and result.outcome == ACCEPTED
            and not result.optimal
        ):
            run.certify(lower_bounds(problem, store))
            result = run.result()
    return replace(
        result, stored=bool(store.used), interrupted=run.clock.interrupted, engine=engine
    )


def default_n(k: int, quota: str) -> int:
    """With k voters, the Droop quota would ask for the same groups as Hare's."""
    return 2 * k + 1 if quota == DROOP else k


def _require_usable(k: int, n: int | None, m: int | None, engine: str) -> None:
    require_choice("engine", engine, ENGINES)
    for name, size, most in ("k", k, MAX_K), ("n", n, MAX_N), ("m", m, MAX_M):
        if (size is not None or name == "k") and (type(size) is not int or size < 1):
            raise InputError(f"{name} must be a whole number of at least 1, not {quoted(size)}")
        if size is not None and size > most:
            raise InputError(f"{name} = {size} is past the attack's limit of {name} ≤ {most}")
    if m is not None and m < k:
        raise InputError(f"m = {m} is less than k = {k}: there is no committee")


def _sized(problem: Problem, oracles: list[Bound], uppers: list[Bound], store: Store) -> Problem:
    """An omitted size is that of the learner's certificate, or else one that the oracle fits."""
    k, n, m = problem.k, problem.fixed_n, problem.m
    for own in (bound.problem for bound in uppers):
        n, m = n or (own.n.first if isinstance(own.n, Progression) else own.n), m or own.m
    if n is None or m is None:
        oracle = oracles[0] if oracles else main_bound(replace(problem, n=n or k, m=None), store)
        voters, candidates = oracle.needs if oracles else (k, None)
        n, m = n or voters or k, m or max(candidates or (k + 1) * int(oracle.value), 2 * k + 2)
    _require_usable(k, n, m, ENGINES[0])
    return replace(problem, n=n, m=m)
