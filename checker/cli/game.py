"""`game`: the rejection complexity, with a certificate for each bound."""

import argparse
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from checker.cli.live import live_progress
from checker.cli.options import DEFAULT_OUT, REPORT_OUT, add_quota, add_recompute, positive, seconds
from checker.cli.output import note, print_json, print_table, tell
from checker.errors import InputError
from checker.files import require_folder
from checker.game import Bound, Problem, Resources, Result, solve_all
from checker.game.certificates.archive import Archive
from checker.game.paper_bounds import paper_bounds
from checker.game.problem import Value
from checker.game.result import Results, shown
from checker.game.search.game import ENGINES
from checker.game.solving.solver import RunFailed, require_searchable
from checker.game.solving.sweep import Solver, sweep
from checker.rules import (
    AXIOMS,
    CAND,
    FEEDBACKS,
    FULL,
    HARE,
    PAPER_AXIOMS,
    PAPER_FEEDBACKS,
    Progression,
)

EXAMPLE = "game --k 3"
MAX_SIZES = 400
WHY = (
    "Hiding the group costs more: cand is above full.",
    f"`python -m checker report` explains 6 against 7 in {REPORT_OUT.as_posix()}/index.html#why.",
)


def _sizes(text: str) -> range:
    """A size, or a range of them such as 3..6."""
    first, dots, last = text.partition("..")
    sizes = range(positive(first), positive(last if dots else first) + 1)
    if not 0 < sizes.stop - sizes.start <= MAX_SIZES:
        raise argparse.ArgumentTypeError(f"a range must hold 1 to {MAX_SIZES} sizes")
    return sizes


def _voters(text: str) -> Sequence[int | Progression]:
    """As `_sizes`, or a class such as 4,7,... for 4, 7, 10 and so on."""
    if not (match := re.fullmatch(r"(\d{1,12}), ?(\d{1,12}), ?(?:\.\.\.|…)", text)):
        return _sizes(text)
    first, second = map(positive, match.groups())
    if second <= first:
        raise argparse.ArgumentTypeError("a class must rise, such as 4,7,...")
    return [Progression(first, second - first)]


def _megabytes(text: str) -> int:
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?(?:([MG])i?B?)?", text, re.IGNORECASE)
    if not match or float(match[1]) == 0:
        raise argparse.ArgumentTypeError(f"must be a size such as 500M or 8G, not {text[:40]!r}")
    return max(1, round(float(match[1]) * (1024 if match[2] in ("G", "g") else 1)))


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add(
        "--n",
        type=_voters,
        help="voters; a range, 2..4; or a class, 4,7,... (default: the supremum)",
    )
    add("--m", type=_sizes, help="candidates, or a range (default: the supremum)")
    add("--axiom", type=str.lower, choices=AXIOMS, help="default: pjr+ and ejr+")
    add("--feedback", choices=FEEDBACKS, help="default: full and cand")
    add_quota(parser)
    add_recompute(parser)
    add("--randomized", action="store_true", help="let the learner randomize (Definition 2.4)")
    add(
        "--engine", choices=ENGINES, default="sat", help="for histories without groups at a fixed n"
    )
    add("--time-limit", type=seconds, metavar="SECONDS", help="then print the interval so far")
    add("--out", type=Path, default=DEFAULT_OUT, metavar="DIR", help="default: %(default)s")
    add = parser.add_argument_group("long runs").add_argument
    add("--jobs", type=positive, default=1, help="worker processes on this machine")
    add("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    add("--checkpoint", type=Path, metavar="FILE", help="keep finished work here, and resume it")
    add("--memory-limit", type=_megabytes, default=Resources.memory_limit, metavar="SIZE",
        help="for the search's tables, such as 500M or 8G (default: %(default)sM)")  # fmt: skip


def _value(lower: Value, upper: Value | None) -> str:
    return str(lower) if lower == upper else shown(lower, upper)


def _in_paper(problem: Problem) -> str:
    return _value(*paper_bounds(problem)) if problem.in_paper else "-"


def _needs(result: Result) -> str:
    n, m = result.lower_bound.needs
    return "any size" if n is None else f"n = {n}, " + (f"m = {m}" if m else "m unbounded")


def _hiding_costs_more(results: list[Result]) -> bool:
    """Whether some game is proved to cost more with candidate-only feedback than with witnesses."""
    upper = {result.problem: result.upper for result in results}
    return any(
        (full := upper.get(replace(result.problem, feedback=FULL))) is not None
        and result.lower > full
        for result in results
        if result.problem.feedback == CAND
    )


def _print(results: list[Result], folder: Path, written: int) -> None:
    first = results[0].problem
    kind = "Randomized" if first.randomized else "Deterministic"
    quota = "" if first.quota == HARE else f", {first.quota.title()} quota"
    print(f"{kind} rejection complexity, k = {first.k}{quota}\n")
    paper = "paper" if first.n is None and first.m is None else "paper (all n, m)"
    print_table(
        ["axiom", "feedback", "n", "m", "Q", "status", paper, "lower bound at", "certificates"],
        [
            [
                result.problem.axiom.upper(),
                result.problem.feedback,
                result.problem.n or "all",
                result.problem.m or "all",
                result.shown_value,
                "exact" if result.exact else "interval",
                _in_paper(result.problem),
                _needs(result),
                folder / f"{result.problem.name}-*",
            ]
            for result in results
        ],
    )
    print()
    for result in results:
        if result.reason:
            tell(f"{result.problem.name}: {result.reason}")
    if _hiding_costs_more(results):
        tell(*WHY)
    if any(result.stored for result in results):
        tell("Some bounds come from shipped certificates, verified now; --recompute ignores them.")
    print(f"Wrote {written} verified certificates to {folder}")


def _problems(args: argparse.Namespace) -> list[list[Problem]]:
    """The problems of each size."""
    if len(args.n or [0]) * len(args.m or [0]) > MAX_SIZES:
        raise InputError(f"a sweep is limited to {MAX_SIZES} sizes")
    return [
        [
            Problem(axiom, feedback, args.k, n, m, args.randomized, args.quota or HARE)
            for axiom in ([args.axiom] if args.axiom else PAPER_AXIOMS)
            for feedback in ([args.feedback] if args.feedback else PAPER_FEEDBACKS)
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
    solver = partial(solver, engine=args.engine, recompute=args.recompute)
    archive, failures = Archive(args.out), list[InputError]()
    try:
        with live_progress(f"solving k = {args.k}") as progress:
            results = sweep(solver, sizes, args.time_limit, progress, resources, archive.add)
    except RunFailed as failure:
        results, failures = failure.results, [failure]
    paths = [_save(result.bounds, archive, failures) for result in results]
    if args.checkpoint and args.checkpoint.exists() and not failures:
        note(f"kept the finished work in {args.checkpoint}")
    if args.json:
        if not failures:
            note(f"wrote the certificates to {args.out}")
        error = str(failures[0]) if failures else None
        print_json(Results(results).to_dict(paths, error))
    else:
        _print(results, args.out, sum(map(len, paths)))
    if failures:
        sys.stdout.flush()  # So that the cause comes last where both streams go to one file.
        raise failures[0]
    return 0


def _save(bounds: Iterable[Bound], archive: Archive, failures: list[InputError]) -> list[Path]:
    """The certificates that could be written. A small one may fit where a large one did not."""
    paths = []
    for bound in bounds:
        try:
            paths.append(archive.add(bound))
        except InputError as error:
            failures.append(error)
    return paths
