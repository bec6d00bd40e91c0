"""`conjecture`: the answer to Conjecture 6.1, its bounds, and tests of single learners."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from checker import conjecture
from checker.cli.live import live_progress
from checker.cli.options import AT_HAND, DEFAULT_OUT, add_recompute, positive, seconds
from checker.cli.output import note, print_json, print_table, wrapped
from checker.conjecture.answer import ANSWER, CHECKED, FINITE_LIMITS
from checker.conjecture.hunt import Hunt
from checker.conjecture.table import Rows
from checker.conjecture.trials import RANDOMIZED, Trials
from checker.errors import InputError
from checker.game.certificates.archive import save

EXAMPLE = "conjecture --learner random-deletion --slope 2"
K_MAX, POOL_K = 8, 3
OPTIONS = {
    "the table of bounds": {"k_max", "certificates", "time_limit", "out"},
    "--pool": {"k", "m", "learner", "plays", "seed", "time_limit"},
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
    add("--plays", type=positive, metavar="N", help="the size of a sample; with --slope, its limit")
    add("--seed", type=int, help="for the pool's labels and the learner's coins; default: 0")
    add(
        "--time-limit",
        type=seconds,
        metavar="SECONDS",
        help="for testing --slope, for each call of a learner in --pool, or to search k ≥ 4",
    )
    add("--out", type=Path, metavar="DIR", help=f"default with --slope: {DEFAULT_OUT}")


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
    print("\n" + wrapped(text))


def _table(args: argparse.Namespace) -> int:
    at_hand = [file for folder in AT_HAND for file in sorted(folder.rglob("ejr-full-*.json*"))]
    offered = args.certificates or ([] if args.recompute else at_hand)
    k_max = args.k_max or K_MAX
    with live_progress(f"verifying the bounds up to k = {k_max}") as progress:
        rows = conjecture.rows(k_max, offered, args.time_limit, progress, args.recompute)
    written = [path for row in rows for path in save(row, args.out)] if args.out else []
    if args.json:
        print_json(rows.to_dict())
    else:
        _print_rows(rows)
    if written:
        (note if args.json else print)(f"Wrote {len(written)} verified certificates to {args.out}")
    return 0


def _print_rows(rows: Rows) -> None:
    view = rows.view()
    print(wrapped(ANSWER))
    _paragraph(CHECKED)
    print(f"\n{view.title}\n")
    print_table(view.header, view.rows)
    for basis in dict.fromkeys([r.lower_basis for r in rows] + [r.upper_basis for r in rows]):
        print(f"\n{basis.source}")
        print(wrapped(basis.machine_checked, "  verified now:  ", " " * 17))
        if basis.written_proof:
            print(wrapped(basis.written_proof, "  rests on:      ", " " * 17))
    _paragraph(FINITE_LIMITS)


def _pool(args: argparse.Namespace) -> int:
    learners = RANDOMIZED if args.learner is None else [args.learner]
    # Learners may print.
    with live_progress("playing the planted pool") as progress, redirect_stdout(sys.stderr):
        options = _given(args, "plays", "seed", "time_limit")
        trials = conjecture.pool_trials(
            args.k or POOL_K, args.m, learners, progress=progress, **options
        )
    if args.json:
        print_json(trials.to_dict())
    else:
        _print_trials(trials)
    return 0 if all(trial.consistent for trial in trials) else 1


def _print_trials(trials: Trials) -> None:
    first, view = trials[0], trials.view()
    rounds, loss = first.early.cap, float(first.early.cap - first.bound)
    print(wrapped(ANSWER))
    print(f"\n{view.title}")
    print(f"The theorem's bound on the mean of the first {rounds} rounds: {rounds} - {loss:.3g}\n")
    print_table(view.header, view.rows)
    _paragraph(
        f"{view.notes[0]} This is a statistical test of our code for the pool, and is no proof. "
        "The theorem's proof is in docs/proofs/planted-pool.md, and Coq has checked it."
    )


def _hunt(args: argparse.Namespace) -> int:
    with live_progress(f"testing {args.learner}") as progress, redirect_stdout(sys.stderr):
        options = _given(args, "k_max", "m", "plays", "seed", "time_limit")
        hunt = conjecture.hunt(args.learner, args.slope, progress=progress, **options)
    found = hunt.counterexample
    written = list(map(str, found.save(args.out or DEFAULT_OUT))) if found else []
    if args.json:
        print_json(hunt.to_dict(written))
    else:
        _print_hunt(hunt, written)
    return 1 if found else 0


def _print_hunt(hunt: Hunt, written: list[str]) -> None:
    print(wrapped(ANSWER))
    _paragraph(f"This run tests a claim about one learner: {hunt.claim}.")
    if found := hunt.counterexample:
        _paragraph(
            f"The learner's bound is refuted at k = {found.k} (found by: {found.method}), with "
            f"n = {len(found.profile.weights)} and m = {found.profile.m:,}. The bound allows "
            f"{hunt.slope * found.k}; we found {found.statement}. This agrees with the conjecture, "
            "by which no learner keeps to a linear bound."
        )
        print("", *(f"Wrote {path}" for path in written), sep="\n")
    else:
        sizes = f"at k = {', '.join(map(str, hunt.tried))}" if hunt.tried else "in the time allowed"
        _paragraph(
            f"No counterexample to the learner's bound was found {sizes}. That is no evidence for "
            "that bound."
        )
    _paragraph(
        f"The smallest k at which the staircase bound exceeds {hunt.slope}·k is "
        f"k = {hunt.first_excess}: {hunt.lower_bound} > {hunt.slope * hunt.first_excess}. Every "
        "learner fails there, by the staircase adversary and the planted-pool theorem, which Coq "
        "has checked."
    )
