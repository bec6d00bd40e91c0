"""The options and notices of every command that reads an election file."""

import argparse

from checker.cli import options
from checker.cli.output import note
from checker.elections.axioms import AXIOMS
from checker.elections.election import Election
from checker.elections.read import read_election


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a PrefLib, Pabulib, abcvoting, CSV or JSON election"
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
    reading.add_argument("--encoding", help="the file's text encoding, if it is not Unicode")


def add_axiom(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--axiom", type=str.lower, choices=AXIOMS, help=f"default: {default}")


def read(args: argparse.Namespace) -> Election:
    return read_election(args.file, category=args.category, top=args.top, encoding=args.encoding)


def say(line: str) -> None:
    """Print a line that holds a file's text, which must not drive the terminal."""
    print(_printable(line))


def tell_notes(notes: tuple[str, ...], as_json: bool) -> None:
    for text in notes:
        (note if as_json else print)(_printable(f"Note: {text}."))


def _printable(line: str) -> str:
    return "".join(c if c.isprintable() else " " for c in line)
