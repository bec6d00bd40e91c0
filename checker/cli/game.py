"""`game`: the rejection complexity, with a certificate for each bound."""

import argparse
import re
from dataclasses import asdict
from functools import partial
from pathlib import Path

from checker.cli.options import DEFAULT_OUT, positive, seconds
from checker.cli.output import note, print_json, print_table
from checker.elections.axioms import AXIOMS
from checker.elections.transcript import FEEDBACKS
from checker.errors import InputError
from checker.files import require_folder
from checker.game import Problem, Resources, Result, solve_all
from checker.game.archive import save
from checker.game.position import ENGINES
from checker.game.problem import Value
from checker.game.published import paper_bounds
from checker.game.solver import require_searchable
from checker.game.sweep import Solver, sweep

EXAMPLE = "game --k 3"
MAX_SIZES = 400


def _sizes(text: str) -> range:
    """A size, or a range of them such as 3..6."""
    first, dots, last = text.partition("..")
    sizes = range(positive(first), positive(last if dots else first) + 1)
    if not 0 < sizes.stop - sizes.start <= MAX_SIZES:
        raise argparse.ArgumentTypeError(f"a range must hold 1 to {MAX_SIZES} sizes")
    return sizes


def _megabytes(text: str) -> int:
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?(?:([MG])i?B?)?", text, re.IGNORECASE)
    if not match or float(match[1]) == 0:
        raise argparse.ArgumentTypeError(f"must be a size such as 500M or 8G, not {text[:40]!r}")
    return max(1, round(float(match[1]) * (1024 if match[2] in ("G", "g") else 1)))


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add("--n", type=_sizes, help="voters, or a range such as 2..4 (default: the supremum)")
    add("--m", type=_sizes, help="candidates, or a range (default: the supremum)")
    add("--axiom", choices=AXIOMS, help="default: both")
    add("--feedback", choices=FEEDBACKS, help="default: both")
    add("--randomized", action="store_true", help="let the learner randomize (Definition 2.4)")
    add("--engine", choices=ENGINES, default="sat", help="for cand feedback at a fixed n")
    add("--time-limit", type=seconds, metavar="SECONDS", help="then print the interval so far")
    add("--out", type=Path, default=DEFAULT_OUT, metavar="DIR", help="default: %(default)s")
    add = parser.add_argument_group("long runs").add_argument
    add("--jobs", type=positive, default=1, help="worker processes on this machine")
    add("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    add("--checkpoint", type=Path, metavar="FILE", help="keep finished work here, and resume it")
    add("--memory-limit", type=_megabytes, default=Resources.memory_limit, metavar="SIZE",
        help="for the search's tables, such as 500M or 8G (default: %(default)sM)")  # fmt: skip


def _interval(lower: Value, upper: Value | None) -> str:
    if lower == upper:
        return str(lower)
    assert upper is not None, "the search's k is small enough to write the paper's bound"
    return f"[{lower}, {f'< 10^{len(str(upper))}' if upper >= 10**15 else upper}]"


def _needs(result: Result) -> str:
    n, m = result.lower_bound.needs
    return "any size" if n is None else f"n = {n}, " + (f"m = {m}" if m else "m unbounded")


def _print(results: list[Result], folder: Path) -> None:
    first = results[0].problem
    kind = "Randomized" if first.randomized else "Deterministic"
    print(f"{kind} rejection complexity, k = {first.k}\n")
    paper = "paper" if first.n is None and first.m is None else "paper (all n, m)"
    print_table(
        ["axiom", "feedback", "n", "m", "Q", "status", paper, "lower bound at", "certificates"],
        [
            [
                result.problem.axiom.upper(),
                result.problem.feedback,
                result.problem.n or "all",
                result.problem.m or "all",
                _interval(result.lower, result.upper),
                "exact" if result.exact else "interval",
                _interval(*paper_bounds(result.problem)),
                _needs(result),
                folder / f"{result.problem.name}-*",
            ]
            for result in results
        ],
    )
    print(f"\nWrote {2 * len(results)} verified certificates to {folder}")


def _problems(args: argparse.Namespace) -> list[list[Problem]]:
    """The problems of each size."""
    if len(args.n or [0]) * len(args.m or [0]) > MAX_SIZES:
        raise InputError(f"a sweep is limited to {MAX_SIZES} sizes")
    return [
        [
            Problem(axiom, feedback, args.k, n, m, args.randomized)
            for axiom in ([args.axiom] if args.axiom else AXIOMS)
            for feedback in ([args.feedback] if args.feedback else FEEDBACKS)
        ]
        for n in args.n or [None]
        for m in args.m or [None]
    ]


def run(args: argparse.Namespace) -> int:
    sizes, require = _problems(args), require_searchable
    solver: Solver = solve_all
    if args.randomized:
        from checker.randomized import solve_all as solver
        from checker.randomized.routes import require_small as require
    for size in sizes:
        require(size[0])
    require_folder(args.out)
    resources = Resources(args.jobs, args.scheduler, args.checkpoint, args.memory_limit)
    solver = partial(solver, engine=args.engine)
    if len(sizes) == 1:
        results = solver(sizes[0], args.time_limit, progress=note, resources=resources)
    else:
        results = sweep(solver, sizes, args.time_limit, note, resources)
    if args.checkpoint and args.checkpoint.exists():
        note(f"kept the finished work in {args.checkpoint}")
    paths = [save(result, args.out) for result in results]
    if not args.json:
        _print(results, args.out)
        return 0
    note(f"wrote the certificates to {args.out}")
    rows = [
        asdict(result.problem)
        | {"lower": result.lower, "upper": result.upper, "exact": result.exact}
        | {"lower_at": dict(zip("nm", result.lower_bound.needs, strict=True))}
        | {"certificates": list(map(str, written)), **result.effort._asdict()}
        for result, written in zip(results, paths, strict=True)
    ]
    print_json({"results": rows})
    return 0
