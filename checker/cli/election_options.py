"""The options and notices of every command that reads an election file."""

import argparse

from checker.cli import options
from checker.cli.output import note
from checker.display import printable
from checker.elections.election import Election
from checker.elections.formats.options import ROLES, VALUES
from checker.elections.read import read_election
from checker.rules import AXIOMS


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a PrefLib, Pabulib, abcvoting, CSV, .xlsx or JSON election"
    )
    reading = parser.add_argument_group("reading the file")
    reading.add_argument(
        "--category",
        action="append",
        metavar="NAME",
        help="the approving category of a .cat file, by name or number; repeat to join several",
    )
    reading.add_argument(
        "--top",
        type=options.positive,
        metavar="N",
        help="read ranked or cumulative ballots as approving their N best candidates",
    )
    reading.add_argument(
        "--last-rank",
        choices=VALUES["last_rank"],
        help="whether --top may reach the last rank of a ballot that ranks every candidate",
    )
    reading.add_argument(
        "--stakes",
        metavar="FILE",
        help="a PrefLib election's .dat file of stakes, or 'none' to count every voter as 1",
    )
    reading.add_argument(
        "--ballots",
        choices=VALUES["ballots"],
        help="whether a JSON or YAML profile lists candidates, or has rows of 0s and 1s",
    )
    reading.add_argument("--decimal", choices=VALUES["decimal"], help="the weights' decimal sign")
    reading.add_argument("--encoding", help="the file's text encoding, if it is not Unicode")
    _add_table(parser)


def _add_table(parser: argparse.ArgumentParser) -> None:
    table = parser.add_argument_group("reading a CSV or .xlsx table")
    table.add_argument(
        "--column",
        action="append",
        type=_column,
        metavar="NAME=ROLE",
        help=f"a column's role: {', '.join(ROLES)}; NAME may be a position (#3) or hold a *; "
        "may be repeated",
    )
    for word, meaning in (("yes", "approves"), ("no", "does not approve")):
        table.add_argument(
            f"--{word}",
            action="append",
            metavar="MARK",
            help=f"a mark that {meaning}; may be repeated",
        )
    table.add_argument("--separator", metavar="TEXT", help="what divides the choices in one cell")
    table.add_argument(
        "--choice",
        action="append",
        metavar="NAME",
        help="a candidate whom no row names, or whose name holds the separator; may be repeated",
    )
    table.add_argument("--header", type=options.positive, metavar="LINE", help="the header's line")
    table.add_argument("--sheet", metavar="NAME", help="the workbook's sheet with the ballots")


def _column(text: str) -> tuple[str, str]:
    name, equals, role = text.rpartition("=")
    if not equals or (role := role.strip().lower()) not in ROLES:
        raise argparse.ArgumentTypeError(f"write NAME=ROLE, with one of {', '.join(ROLES)}")
    return name, role


def add_axiom(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--axiom", type=str.lower, choices=AXIOMS, help=f"default: {default}")


def read(args: argparse.Namespace) -> Election:
    return read_election(
        args.file,
        category=args.category,
        top=args.top,
        encoding=args.encoding,
        last_rank=args.last_rank,
        stakes=args.stakes,
        ballots=args.ballots,
        columns=dict(args.column or ()),
        yes=args.yes,
        no=args.no,
        choices=args.choice,
        separator=args.separator,
        header=args.header,
        decimal=args.decimal,
        sheet=args.sheet,
    )


def say(line: str) -> None:
    """Print a line that holds a file's text, which must not drive the terminal."""
    print(printable(line))


def tell_notes(notes: tuple[str, ...], as_json: bool) -> None:
    for text in notes:
        (note if as_json else print)(printable(f"Note: {text}."))
