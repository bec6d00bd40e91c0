"""`attack`: the profile and answers that cost a learner the most rejections."""

import argparse
import sys
from contextlib import redirect_stdout
from fractions import Fraction
from pathlib import Path

from checker import api
from checker.attack import AttackResult
from checker.attack.run import TIME_LIMIT
from checker.cli import election_options
from checker.cli.options import DEFAULT_OUT, add_quota, add_recompute, positive, seconds
from checker.cli.output import note, print_json, print_table
from checker.elections.formats.instance import round_document
from checker.elections.numbers import Weight
from checker.elections.transcript import OVERFLOW, UNFINISHED
from checker.errors import InputError
from checker.game.players import CERTIFIED, OPTIMAL
from checker.game.search.game import ENGINES
from checker.play.guarantees import guarantee
from checker.play.learners import LEARNERS, RandomDeletion
from checker.play.referee import MAX_ROUNDS
from checker.rules import EJR_PLUS, FEEDBACKS, HARE
from checker.rules.game import title_of

EXAMPLE = "attack --k 3 --learner witness-pav --axiom ejr+"
SEARCH = "search"
SHOWN_ROUNDS = 40


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive, required=True, help="the committee size")
    add("--learner", required=True, help=f"{', '.join(LEARNERS)}, {OPTIMAL} or module:Class")
    election_options.add_axiom(parser, "the learner's own")
    add_quota(parser)
    add_recompute(parser)
    add("--n", type=positive, help="the number of voters (default: k)")
    add("--m", type=positive, help="the number of candidates (default: enough for the oracle)")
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
    add("--profile", metavar="FILE", help=f"{RandomDeletion.name}: the worst oracle on this file")
    add("--seed", type=int, help="for the search, and for a learner that draws at random")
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
    with redirect_stdout(sys.stderr):  # Learners may print, and are run many times.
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
            progress=note,
        )
    if not args.json:
        _print(result)  # Before saving: a full disk should not cost the result.
    # The name holds the value, so a weaker run replaces nothing.
    name = f"{result.name}-r{float(result.rejections):g}.json"
    saved = result.save(args.out if args.out.suffix == ".json" else args.out / name)
    if args.json:
        print_json(_document(result) | {"engine": args.engine, "written": str(saved)})
    (note if args.json else print)(f"Wrote {saved}")
    return 0


def _on_profile(args: argparse.Namespace) -> int:
    if args.learner != RandomDeletion.name:
        raise InputError(f"--profile goes with --learner {RandomDeletion.name} only")
    if args.n or args.m or args.certificate or args.oracle != SEARCH:
        raise InputError("--profile does not go with --n, --m, --certificate or --oracle")
    axiom, quota = args.axiom or EJR_PLUS, args.quota or HARE
    value = api.expected_rejections(args.profile, args.k, axiom, quota=quota)
    if args.json:
        answer = {"rejections": value, "expected": True, "optimal": True, "quota": quota}
        print_json(answer | {"scope": {"profile": args.profile}, "k": args.k, "axiom": axiom})
    else:
        print(f"Expected rejections: {_shown(value)} under {title_of(axiom, quota)}")
        print("This is the maximum over all truthful oracles for this profile.")
    return 0


def _document(result: AttackResult) -> dict[str, object]:
    play = result.transcript
    return {
        "rejections": result.rejections,
        "optimal": result.optimal,
        "profile": [sorted(ballot) for ballot in result.profile.ballots],
        "rounds": list(map(round_document, result.rounds)),
        "scope": {"n": result.n, "m": None if result.every_m else result.m},
        "k": play.k,
        "n": result.n,
        "m": result.m,
        "axiom": play.axiom,
        "feedback": play.feedback,
        "quota": play.quota,
        "stored": result.stored,
        "learner": play.learner,
        "seed": play.seed,
        "outcome": play.outcome,
        "accepted": sorted(play.accepted) if play.accepted else None,
        "expected": result.expected is not None,
        "seeded": result.seeded,
        "method": result.method,
        "certified": result.certified,
        "ceiling": result.ceiling,
    }


def _print(result: AttackResult) -> None:
    play = result.transcript
    rules = title_of(play.axiom, play.quota)
    print(f"Learner {play.learner}, {rules}, {play.feedback} feedback, k = {play.k}")
    print(f"\nProfile with n = {result.n} and m = {result.m}")
    for voter, ballot in enumerate(result.profile.ballots):
        print(f"  voter {voter} approves {_braced(ballot)}")
    print("\nThe play" if result.expected is None else f"\nOne play, with seed {play.seed}")
    rows = [
        (
            t,
            _braced(r.committee),
            r.violation.candidate,
            r.violation.level,
            _braced(r.violation.voters),
        )
        for t, r in enumerate(play.rounds[:SHOWN_ROUNDS], 1)
    ]
    if rows:
        print_table(("round", "committee", "candidate", "level", "voters"), rows)
    if play.rejections > len(rows):
        print(f"and {play.rejections - len(rows)} more rounds, which the instance holds")
    endings = {
        OVERFLOW: "The learner then has no committee to propose (overflow).",
        UNFINISHED: "The play was cut off here (--max-rounds); the learner may never be accepted.",
    }
    print(endings.get(play.outcome) or f"{_braced(play.accepted or frozenset())} is accepted.")
    print("", *_verdict(result), sep="\n")


def _verdict(result: AttackResult) -> list[str]:
    play = result.transcript
    what = "Rejections" if result.expected is None else "Expected rejections"
    lines = [f"{what}: {_shown(result.rejections)} (found by: {result.method})"]
    if result.optimal:
        lines.append(f"Optimal for {result.scope}. Other n were not searched.")
    else:
        most = (
            "" if result.ceiling is None else f" The maximum is at most {_shown(result.ceiling)}."
        )
        lines.append(f"The best found for {result.scope}, not proved optimal.{most}")
    if result.seeded:
        lines.append(f"This is the learner with its coins fixed by seed {play.seed}, not a mean.")
    if result.certified is not None:
        lines.append(f"The certified oracle alone gets {result.certified}.")
    if bound := guarantee(play.learner, play.axiom, play.k, play.quota):
        lines.append(f"Theorem {bound.theorem}: {bound.statement}.")
    return lines


def _shown(value: Weight) -> str:
    return str(value) if Fraction(value).denominator == 1 else f"{value} ≈ {float(value):.4f}"


def _braced(numbers: frozenset[int]) -> str:
    return "{" + ", ".join(map(str, sorted(numbers))) + "}"
