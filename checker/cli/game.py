"""`game`: the rejection complexity, with a certificate for each bound."""

import argparse
from dataclasses import asdict
from pathlib import Path

from checker import bounds
from checker.cli.options import DEFAULT_OUT, positive, seconds
from checker.cli.output import note, print_json, print_table
from checker.game import Problem, Result, solve_all
from checker.game.archive import save
from checker.game.position import ENGINES
from checker.game.problem import AXIOMS, FEEDBACKS

EXAMPLE = "game --k 3"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add("--n", type=positive, help="the number of voters (default: the supremum over all n)")
    add("--m", type=positive, help="the number of candidates (default: the supremum over all m)")
    add("--axiom", choices=AXIOMS, help="default: both")
    add("--feedback", choices=FEEDBACKS, help="default: both")
    add("--randomized", action="store_true", help="let the learner randomize (Definition 2.4)")
    add("--engine", choices=ENGINES, default="sat", help="decides legality at a fixed n")
    add("--time-limit", type=seconds, metavar="SECONDS", help="then print the interval so far")
    add("--jobs", type=positive, default=1)
    add("--out", type=Path, default=DEFAULT_OUT, metavar="DIR", help="default: %(default)s")


def _paper(problem: Problem) -> str:
    k = problem.k
    if problem.axiom == "pjr+":
        return f"{k} .. {k}"
    lower = k if problem.randomized else max(k, bounds.greedy(k))
    potential = problem.feedback == "full" or problem.randomized
    return f"{lower} .. {bounds.pav_upper(k) if potential else bounds.branching(k)}"


def _needs(result: Result) -> str:
    n, m = result.lower_bound.needs
    return "nothing" if n is None else f"n = {n}, " + (f"m = {m}" if m else "m -> infinity")


def _print(results: list[Result], paths: list[list[Path]], folder: Path) -> None:
    first = results[0].problem
    sizes = (
        f"{name} = {size}" if size else f"all {name}" for name, size in zip("knm", first.sizes)
    )
    kind = "Randomized" if first.randomized else "Deterministic"
    print(f"{kind} rejection complexity for {', '.join(sizes)}\n")
    paper = "paper" if first.n is None and first.m is None else "paper, all n and m"
    print_table(
        ["axiom", "feedback", "Q", "status", paper, "lower bound at", "certificates"],
        [
            [
                result.problem.axiom.upper(),
                result.problem.feedback,
                result.lower if result.exact else f"[{result.lower}, {result.upper}]",
                "exact" if result.exact else "interval",
                _paper(result.problem),
                _needs(result),
                f"{result.problem.name}-*",
            ]
            for result in results
        ],
    )
    print(f"\nWrote {sum(map(len, paths))} verified certificates to {folder}")


def run(args: argparse.Namespace) -> int:
    problems = [
        Problem(axiom, feedback, args.k, args.n, args.m, args.randomized)
        for axiom in ([args.axiom] if args.axiom else AXIOMS)
        for feedback in ([args.feedback] if args.feedback else FEEDBACKS)
    ]
    results = solve_all(problems, args.time_limit, engine=args.engine, progress=note)
    paths = [save(result, args.out) for result in results]
    if not args.json:
        _print(results, paths, args.out)
        return 0
    note(f"wrote the certificates to {args.out}")
    rows = [
        asdict(result.problem)
        | {"lower": result.lower, "upper": result.upper, "exact": result.exact}
        | {"lower_at": dict(zip("nm", result.lower_bound.needs, strict=True))}
        | {"certificates": list(map(str, written))}
        for result, written in zip(results, paths, strict=True)
    ]
    print_json({"results": rows})
    return 0
