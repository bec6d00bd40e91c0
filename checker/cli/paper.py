"""`paper`: check the numbered claims."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from checker.cli import options
from checker.cli.live import live_progress
from checker.cli.output import note, print_json, wrapped
from checker.errors import InputError

if TYPE_CHECKING:
    from checker.paper.claims import ClaimResult

EXAMPLE = "paper 4.2 example-4.1 staircase"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "ids", nargs="*", metavar="ID", help="such as 3.2, A.4 or example-4.1 (default: all)"
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--deep", action="store_true", help="check larger sizes; takes minutes")
    mode.add_argument("--list", action="store_true", help="list the claims and check none")
    mode.add_argument(
        "--instances",
        type=Path,
        metavar="DIR",
        help="write the example and the lower-bound constructions to DIR, and check nothing",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=options.DEFAULT_OUT,
        metavar="DIR",
        help="where a counterexample is saved (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    if args.instances:
        return _write_instances(args)
    from checker.paper import claims  # Loads the solvers, which --help does not need.

    chosen = claims.select(args.ids)
    width = max(len(claim.id) for claim in chosen)
    if args.list:
        if args.json:
            print_json({"claims": [{"id": claim.id, "title": claim.title} for claim in chosen]})
        else:
            print("\n".join(f"{claim.id:<{width}}  {claim.title}" for claim in chosen))
        return 0
    results, saved = claims.ClaimResults(), {}
    with live_progress("checking the paper") as progress:
        for number, claim in enumerate(chosen, 1):
            progress.working_on(f"checking {claim.id}, claim {number} of {len(chosen)}")
            results.append(result := claims.check_claim(claim, args.deep))
            if not args.json:
                print(_entry(result, width), flush=True)
            if result.counterexample:
                path = claims.save_counterexample(result.id, result.counterexample, args.out)
                saved[result.id] = path
                note(f"wrote {path}")
    if args.json:
        print_json(results.to_dict(saved))
    else:
        print(f"\n{wrapped(results.summary)}")
    return 0 if all(result.holds for result in results) else 1


def _entry(result: "ClaimResult", width: int) -> str:
    """Only its first line starts at the margin."""
    head, indent = f"{result.id:<{width}}  {result.verdict:<8}  ", " " * (width + 2)
    findings = (wrapped(sentence, indent, indent) for sentence in result.findings)
    return "\n".join([wrapped(result.title, head, " " * len(head)), *findings])


def _write_instances(args: argparse.Namespace) -> int:
    from checker.paper.instances import write_instances

    if args.ids:
        raise InputError("--instances writes every construction and takes no ids")
    paths = list(map(str, write_instances(args.instances)))
    if args.json:
        print_json({"written": paths})
    else:
        print("\n".join(f"wrote {path}" for path in paths))
    return 0
