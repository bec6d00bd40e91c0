"""`play`: run a learner against the hidden ballots of a file, or replay a saved play."""

import argparse
import os
import sys
from contextlib import redirect_stdout

from checker import api
from checker.cli import election_options, options
from checker.cli.election_options import say
from checker.cli.output import note, print_json, tell
from checker.elections.election import Election
from checker.elections.transcript import OVERFLOW, UNFINISHED
from checker.elections.verdict import shown
from checker.errors import InputError
from checker.play.learners import LEARNERS, Retention
from checker.play.loops import EndlessPlay
from checker.play.oracles import ORACLES
from checker.play.protocol import OracleError
from checker.play.referee import MAX_GROUP_ENTRIES, MAX_ROUNDS
from checker.play.result import PlayResult, Rejection
from checker.play.watchdog import CALL_SECONDS, time_limited
from checker.rules import FEEDBACKS, HARE

EXAMPLE = "play docs/examples/club.csv --k 3 --learner witness-pav"
NAMES = ", ".join([*LEARNERS, "optimal"])
SHOWN_ROUNDS = 200


def configure(parser: argparse.ArgumentParser) -> None:
    election_options.add_file(parser)
    parser.add_argument("--k", type=options.positive, help="committee size; default: the file's")
    parser.add_argument("--learner", help=f"{NAMES}, or your own as module:Class")
    election_options.add_axiom(parser, "the learner's own")
    options.add_quota(parser)
    options.add_recompute(parser)
    parser.add_argument(
        "--oracle",
        type=_oracle,
        choices=ORACLES,
        help=f"default: {ORACLES[0]}, or the loop that `attack` saved in FILE",
    )
    parser.add_argument("--feedback", choices=FEEDBACKS, help="what `optimal` hears; default: full")
    parser.add_argument(
        "--certificate", metavar="FILE", help="an upper bound for `optimal` to play"
    )
    parser.add_argument("--seed", type=int, help="for the learner and the oracle; default: 0")
    parser.add_argument(
        "--max-rounds",
        type=options.positive,
        metavar="R",
        help=f"stop after R proposals; default: {MAX_ROUNDS}",
    )
    parser.add_argument(
        "--time-limit",
        type=options.seconds,
        default=CALL_SECONDS,
        metavar="SECONDS",
        help="for each call of your own learner; default: %(default).0f",
    )
    parser.add_argument("--out", metavar="JSON", help="save the election and the transcript")
    parser.add_argument(
        "--replay",
        action="store_true",
        help="check the transcripts saved in FILE, and with --learner its proposals too",
    )


def _oracle(name: str) -> str:
    if name == "certified":
        raise argparse.ArgumentTypeError(
            "the certified oracle makes its own profile; use `attack --oracle certified`"
        )
    return name


def run(args: argparse.Namespace) -> int:
    _require_usable_options(args)
    election = election_options.read(args)
    return _replay(args, election) if args.replay else _play(args, election)


def _require_usable_options(args: argparse.Namespace) -> None:
    if args.replay:
        for option in ("k", "axiom", "quota", "oracle", "feedback", "seed", "max_rounds", "out"):
            if getattr(args, option) is not None:
                raise InputError(f"--{option.replace('_', '-')} does not go with --replay")
    elif args.learner is None:
        raise InputError(f"give --learner: {NAMES} or module:Class")
    if args.certificate and args.learner is None:
        raise InputError("--certificate goes with --learner optimal")
    if args.out and os.path.isdir(args.out):
        raise InputError(f"--out must name a file, but {args.out} is a folder")
    for what, path in ("the election file", args.file), ("the certificate", args.certificate):
        if args.out and path and os.path.realpath(args.out) == os.path.realpath(path):
            raise InputError(f"--out would overwrite {what}")


def _play(args: argparse.Namespace, election: Election) -> int:
    max_rounds = args.max_rounds or MAX_ROUNDS
    with redirect_stdout(sys.stderr if args.json else sys.stdout):  # Learners may print.
        result = api.play(
            election,
            args.k,
            args.learner,
            axiom=args.axiom,
            quota=args.quota or HARE,
            recompute=args.recompute,
            progress=note,
            oracle=args.oracle,
            feedback=args.feedback,
            certificate=args.certificate,
            seed=args.seed or 0,
            max_rounds=max_rounds,
            time_limit=args.time_limit,
            on_round=None if args.json else _RoundPrinter(),
        )
    saved = result.save(args.out) if args.out else None
    if result.outcome == UNFINISHED:
        raise InputError(_unfinished(result, max_rounds) + (f"; wrote {saved}" if saved else ""))
    if args.json:
        print_json(result.to_dict(saved))
    else:
        _print_ending(result)
    election_options.tell_notes(result.notes, args.json)
    if saved:
        (note if args.json else print)(f"Wrote {saved}")
    return 0 if result.accepted else 1


def _replay(args: argparse.Namespace, election: Election) -> int:
    try:
        with redirect_stdout(sys.stderr), time_limited(args.time_limit, args.time_limit):
            results = api.replay(election, args.learner, certificate=args.certificate)
    except OracleError as error:
        if args.json:
            print_json({"valid": False, "error": str(error)})
        else:
            print(f"The transcript is invalid: {error}.")
        return 1
    if args.json:
        print_json(results.to_dict())
        return 0
    for result in results:
        show = _RoundPrinter()
        for rejection in result.rounds:
            show(rejection)
        _print_ending(result)
    print("The transcript is valid: every answer is truthful.")
    return 0


class _RoundPrinter:
    def __init__(self) -> None:
        self.number = 0

    def __call__(self, rejection: Rejection) -> None:
        self.number += 1
        found = rejection.violation
        if self.number <= SHOWN_ROUNDS:
            say(
                f"Round {self.number}: {_braced(rejection.committee)} is rejected with candidate "
                f"{found.candidate} (level {found.level}, group weight {shown(found.weight)})"
            )
        elif self.number == SHOWN_ROUNDS + 1:
            say("Further rejections are not shown; --json and --out give them all.")


def _print_ending(result: PlayResult) -> None:
    transcript, number = result.transcript, result.rejections + 1
    if result.committee:
        say(f"Round {number}: {_braced(result.committee)} is accepted")
    elif isinstance(transcript, EndlessPlay):
        tell(transcript.statement)
    elif result.outcome == OVERFLOW:
        why = "the learner has no committee to propose"
        if transcript.learner == Retention.name:
            why = f"{result.rejections} retained candidates do not fit k = {transcript.k} seats"
        print(f"Round {number}: overflow, as {why}")
    say(result.title)
    print(result.statement)


def _unfinished(result: PlayResult, max_rounds: int) -> str:
    limit = "the round limit (--max-rounds)"
    if result.rejections < max_rounds:
        limit = f"where its witness groups passed the limit of {MAX_GROUP_ENTRIES:,} voters in all"
    learner = result.transcript.learner
    return f"learner {learner} was still rejected after {result.rejections} rounds, {limit}"


def _braced(committee: tuple[object, ...]) -> str:
    return "{" + ", ".join(map(str, committee)) + "}"
