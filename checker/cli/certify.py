"""`certify`: a learner's own worst case, with certificates."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path

from checker.certify import certify
from checker.certify.run import TIME_LIMIT
from checker.cli import election_options
from checker.cli.live import live_progress
from checker.cli.options import DEFAULT_OUT, add_quota, positive, seconds
from checker.cli.output import note, print_json, tell
from checker.files import require_folder
from checker.game.search.game import ENGINES
from checker.play.learners import LEARNERS
from checker.rules import HARE

EXAMPLE = "certify --k 3 --learner retention"


def _voters(text: str) -> range:
    first, dots, last = text.partition("..")
    return range(positive(first), positive(last if dots else first) + 1)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add("--learner", required=True, help=f"{', '.join(LEARNERS)} or module:Class")
    election_options.add_axiom(parser, "the learner's own")
    add_quota(parser)
    add(
        "--n",
        type=_voters,
        help="the number of voters, or a range such as 2..6 (default: all; k with full witnesses)",
    )
    add("--engine", choices=ENGINES, default=ENGINES[0], help="the solver (default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help="then give what is proved so far (default: %(default).0f)",
    )
    add("--seed", type=int, help="certify a randomized learner with its coins fixed")
    add("--out", type=Path, default=DEFAULT_OUT, metavar="DIR", help="default: %(default)s")


def run(args: argparse.Namespace) -> int:
    require_folder(args.out)
    # Learners may print, and are run many times.
    with live_progress(f"certifying {args.learner}") as progress, redirect_stdout(sys.stderr):
        result = certify(
            args.learner,
            args.k,
            args.axiom,
            args.n,
            quota=args.quota or HARE,
            engine=args.engine,
            time_limit=args.time_limit,
            seed=args.seed,
            progress=progress,
        )
    # Before saving: a full disk should not cost it.
    for line in result.statement.splitlines():
        (note if args.json else tell)(line)
    result.save(args.out)
    if args.json:
        print_json(result.to_dict())
    for path in (*result.certificates, *result.elections):
        (note if args.json else print)(f"Wrote {path}")
    return 0
