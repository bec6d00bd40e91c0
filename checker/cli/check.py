"""`check`: test a committee for JR, PJR, EJR, PJR+ or EJR+."""

import argparse
import csv
import os
import sys
from fractions import Fraction

from checker import api
from checker.cli import election_options
from checker.cli.election_options import say
from checker.cli.options import seconds
from checker.cli.output import print_json
from checker.elections.election import Election
from checker.elections.verdict import CHECKED_AXIOMS, CheckResult, shown

EXAMPLE = "check docs/examples/club.csv --committee Ada,Ben,Cy --group"
QUOTA_NAMES = {"hare": "Hare quota n/k =", "droop": "Droop quota n/(k+1) =", "custom": "quota"}
EXIT_STATUS = {True: 0, False: 1, None: 3}  # A script must not take undecided for a verdict.


def configure(parser: argparse.ArgumentParser) -> None:
    election_options.add_file(parser)
    parser.add_argument(
        "--committee",
        required=True,
        action="append",
        metavar="ID,ID,...",
        help="the members, by id or name; their number is k; may be repeated",
    )
    parser.add_argument(
        "--axiom", type=str.lower, choices=CHECKED_AXIOMS, help="default: pjr+ and ejr+"
    )
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=api.CHECK_SECONDS,
        metavar="SECONDS",
        help="then pjr or ejr is undecided, with exit status 3 (default: %(default)g)",
    )
    parser.add_argument(
        "--method",
        choices=api.METHODS,
        default="fast",
        help="counting and minimum cuts (the default), or integer programs",
    )
    parser.add_argument(
        "--quota", default="hare", help="hare (the default), droop, or the weight of one seat"
    )
    parser.add_argument("--group", action="store_true", help="list the voters of each violation")


def run(args: argparse.Namespace) -> int:
    if "numpy" not in sys.modules:  # On matrices this small, further threads only cost time.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    election = election_options.read(args)
    members = [member for text in args.committee for member in _members(text, election)]
    result = api.check(
        election,
        members,
        args.axiom,
        quota=args.quota,
        method=args.method,
        time_limit=args.time_limit,
    )
    election_options.tell_notes(result.notes, args.json)
    if args.json:
        print_json(result.to_dict(args.group))
    else:
        _print_report(result, args.group)
    return EXIT_STATUS[result.satisfied]


def _members(text: str, election: Election) -> list[str]:
    """A name with a comma in it can be quoted, or given in a --committee of its own."""
    if "," in text and election.knows(text) and not all(map(election.knows, text.split(","))):
        return [text]
    cells = csv.reader(text.splitlines(), skipinitialspace=True)
    return [cell.strip() for row in cells for cell in row if cell.strip()]


def _print_report(result: CheckResult, with_group: bool) -> None:
    quota = f"{QUOTA_NAMES[result.quota.name]} {shown(result.quota.value)}"
    print(f"n = {shown(result.n)}, m = {result.m}, k = {result.k}; {quota}")
    for verdict in result.results:
        print()
        say(verdict.explanation)
        if with_group and verdict.violation:
            say("  Group: " + ", ".join(map(str, verdict.violation.voters)))
        if verdict.open_levels:
            print("  A longer --time-limit may settle it.")
        elif verdict.margin:
            share = float(Fraction(verdict.margin * result.k, result.n))
            print(
                f"  Margin: it fails at quotas up to {shown(verdict.margin)} "
                f"({share:.1%} of n/k), and holds above."
            )
        elif verdict.margin is not None:
            print("  Margin: 0; it holds at every quota.")
