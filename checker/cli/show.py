"""`show`: print the strategy in a certificate as a tree."""

import argparse

from checker.cli.options import positive
from checker.cli.output import print_json, tell
from checker.cli.verify import statement
from checker.errors import InputError
from checker.show import MAX_LINES, tree_of
from checker.show.tree import CUT
from checker.verify import Invalid, Unreadable, read_certificate

EXAMPLE = "show reports/certificates/k2/ejr-cand-k2-upper-3.json"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="FILE", help="a certificate from `game` or `certify`")
    parser.add_argument(
        "--depth", type=positive, help=f"levels to print (default: what fits in {MAX_LINES} lines)"
    )


def run(args: argparse.Namespace) -> int:
    try:
        document = read_certificate(args.path)
        claim = statement(document)
    except Unreadable as error:
        raise InputError(f"{args.path}: {error}") from error
    except Invalid as error:
        if args.json:
            print_json({"valid": False, "message": str(error)})
        else:
            print(f"INVALID {args.path}: {error}")
        return 1
    tree = tree_of(document)
    lines = tree.lines(args.depth)
    if args.json:
        print_json({"valid": True, "message": claim, "legend": tree.legend, "lines": list(lines)})
        return 0
    tell(claim, *tree.legend, "")
    cut = False
    for line in lines:
        cut |= line.endswith(CUT)
        print(line)
    if cut:
        tell("", f'A line that ends in "{CUT}" has more below it; raise --depth to see that.')
    return 0
