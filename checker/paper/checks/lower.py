"""The lower-bound theorems, by playing their adversaries: 3.3, 4.6 and 5.3."""

from collections.abc import Callable

from checker import bounds
from checker.elections.transcript import Transcript
from checker.paper.adversaries.online import LevelAdversary, Unanimous, greedy_adversary
from checker.paper.adversaries.tree import explicit_tree
from checker.paper.findings import Finding
from checker.paper.histories import (
    every_history,
    exhaust,
    play_learners,
    require_all_forced,
    require_forced,
    require_truthful,
)
from checker.paper.values import require_lower_bound
from checker.play.learners import RandomDeletion
from checker.play.referee import referee
from checker.rules import CAND, EJR_PLUS, FULL, PJR_PLUS

EXHAUSTED_K = 4


def check_unanimous(deep: bool = False, *, raised_by: int = 0) -> Finding:
    exhausted_k, played_k, seeds = (4, 16, 10) if deep else (3, 8, 3)
    for k in range(1, played_k + 1):
        if k <= exhausted_k:
            adversary = Unanimous(k, k + 1)
            require_all_forced(adversary, every_history(adversary), k + raised_by)
        for m in (k + 1, 2 * k + 1):
            play_learners(Unanimous(k, m), k + raised_by, seeds)
    values = require_lower_bound("k", lambda k: k + raised_by, PJR_PLUS, [FULL])
    return Finding(
        f"the adversary against every sequence of proposals for k ≤ {exhausted_k}, m = k + 1, and "
        f"against the built-in learners for k ≤ {played_k} ({seeds} seeds sampled), "
        f"each history verified by ILP; {values.scope}",
        values.tightness,
    )


def check_admissible(
    deep: bool = False, *, adversary_of: Callable[[int], LevelAdversary] = greedy_adversary
) -> Finding:
    played = require_levels_forced(adversary_of, deep)
    values = require_lower_bound("L_k", bounds.greedy, EJR_PLUS, [FULL])
    return Finding(f"on the greedy sequence, {played}; {values.scope}", values.tightness)


def require_levels_forced(adversary_of: Callable[[int], LevelAdversary], deep: bool) -> str:
    """The adversary gets a rejection out of each of its levels. Gives the scope."""
    played_k, seeds = (16, 10) if deep else (8, 3)
    for k in range(1, played_k + 1):
        adversary = adversary_of(k)
        if k <= EXHAUSTED_K:
            require_all_forced(adversary, exhaust(adversary).histories, len(adversary.levels))
        play_learners(adversary, len(adversary.levels), seeds)
    return (
        f"the adversary against every sequence of proposals for k ≤ {EXHAUSTED_K} and against the "
        f"built-in learners for k ≤ {played_k} ({seeds} seeds sampled), "
        "finished histories verified by ILP"
    )


def check_single_path(deep: bool = False, *, raised_by: int = 0) -> Finding:
    max_k, seeds, stride = (5, 20, 101) if deep else (4, 5, 13)
    for k in range(1, max_k + 1):
        oracle, claimed = explicit_tree(k), bounds.explicit(k) + raised_by
        for number, history in enumerate(oracle.paths()):
            transcript = Transcript(EJR_PLUS, CAND, k, tuple(history))
            require_forced(oracle.profile, transcript, claimed)
            require_truthful(oracle.profile, transcript, ilp=k <= 3 or number % stride == 0)
        for seed in range(seeds):
            transcript = referee(
                oracle.profile, k, RandomDeletion, oracle, seed=seed, max_rounds=claimed
            )
            require_forced(oracle.profile, transcript, claimed)
            require_truthful(oracle.profile, transcript)
    return Finding(
        f"one fixed profile against every sequence of deletions for k ≤ {max_k}, each verified by "
        f"the referee, and by ILP for k ≤ 3 (1 in {stride} sampled above); random deletion on "
        f"{seeds} sampled seeds; the growth of B_k is as in 4.7"
    )
