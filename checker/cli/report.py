"""`report`: an HTML page, tables and figures, from verified results only."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from checker.cli.live import live_progress
from checker.cli.options import AT_HAND, REPORT_OUT
from checker.cli.output import note, print_json
from checker.errors import InputError
from checker.progress import Stage

if TYPE_CHECKING:
    from checker.report.evidence import Evidence

EXAMPLE = "report --out my-report"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="an election or a saved play to draw")
    add("--out", type=Path, metavar="DIR", help=f"default: {REPORT_OUT}")
    add(
        "--results",
        type=Path,
        action="append",
        metavar="DIR",
        help="a folder of certificates; may be repeated "
        f"(default: {' and '.join(map(str, AT_HAND))}, where they exist)",
    )
    add("--no-claims", action="store_true", help="leave out the paper's claims, which saves time")
    add(
        "--check",
        type=Path,
        metavar="DIR",
        help="write nothing; fail unless the report in DIR agrees with DIR/certificates",
    )


def _note_findings(evidence: "Evidence") -> None:
    for folder, count in evidence.read.items():
        note(f"verified {count} certificate{'s' * (count != 1)} in {folder}")
    for path, reason in evidence.invalid.items():
        note(f"INVALID, and left out: {path}: {reason}")


def _findings(evidence: "Evidence") -> dict[str, object]:
    return {
        "read": [{"path": str(path), "certificates": n} for path, n in evidence.read.items()],
        "invalid": [{"path": str(path), "message": why} for path, why in evidence.invalid.items()],
    }


def _as_stages(progress: Callable[[str], None]) -> Callable[[str], None]:
    """Each message of the report's parts names the step that comes next."""
    return lambda message: progress(Stage(message))


def run(args: argparse.Namespace) -> int:
    return _check(args) if args.check else _write(args)


def _write(args: argparse.Namespace) -> int:
    # These load the solvers and Matplotlib, which --help does not need.
    from checker.paper.claims import check_claims
    from checker.report import build, worst
    from checker.report.evidence import gather
    from checker.report.pictures import draw_file
    from checker.report.values import Values, complete

    out = args.out or REPORT_OUT
    build.require_replaceable(out)
    drawings = list(map(draw_file, args.files))
    folders = args.results or list(filter(os.path.isdir, AT_HAND))
    with live_progress("verifying the certificates") as progress:
        step = _as_stages(progress)
        evidence = gather(folders, out, step, required=bool(args.results))
        _note_findings(evidence)
        if not evidence.read:
            note("no certificates at hand: computing the values for k ≤ 3")
        complete(evidence, step)
        root = worst.table_root(folders)
        step(
            f"replaying the worst cases in {root / 'reports'}" if root else "attacking the learners"
        )
        cases = worst.replayed(root) if root else worst.attacked()
        if not args.no_claims:
            step("checking the paper's claims")
        claims = [] if args.no_claims else check_claims()
        progress.working_on(f"writing {out}")
        written = build.Report(Values(evidence), claims, cases, drawings).write(out)
    failed = [claim.id for claim in claims if not claim.holds]
    if failed:
        note(f"these claims FAIL: {', '.join(failed)}")
    done = f"Wrote {out / build.PAGE}, and {len(written) - 1} more files in {out}"
    if args.json:
        note(done)
        document = {"page": str(out / build.PAGE), "written": sorted(map(str, written))}
        print_json(document | _findings(evidence) | {"computed": evidence.computed})
    else:
        print(done)
    return 1 if evidence.invalid or failed else 0


def _check(args: argparse.Namespace) -> int:
    from checker.report.build import disagreements
    from checker.report.evidence import FOLDER, gather
    from checker.report.values import Values

    if args.files or args.out or args.results or args.no_claims:
        raise InputError("--check takes no files, --out, --results or --no-claims")
    with live_progress("verifying the certificates") as progress:
        evidence = gather([args.check / FOLDER], args.check, _as_stages(progress), required=True)
    _note_findings(evidence)
    wrong = disagreements(args.check, Values(evidence))
    agrees = not wrong and not evidence.invalid
    if args.json:
        print_json({"agrees": agrees, "disagree": list(map(str, wrong))} | _findings(evidence))
    elif agrees:
        print(f"The report in {args.check} agrees with its certificates")
    else:
        for path in wrong:
            print(f"{path} disagrees with the certificates")
        sources = f"--results {args.check / FOLDER} --out {args.check}"
        print(f"To write the report anew: python -m checker report {sources}")
    return 0 if agrees else 1
