"""`verify`: check certificates with the standard library alone."""

import argparse
import os
from pathlib import Path

from checker.cli.live import live_progress
from checker.cli.output import note, print_json
from checker.errors import InputError
from checker.verify import (
    Claim,
    Invalid,
    Unreadable,
    WorstCaseClaim,
    check_certificate,
    read_certificate,
)
from checker.verify import verdict as verdicts
from checker.verify.reader import certificate_files, is_certificate
from checker.verify.worst_case import check_worst_case, is_worst_case

EXAMPLE = "verify reports/certificates/k3"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a certificate or a folder")
    parser.add_argument(
        "--coq", action="store_true", help="also check with the checker that is proved in Coq"
    )


def _coq_theorem(document: object) -> str:
    from checker import coq  # Without --coq, only checker.verify is loaded.

    if is_worst_case(document):
        raise Unreadable("the checker in Coq reads bounds on Q, not one learner's worst case")
    try:
        return coq.check_with_coq(document)
    except coq.NoVerdict as error:
        raise Unreadable(str(error)) from error


def _claim(document: object) -> Claim | WorstCaseClaim:
    return check_worst_case(document) if is_worst_case(document) else check_certificate(document)


def statement(document: object) -> str:
    """What the certificate proves. Raises Invalid or Unreadable if it proves nothing."""
    return verdicts.statement(_claim(document))


def _verdict(path: Path, in_folder: bool, with_coq: bool) -> dict[str, object] | None:
    """None for a file in a folder that is some other kind of JSON."""
    try:
        document = read_certificate(path)
        if in_folder and not is_certificate(document):
            note(f"skipped {path}: not a certificate")
            return None
        claim = _claim(document)
        proved = {"coq": _coq_theorem(document)} if with_coq else {}
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from error
    except Invalid as error:
        return verdicts.verdict(str(path), error)
    return verdicts.verdict(str(path), claim) | proved


def _print(verdict: dict[str, object]) -> None:
    word = "valid  " if verdict["valid"] else "INVALID"
    print(f"{word} {verdict['path']}: {verdict['message']}", flush=True)
    if "coq" in verdict:
        print(f"        Coq proved: {verdict['coq']}", flush=True)


def run(args: argparse.Namespace) -> int:
    found: list[dict[str, object]] = []
    with live_progress("verifying") as progress:
        for path in map(Path, args.paths):
            folder, before = os.path.isdir(path), len(found)  # Path.is_dir can raise.
            for file in certificate_files(path):
                progress.working_on(f"verifying {file}")
                if verdict := _verdict(file, folder, args.coq):
                    found.append(verdict)
                    if not args.json:
                        _print(verdict)
            if len(found) == before:
                raise InputError(f"{path} holds no certificate")
    valid = all(verdict["valid"] for verdict in found)
    if args.json:
        print_json({"valid": valid, "certificates": found})
    return 0 if valid else 1
