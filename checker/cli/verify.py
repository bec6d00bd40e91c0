"""`verify`: check certificates with the standard library alone."""

import argparse
import os
from pathlib import Path

from checker.cli.output import note, print_json
from checker.errors import InputError
from checker.verify import Claim, Invalid, Unreadable, check_certificate, read_certificate
from checker.verify.reader import certificate_files, is_certificate
from checker.verify.worst_case import check_worst_case, is_worst_case

EXAMPLE = "verify reports/certificates/k3"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a certificate or a folder")
    parser.add_argument(
        "--coq", action="store_true", help="also check with the checker that is proved in Coq"
    )


def _statement(claim: Claim) -> str:
    sizes = f"k = {claim.k}, n = {claim.n or 'any'}, m = {claim.m or 'any'}"
    quota = "" if claim.quota == "hare" else f" {claim.quota}"
    name = "randomized Q" if claim.randomized else "Q"
    relation = "≥" if claim.bound == "lower" else "≤"
    return f"{claim.axiom} {claim.feedback}{quota}, {sizes}: {name} {relation} {claim.value}"


def _coq_theorem(document: object) -> str:
    from checker import coq  # Without --coq, only checker.verify is loaded.

    if is_worst_case(document):
        raise Unreadable("the checker in Coq reads bounds on Q, not one learner's worst case")
    try:
        return coq.check_with_coq(document)
    except coq.NoVerdict as error:
        raise Unreadable(str(error)) from error


def statement(document: object) -> str:
    """What the certificate proves. Raises Invalid or Unreadable if it proves nothing."""
    if is_worst_case(document):
        return str(check_worst_case(document))
    return _statement(check_certificate(document))


def _verdict(path: Path, in_folder: bool, with_coq: bool) -> dict[str, object] | None:
    """None for a file in a folder that is some other kind of JSON."""
    try:
        document = read_certificate(path)
        if in_folder and not is_certificate(document):
            note(f"skipped {path}: not a certificate")
            return None
        message = statement(document)
        proved = {"coq": _coq_theorem(document)} if with_coq else {}
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from error
    except Invalid as error:
        return {"path": str(path), "valid": False, "message": str(error)}
    return {"path": str(path), "valid": True, "message": message, **proved}


def run(args: argparse.Namespace) -> int:
    verdicts: list[dict[str, object]] = []
    for path in map(Path, args.paths):
        folder, before = os.path.isdir(path), len(verdicts)  # Path.is_dir can raise.
        found = (_verdict(file, folder, args.coq) for file in certificate_files(path))
        for verdict in filter(None, found):
            verdicts.append(verdict)
            if not args.json:
                word = "valid  " if verdict["valid"] else "INVALID"
                print(f"{word} {verdict['path']}: {verdict['message']}", flush=True)
                if "coq" in verdict:
                    print(f"        Coq proved: {verdict['coq']}", flush=True)
        if len(verdicts) == before:
            raise InputError(f"{path} holds no certificate")
    valid = all(verdict["valid"] for verdict in verdicts)
    if args.json:
        print_json({"valid": valid, "certificates": verdicts})
    return 0 if valid else 1
