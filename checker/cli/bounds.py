"""`bounds`: the formulas and recurrences at one k."""

import argparse
from collections.abc import Iterable

from checker import bounds
from checker.bounds.summary import SEQUENCES
from checker.cli import options
from checker.cli.output import print_json, print_table, tell

EXAMPLE = "bounds --k 8 --sequences"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--k",
        type=options.positive,
        required=True,
        help=f"committee size, at most {bounds.MAX_K:,}",
    )
    parser.add_argument(
        "--sequences",
        action="store_true",
        help="also give the three level sequences, as levels with their numbers of copies",
    )


def run(args: argparse.Namespace) -> int:
    found = bounds.formula_bounds(args.k)
    if args.json:
        print_json(found.to_dict(args.sequences))
        return 0
    view = found.view()
    print(view.title, end="\n\n")
    print_table(view.header, view.rows)
    tell("", *view.notes)
    if args.sequences:
        print("\nSequences, as level×copies:")
        for name, runs in SEQUENCES.items():
            print(f"{name:<9} ", _written(runs(args.k)))
    return 0


def _written(runs: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{level}×{copies}" for level, copies in runs)
