"""Dispatch to a command, and turn unusable input into one line and exit status 2.

A command is a module of this package with `EXAMPLE`, `configure(parser)` and `run(args)`.
Only the chosen one is imported, so that `verify` loads no solver and `check` starts quickly.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from checker import __version__
from checker.errors import InputError

PROGRAM = "python -m checker"
COMMANDS = {
    "game": "compute the rejection complexity Q, with certificates",
    "verify": "check certificates in exact arithmetic",
    "check": "test a committee of a real election for PJR+, EJR+, JR, PJR or EJR",
    "play": "run a learner against an oracle that hides an election's ballots",
    "attack": "find the profile and answers that cost a learner the most rejections",
    "certify": "prove a learner's own worst case, with certificates",
    "show": "print a certificate's strategy as a tree",
    "paper": "check the paper's numbered claims",
    "bounds": "evaluate the closed-form and greedy bounds at one k",
    "conjecture": "show that Conjecture 6.1 holds, or refute one learner's linear bound",
    "export": "write a solver model with a legend of its variables",
    "report": "write an HTML report, tables and figures from verified results",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog=PROGRAM,
        description="A proof-producing checker for learning committees from violation feedback.",
        epilog=f"example:\n  {PROGRAM} game --k 3",
        formatter_class=layout,
    )
    parser.add_argument("--version", action="version", version=f"checker {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=summary, formatter_class=layout
        )
        if name == chosen:
            module = importlib.import_module(f"checker.cli.{name}")
            command.epilog = f"example:\n  {PROGRAM} {module.EXAMPLE}"
            module.configure(command)
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Legacy consoles lack ≤ and ł.
    try:
        args = _parser(arguments[0] if arguments else None).parse_args(arguments)
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        print("error:", " ".join(str(error).splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader has gone; keep the interpreter's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
