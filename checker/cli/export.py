"""`export`: write a solver model with a legend of its variables."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path

from checker.cli import election_options
from checker.cli.options import DEFAULT_OUT, positive
from checker.cli.output import note, print_json, print_table
from checker.elections.read import read_election
from checker.errors import InputError
from checker.export import ENCODINGS, FORMATS, export, write_examples
from checker.rules import PAPER_FEEDBACKS, QUOTAS

EXAMPLE = "export retention-attack --k 3 --format dimacs"
NUMBERS = {
    "k": "the committee size",
    "n": "the number of voters",
    "m": "the number of candidates",
    "rejections": "the length of the play that is asked for",
    "groups": "packing: the number of groups",
    "level": "the level of the violation",
    "total": "low-satisfaction: the largest sum of satisfactions",
    "ceiling": "drift: the largest potential",
    "drift": "drift: the mean rise of the potential",
    "depth": "drift: the depth through which the tree is rejected",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", nargs="?", metavar="MODEL", help=f"{', '.join(ENCODINGS)}; none lists them")
    add("--format", choices=FORMATS, help="default: that of --out, or else the model's own")
    add("--out", type=Path, metavar="PATH", help=f"a file or a folder (default: {DEFAULT_OUT})")
    add("--examples", action="store_true", help="write the small example of every model")
    add = parser.add_argument_group("the model's parameters").add_argument
    add("--instance", metavar="FILE", help="an election or saved play (default: Example 4.1)")
    add("--committee", metavar="ID,ID,...", help="violation-ilp: the members")
    election_options.add_axiom(parser, "the model's own")
    add("--learner", help="hindsight: a name or module:Class (default: branching)")
    add("--quota", type=str.lower, choices=QUOTAS, help="hindsight: the quota (default: hare)")
    add("--feedback", choices=PAPER_FEEDBACKS)
    for name, meaning in NUMBERS.items():
        add(f"--{name}", type=positive, help=meaning)


def run(args: argparse.Namespace) -> int:
    names = ("instance", "committee", "learner", "quota", "axiom", "feedback", *NUMBERS)
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    out = args.out or DEFAULT_OUT
    if args.model is None and (options or args.format or (args.out and not args.examples)):
        raise InputError(f"name a model: {', '.join(ENCODINGS)}")
    if args.examples:
        if args.model:
            raise InputError("--examples writes every model, so name none")
        paths = write_examples(out)
        return _report(args, {"written": list(map(str, paths))}, f"{len(paths)} models to {out}")
    if args.model is None:
        return _list(args.json)
    if args.instance:
        if out.resolve() == Path(args.instance).resolve():
            raise InputError("--out would overwrite the instance")
        options["instance"] = read_election(args.instance)
    if args.committee is not None:
        options["committee"] = tuple(member.strip() for member in args.committee.split(","))
    implied = next((name for name, f in FORMATS.items() if out.name.endswith(f.suffix)), None)
    with redirect_stdout(sys.stderr):  # A learner may print.
        exported = export(args.model, args.format or implied, **options)
    path = exported.save(out / exported.file_name if out.is_dir() or not out.suffix else out)
    if not args.json:
        print_table(("variable", "meaning"), exported.legend.items())
    size = f"{exported.variables:,} variables, {exported.constraints:,} constraints"
    return _report(args, exported.to_dict([path]), f"{path} ({size})")


def _report(args: argparse.Namespace, document: dict[str, object], written: str) -> int:
    if args.json:
        print_json(document)
    (note if args.json else print)(f"Wrote {written}")
    return 0


def _list(as_json: bool) -> int:
    rows = [
        {"model": name, "formats": e.formats, "options": list(e.defaults), "question": e.question}
        for name, e in ENCODINGS.items()
    ]
    if as_json:
        print_json({"models": rows})
    else:
        table = ((name, " ".join(e.formats), " ".join(e.defaults)) for name, e in ENCODINGS.items())
        print_table(("model", "formats", "options"), table)
    return 0
