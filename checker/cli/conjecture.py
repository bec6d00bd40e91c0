"""`conjecture`: the bounds on Conjecture 6.1, the planted pool, and the counterexample hunt."""

import argparse
import sys
import textwrap
from contextlib import redirect_stdout
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path
from typing import Any

from checker import conjecture
from checker.cli.options import AT_HAND, DEFAULT_OUT, add_recompute, positive, seconds
from checker.cli.output import note, print_json, print_table
from checker.conjecture.table import Row
from checker.conjecture.trials import RANDOMIZED, RISK, Trial
from checker.errors import InputError
from checker.game.certificates.archive import save
from checker.randomized.sampling import Estimate

EXAMPLE = "conjecture --learner random-deletion --slope 2"
K_MAX, POOL_K = 8, 3
OPTIONS = {
    "the table of bounds": {"k_max", "certificates", "time_limit", "out"},
    "--pool": {"k", "m", "learner", "plays", "seed"},
    "--learner": {"learner", "slope", "k_max", "m", "plays", "seed", "time_limit", "out"},
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k-max", type=positive, metavar="K", help=f"the largest k; the table's default: {K_MAX}")
    add("--certificates", nargs="+", metavar="PATH", help="files or folders with better bounds")
    add_recompute(parser)
    add("--learner", help="a built-in learner, guessing, label-order, or your own as module:Class")
    add("--slope", metavar="C", help="refute the learner's claim of C·k rejections")
    add("--pool", action="store_true", help="play randomized learners against the planted pool")
    add("--k", type=positive, help=f"the committee size for --pool; default: {POOL_K}")
    add("--m", type=positive, help="the number of candidates that the pool is hidden among")
    add("--plays", type=positive, metavar="N", help="the size of a sample; in a hunt, its limit")
    add("--seed", type=int, help="for the pool's labels and the learner's coins; default: 0")
    add("--time-limit", type=seconds, metavar="SECONDS", help="for the hunt, or to search k ≥ 4")
    add("--out", type=Path, metavar="DIR", help=f"a hunt's default: {DEFAULT_OUT}")


def run(args: argparse.Namespace) -> int:
    if not args.pool and (args.learner is None) != (args.slope is None):
        raise InputError("give --learner and --slope together: the claim is C·k rejections")
    mode = "--pool" if args.pool else "the table of bounds" if args.slope is None else "--learner"
    for option in sorted(set().union(*OPTIONS.values()) - OPTIONS[mode]):
        if getattr(args, option) is not None:
            raise InputError(f"--{option.replace('_', '-')} does not go with {mode}")
    return _pool(args) if args.pool else _table(args) if args.slope is None else _hunt(args)


def _given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def _paragraph(text: str) -> None:
    print("\n" + textwrap.fill(text, 100, break_on_hyphens=False))


def _table(args: argparse.Namespace) -> int:
    at_hand = [file for folder in AT_HAND for file in sorted(folder.rglob("ejr-full-*.json*"))]
    offered = args.certificates or ([] if args.recompute else at_hand)
    rows = conjecture.rows(args.k_max or K_MAX, offered, args.time_limit, note, args.recompute)
    written = [path for row in rows for path in save(row, args.out)] if args.out else []
    if args.json:
        print_json({"rows": list(map(_row_document, rows)), "scope": conjecture.FINITE_LIMITS})
    else:
        _print_rows(rows)
    if written:
        (note if args.json else print)(f"Wrote {len(written)} verified certificates to {args.out}")
    return 0


def _row_document(row: Row) -> dict[str, object]:
    return {
        "k": row.k,
        "lower": row.lower,
        "upper": row.upper,
        "exact": row.exact,
        "stored": row.stored,
        "lower_ratio": Fraction(row.lower, row.k),
        "upper_ratio": Fraction(row.known_upper.value, row.k),
        "lower_from": asdict(row.lower_basis),
        "upper_from": asdict(row.upper_basis),
    }


def _print_rows(rows: list[Row]) -> None:
    print("Randomized full-witness EJR+ complexity, over all n and m\n")
    print_table(
        ["k", "lower", "upper", "lower/k", "upper/k", "lower bound from", "upper bound from"],
        (
            [
                *(row.k, row.lower, row.upper),
                *(f"{float(value / row.k):.2f}" for value in (row.lower, row.known_upper.value)),
                *(row.lower_basis.source, row.upper_basis.source),
            ]
            for row in rows
        ),
    )
    for basis in dict.fromkeys([r.lower_basis for r in rows] + [r.upper_basis for r in rows]):
        print(f"\n{basis.source}\n  machine-checked: {basis.machine_checked}")
        if basis.written_proof:
            print(f"  written proof:   {basis.written_proof}")
    _paragraph(conjecture.FINITE_LIMITS)


def _pool(args: argparse.Namespace) -> int:
    learners = RANDOMIZED if args.learner is None else [args.learner]
    with redirect_stdout(sys.stderr):  # Learners may print.
        options = _given(args, "plays", "seed")
        trials = conjecture.pool_trials(args.k or POOL_K, args.m, learners, **options)
    if args.json:
        print_json({"trials": [asdict(t) | {"consistent": t.consistent} for t in trials]})
    else:
        _print_trials(trials)
    return 0 if all(trial.consistent for trial in trials) else 1


def _mean(found: Estimate) -> str:
    return f"{float(found.mean):.3f} [{found.low:.3f}, {found.high:.3f}]"


def _print_trials(trials: list[Trial]) -> None:
    first = trials[0]
    rounds, loss = first.early.cap, float(first.early.cap - first.bound)
    print(f"The planted pool at n = k = {first.k}, m = {first.m:,}: {first.early.plays} plays each")
    print(f"The theorem's bound on the mean of the first {rounds} rounds: {rounds} - {loss:.3g}\n")
    print_table(
        [
            "learner",
            f"mean in {rounds} rounds",
            f"mean in {first.whole.cap} rounds",
            "the bound is",
        ],
        (
            [t.learner, _mean(t.early), _mean(t.whole), "met" if t.consistent else "CONTRADICTED"]
            for t in trials
        ),
    )
    _paragraph(
        f"The brackets are {1 - RISK:.1%} confidence intervals. This is a statistical test of a "
        "written proof (docs/proofs/planted-pool.md), and is no proof itself."
    )


def _hunt(args: argparse.Namespace) -> int:
    with redirect_stdout(sys.stderr):
        options = _given(args, "k_max", "m", "plays", "seed", "time_limit")
        hunt = conjecture.hunt(args.learner, args.slope, progress=note, **options)
    found = hunt.counterexample
    written = list(map(str, found.save(args.out or DEFAULT_OUT))) if found else []
    if args.json:
        print_json(
            vars(hunt)
            | {"refuted": found is not None, "counterexample": found and found.summary()}
            | {"written": written, "scope": conjecture.FINITE_LIMITS}
        )
        return 1 if found else 0
    print(f"Claim: {hunt.learner} incurs at most {hunt.slope}·k expected EJR+ rejections.")
    if found:
        _paragraph(
            f"Refuted at k = {found.k} by {found.method}, with n = {len(found.profile.weights)} "
            f"and m = {found.profile.m:,}. The claim allows {hunt.slope * found.k}; we found "
            f"{found.statement}."
        )
        print("Wrote", " and ".join(written))
    else:
        sizes = f"at k = {', '.join(map(str, hunt.tried))}" if hunt.tried else "in the time allowed"
        _paragraph(f"No counterexample was found {sizes}. That is no evidence for the claim.")
    _paragraph(
        f"The smallest k at which the lower bound exceeds {hunt.slope}·k is "
        f"k = {hunt.first_excess}: {hunt.lower_bound} > {hunt.slope * hunt.first_excess}. By the "
        "staircase bound and the planted-pool theorem, which are written proofs, every learner "
        "fails the claim there."
    )
    _paragraph(conjecture.FINITE_LIMITS)
    return 1 if found else 0
