"""`attack`: the profile and answers that cost a learner the most rejections."""

import argparse
import sys
from contextlib import redirect_stdout
from fractions import Fraction
from pathlib import Path

from checker import api
from checker.attack import AttackResult
from checker.attack.result import UNBOUNDED, shown_mean
from checker.attack.run import TIME_LIMIT
from checker.cli import election_options
from checker.cli.live import live_progress
from checker.cli.options import DEFAULT_OUT, add_quota, add_recompute, positive, seconds
from checker.cli.output import note, print_json, print_table, tell
from checker.display import positions
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED
from checker.errors import InputError
from checker.game.players import CERTIFIED, OPTIMAL
from checker.game.search.game import ENGINES
from checker.play.learners import LEARNERS, RandomDeletion
from checker.play.loader import load_learner
from checker.play.loops import ENDLESS, EndlessPlay
from checker.play.referee import MAX_ROUNDS
from checker.play.rounds import COLUMNS, cells
from checker.rules import FEEDBACKS, HARE
from checker.rules.game import title_of

EXAMPLE = "attack --k 3 --learner witness-pav --axiom ejr+"
SEARCH = "search"
SHOWN_ROUNDS = SHOWN_MEMBERS = 40


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add("--learner", required=True, help=f"{', '.join(LEARNERS)}, {OPTIMAL} or module:Class")
    election_options.add_axiom(parser, "the learner's own")
    add_quota(parser)
    add_recompute(parser)
    add("--n", type=positive, help="the number of voters (default: k, or 2k + 1 under Droop)")
    add("--m", type=positive, help="the number of candidates (default: as many as the plays need)")
    add("--engine", choices=ENGINES, default=ENGINES[0], help="the solver (default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help="then give the best so far (default: %(default).0f)",
    )
    add("--feedback", choices=FEEDBACKS, help=f"what `{OPTIMAL}` hears (default: full)")
    add(
        "--certificate",
        action="append",
        default=[],
        metavar="FILE",
        help=f"from `game`: an upper bound for `{OPTIMAL}`, or a lower bound for the oracle",
    )
    add(
        "--oracle",
        choices=(SEARCH, CERTIFIED),
        default=SEARCH,
        help=f"`{CERTIFIED}` plays the certified oracle alone (default: %(default)s)",
    )
    add("--profile", metavar="FILE", help="a randomized learner's exact expectation on this file")
    add("--seed", type=int, help="for the search; it also fixes your own learner's coins")
    add(
        "--max-rounds",
        type=positive,
        default=MAX_ROUNDS,
        metavar="R",
        help="stop at a play this long (default: %(default)s)",
    )
    add(
        "--out",
        type=Path,
        default=DEFAULT_OUT,
        metavar="PATH",
        help="a folder or a .json file for the instance (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    if args.profile:
        return _on_profile(args)
    if args.out.resolve() in [Path(path).resolve() for path in args.certificate]:
        raise InputError("--out would overwrite a certificate")
    # Learners may print, and are run many times.
    with live_progress(f"attacking {args.learner}") as progress, redirect_stdout(sys.stderr):
        result = api.attack(
            args.learner,
            args.k,
            args.axiom,
            args.n,
            args.m,
            quota=args.quota or HARE,
            recompute=args.recompute,
            engine=args.engine,
            time_limit=args.time_limit,
            feedback=args.feedback,
            certificates=args.certificate,
            search=args.oracle == SEARCH,
            seed=args.seed,
            max_rounds=args.max_rounds,
            progress=progress,
        )
    if result.interrupted:
        note("interrupted: this is the longest play found so far")
    if not args.json:
        _print(result)  # Before saving: a full disk should not cost the result.
    # With the value in the name, a shorter play never overwrites a longer one.
    value = ENDLESS if result.outcome == ENDLESS else f"r{float(result.rejections):g}"
    name = f"{result.name}-{value}.json"
    saved = result.save(args.out if args.out.suffix == ".json" else args.out / name)
    if args.json:
        print_json(result.to_dict(saved))
    (note if args.json else print)(f"Wrote {saved}")
    return 0


def _on_profile(args: argparse.Namespace) -> int:
    if args.learner == OPTIMAL or not (spec := load_learner(args.learner)).randomized:
        raise InputError(
            f"--profile is for your own randomized learners and {RandomDeletion.name} only"
        )
    if args.n or args.m or args.certificate or args.oracle != SEARCH:
        raise InputError("--profile does not go with --n, --m, --certificate or --oracle")
    if args.seed is not None and not spec.built_in:
        raise InputError("--profile gives a mean over all coins, so it does not go with --seed")
    axiom, quota = args.axiom or spec.axiom, args.quota or HARE
    with live_progress(f"solving the expectation of {spec.name}"), redirect_stdout(sys.stderr):
        found = api.expected_rejections(
            args.profile, args.k, axiom, learner=spec, quota=quota, time_limit=args.time_limit
        )
    value = found if isinstance(found, Fraction) else None
    if args.json:
        answer = {"rejections": value, "expected": True, "optimal": True, "quota": quota}
        answer["outcome"] = ENDLESS if value is None else ACCEPTED
        print_json(answer | {"scope": {"profile": args.profile}, "k": args.k, "axiom": axiom})
    elif value is None:
        print(f"Expected rejections: infinite under {title_of(axiom, quota)}", UNBOUNDED, sep="\n")
    else:
        print(f"Expected rejections: {shown_mean(value)} under {title_of(axiom, quota)}")
        print("This is the worst case over all truthful oracles for this profile.")
    return 0


def _print(result: AttackResult) -> None:
    play = result.transcript
    print(result.title)
    print(f"\nProfile with n = {result.n} and m = {result.m}")
    for voter, ballot in enumerate(result.profile.ballots):
        print(f"  voter {voter} approves {_braced(ballot)}")
    print(f"\nOne play, with seed {play.seed}" if result.is_mean else "\nThe play")
    rows = [(t, *cells(r, SHOWN_MEMBERS)) for t, r in enumerate(play.rounds[:SHOWN_ROUNDS], 1)]
    if rows:
        print_table(("round", *COLUMNS), rows)
    if play.rejections > len(rows):
        print(f"and {play.rejections - len(rows)} more rounds, which the instance holds")
    endings = {
        OVERFLOW: "The learner then has no committee to propose (overflow).",
        UNFINISHED: "The play was cut off here; the learner may never be accepted.",
    }
    if isinstance(play, EndlessPlay):
        endings[UNFINISHED] = play.statement
    tell(endings.get(play.outcome) or f"{_braced(play.accepted or frozenset())} is accepted.")
    tell("", *result.verdict)


def _braced(numbers: frozenset[int]) -> str:
    return positions(numbers, SHOWN_MEMBERS)
