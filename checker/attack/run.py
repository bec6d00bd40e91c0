"""Turn a request for an attack into a learner, a setting and a campaign."""

from collections.abc import Callable
from dataclasses import replace

from checker.attack.campaign import Campaign
from checker.attack.certified import lower_bounds, main_bound
from checker.attack.result import AttackResult
from checker.elections.numbers import quoted
from checker.errors import InputError, require_choice
from checker.game import Bound, Problem
from checker.game.certificates.stored import Store
from checker.game.players import named_learner
from checker.game.search.game import ENGINES
from checker.play.learners import RandomDeletion
from checker.play.loader import LearnerLike
from checker.play.protocol import LearnerError, Setting
from checker.play.referee import MAX_ROUNDS
from checker.rules import HARE, Progression, require_axiom

MAX_K, MAX_N, MAX_M = 12, 100, 1000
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

    n defaults to k, and m to a size that the certified oracle fits. Of `certificates`, an upper
    bound is played by `optimal` and a lower bound by the oracle. Without `search`, only the
    certified oracle plays. A randomized learner of your own needs a `seed`, and is held to it.
    """
    _require_usable(k, n, m, engine)
    oracles = [bound for bound in certificates if bound.side == "lower"]
    uppers = [bound for bound in certificates if bound.side == "upper"]
    if len(uppers) > 1:
        raise InputError("there are two upper-bound certificates, and a learner can play only one")
    store = Store(recompute, progress)
    spec = named_learner(learner, uppers[0] if uppers else None, feedback, store)
    axiom = require_axiom(axiom or spec.axiom)
    if spec.randomized and seed is None and spec.build is not RandomDeletion:
        raise LearnerError(f"learner {spec.name} is randomized; give a seed to attack it with that")
    problem = _sized(Problem(axiom, spec.feedback, k, n, m, quota=quota), oracles, uppers, store)
    setting = Setting.unweighted(problem.rules.voters, problem.m or k, k, axiom, quota)
    run = Campaign(spec, setting, seed or 0, max_rounds, time_limit if search else 0, progress)
    if spec.build is RandomDeletion and search:
        return replace(run.expectation(m), stored=bool(store.used))
    run.certify(oracles or lower_bounds(problem, store))
    if not search and run.certified is None:
        raise InputError(f"there is no certified oracle for n = {setting.n} and m = {setting.m}")
    result = run.search(engine) if search else run.result()
    return replace(result, stored=bool(store.used))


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
