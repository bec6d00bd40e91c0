"""Every model that `export` writes: its question, its formats and what its variables mean."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from checker.export import builders

CLAUSES, CPSAT, LINEAR = ("dimacs", "cpsat", "lp", "mps"), ("cpsat", "lp", "mps"), ("lp", "mps")


class Encoding(NamedTuple):
    """In a key of `legend`, a single letter after `_` stands for a number, and `*` for several."""

    build: Callable[..., Any]
    formats: tuple[str, ...]  # The first is the model's own.
    question: str
    legend: dict[str, str]

    @property
    def defaults(self) -> dict[str, Any]:
        parameters = inspect.signature(self.build).parameters.values()
        return {p.name: p.default for p in parameters if p.name != "format"}

    @property
    def has_two_forms(self) -> bool:
        """Whether the builder writes clauses or CP-SAT itself, as it is asked."""
        return "format" in inspect.signature(self.build).parameters


_APPROVES = {"approves_i_c": "voter i approves candidate c"}
_WITNESS = {"witness_t_i": "voter i is in the witness group of round t"}
_LEVELS = {"level_t_l": "round t has level l"}
_LEVEL = {"level_t": "the level of round t"}
_SHARED = {"shared_t_c": "the group of round t may approve the member c"}
_COUNTS = {
    "counts_t_i_c": "c counts towards the satisfaction of witness i in round t",
    "counts_t_group_c": "c counts towards the satisfaction of the whole group in round t",
}

ENCODINGS = {
    "history-sat": Encoding(
        builders.history_sat,
        CLAUSES,
        "satisfiable exactly if some profile of n voters explains the history",
        {"truthful_t": "round t is explained"} | _APPROVES | _WITNESS | _LEVELS | _SHARED,
    ),
    "history-cpsat": Encoding(
        builders.history_cpsat,
        CPSAT,
        "feasible exactly if some profile of n voters explains the history",
        _APPROVES | _WITNESS | _LEVEL | _SHARED,
    ),
    "covering-lp": Encoding(
        builders.covering_lp,
        LINEAR,
        "feasible exactly if an electorate of some size explains the history",
        {
            "share*": "the share of voters who approve exactly these of the returned candidates, "
            "which are numbered from 0 in increasing order",
            "demand_t_j": "round t meets its demand j: a level, and for PJR+ a set of members",
        },
    ),
    "history-ilp": Encoding(
        builders.history_ilp,
        CPSAT,
        "feasible exactly if the instance's own profile explains the history",
        _LEVEL | _WITNESS | {"covered_t_d": "the group of round t may approve the member d"},
    ),
    "violation-ilp": Encoding(
        builders.violation_ilp,
        LINEAR,
        "feasible if the committee has a violation, with weights rounded up",
        {
            "level": "the level, which is minimized",
            "returned_c": "the candidate in position c, from 0, is returned",
            "joins_c_s": "class s of c's supporters is in the group (EJR+: those with s members)",
            "covers_d": "the group may approve the member d",
        },
    ),
    "game-qbf": Encoding(
        builders.game_qbf,
        ("qdimacs",),
        "true exactly if the oracle can force this many rejections out of every learner",
        {
            "proposal_t_b": "bit b of the number of the proposal of round t",
            "seated_t_c": "c is in the proposal of round t",
            "returned_t_c": "round t returns c",
            "held_t_i_c": "c is seated in round t, and witness i approves it",
            "held_t_c": "c is seated in round t, and some witness approves it",
        }
        | _LEVELS
        | _WITNESS
        | _APPROVES,
    ),
    "sequence-form": Encoding(
        builders.sequence_form,
        LINEAR,
        "its minimum is the randomized rejection complexity at this size",
        {
            "value": "the worst expected number of rejections",
            "propose*": "the probability of the proposals of history h and then of W",
            "cost*": "that probability, times the expected rejections from W on under profile A",
        },
    ),
    "retention-attack": Encoding(
        builders.retention_attack,
        CLAUSES,
        "satisfiable exactly if the retention learner can be rejected this many times",
        {
            "approves_i_c": "voter i approves the candidate that round c returns",
            "fresh_t": "round t returns a fresh candidate",
            "filler_t_j": "round t returns candidate j of the first committee",
            "seated_s_t": "the candidate of round t was a filler in round s",
            "tied_i_t": "voters i and i + 1 agree on the candidates up to round t",
            "never": "stands for a play longer than k + 1 rounds, which cannot be",
        }
        | _WITNESS
        | _LEVELS
        | _COUNTS,
    ),
    "hindsight": Encoding(
        builders.hindsight,
        CLAUSES,
        "satisfiable exactly if fresh candidates can reject the learner this many times",
        {
            "approves_i_c": "voter i approves the candidate that round c returns",
            "reaches_t_l": "the level of round t is at least l",
            "shared_t_c": "the group of round t may approve the candidate of round c",
            "tied_i_t": "voters i and i + 1 agree on the candidates up to round t",
        },
    ),
    "retention-failure": Encoding(
        builders.retention_failure,
        CLAUSES,
        "satisfiable exactly if some way of retaining runs out of seats",
        {"seated_t_c": "c is in the proposal of round t"}
        | _APPROVES
        | _WITNESS
        | _LEVELS
        | _COUNTS,
    ),
    "packing": Encoding(
        builders.packing,
        CLAUSES,
        "satisfiable exactly if this many groups meet the hypothesis of Lemma 3.1",
        {
            "member_t_i": "voter i is in group t",
            "level_t_l": "group t claims level l",
            "meets_s_t": "groups s and t may share a voter",
        },
    ),
    "swap-gain": Encoding(
        builders.swap_gain,
        CPSAT,
        "feasible exactly if at most n voters refute the average swap gain of Lemma 4.2",
        {
            "voters_approving*": "the number of voters with exactly this ballot; k is returned",
            "n": "the number of voters, which is minimized",
        },
    ),
    "low-satisfaction": Encoding(
        builders.low_satisfaction,
        CPSAT,
        "feasible if k satisfactions with at most this total leave the level closed (Lemma 4.4)",
        {
            "satisfaction_i": "the number of members that voter i approves",
            "below_i_j": "that number may be below j",
        },
    ),
    "drift": Encoding(
        builders.drift,
        CPSAT,
        "feasible exactly if a k-ary tree can be rejected through this depth (Lemma 5.4)",
        {"potential_v": "the potential of node v, in breadth-first order"},
    ),
}
