"""Option types and defaults that several commands share."""

import argparse
import math
from pathlib import Path

from checker.rules import HARE, QUOTAS

DEFAULT_OUT = Path("checker-out")
REPORT_OUT = DEFAULT_OUT / "report"
AT_HAND = (DEFAULT_OUT, Path("reports/certificates"))  # Where earlier results are looked for.


def positive(text: str) -> int:
    try:
        if (value := int(text)) >= 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text[:40]!r}")


def seconds(text: str) -> float:
    try:
        if 0 <= (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number of seconds, not {text[:40]!r}")


def add_quota(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--quota", type=str.lower, choices=QUOTAS, help=f"default: {HARE}")


def add_recompute(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--recompute", action="store_true", help="use none of the shipped certificates"
    )
