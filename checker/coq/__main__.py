"""The two steps of formal/Makefile that are written in Python. Both run inside formal/."""

import argparse
import sys
from pathlib import Path

from checker.coq import assumptions, sources
from checker.coq.claims import NoVerdict
from checker.coq.compiler import assumptions_of
from checker.coq.translation import translate
from checker.files import write_atomically
from checker.verify import Unreadable, read_certificate


def audit(files: list[str], reals: list[str]) -> list[str]:
    """Print the assumptions of every theorem in the files, and return the complaints.

    `reals` names the files and theorems that may use the standard library's real numbers.
    """
    texts = {file: Path(file).read_text(encoding="utf-8") for file in files}
    complaints = [f"{file} has {word}" for file in files for word in sources.unproved(texts[file])]
    theorems = {
        ".".join(["Checker", *Path(file).with_suffix("").parts, name]): {file, name}
        for file in files
        for name in sources.theorems(texts[file])
    }
    for theorem, assumed in zip(theorems, assumptions_of(list(theorems), Path()), strict=True):
        print(f"{theorem} assumes {', '.join(sorted(assumed)) or 'nothing'}")
        extra = assumptions.forbidden(assumed, reals=not theorems[theorem].isdisjoint(reals))
        complaints += [f"{theorem} may not assume {name}" for name in extra]
    return complaints


def main() -> str | None:
    """What went wrong, if anything."""
    parser = argparse.ArgumentParser(prog="python -m checker.coq", description=__doc__)
    steps = parser.add_subparsers(dest="step", required=True)
    translating = steps.add_parser("translate", help="write a certificate as a Coq file")
    translating.add_argument("certificate")
    translating.add_argument("out")
    auditing = steps.add_parser("audit", help="print and check what compiled theorems assume")
    auditing.add_argument("files", nargs="+")
    auditing.add_argument("--reals", nargs="*", default=[], metavar="FILE_OR_THEOREM")
    args = parser.parse_args()
    try:
        if args.step == "audit":
            return "\n".join(audit(args.files, args.reals)) or None
        write_atomically(args.out, translate(read_certificate(args.certificate)).source)
    except (NoVerdict, Unreadable) as error:
        return str(error)
    return None


if __name__ == "__main__":
    sys.exit(main())
