"""Run Coq on the development in formal/, and on a translated certificate."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from checker.coq import assumptions
from checker.coq.claims import NoVerdict
from checker.coq.sources import DEVELOPMENT
from checker.coq.translation import translate
from checker.verify import Invalid

REFUSAL = 'has type "true = true" while it is expected to have type'


def _run(*command: str | Path, folder: Path) -> str:
    """Standard output. Raises Invalid if the proved checker returned false."""
    try:
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    except OSError as error:
        raise NoVerdict(f"cannot run {command[0]}: {error.strerror}") from error
    if result.returncode == 0:
        return result.stdout
    message = " ".join(result.stderr.split())
    if REFUSAL in message:
        raise Invalid("the checker proved in Coq refuses the proof")
    raise NoVerdict(f"{command[0]} failed with status {result.returncode}: {message[-200:]}")


def _compile(name: str, source: str, folder: Path, development: Path) -> str:
    (folder / f"{name}.v").write_text(source)
    paths = ("-Q", development.resolve(), "Checker")
    return _run("coqc", "-q", "-noglob", *paths, f"{name}.v", folder=folder)


def _assumptions(theorems: list[str], folder: Path, development: Path) -> list[list[str]]:
    found = assumptions.parse(_compile("Query", assumptions.query(theorems), folder, development))
    if len(found) != len(theorems):
        raise NoVerdict("cannot read the assumptions that Coq printed")
    return found


def assumptions_of(theorems: list[str], development: Path) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        return _assumptions(theorems, Path(folder), development)


def require_coq() -> None:
    if not (DEVELOPMENT / "Statement.v").is_file():
        raise NoVerdict("the Coq sources in formal/ are not installed: run from a clone")
    for program in ("coqc", "coqdep", "make"):
        if not shutil.which(program):
            raise NoVerdict(f"Coq's check needs {program}: on Debian, apt-get install coq make")


def check_with_coq(document: Any) -> str:
    """The theorem that Coq proved from the certificate. Otherwise raises Invalid or NoVerdict.

    The first call in a clone builds the checker in formal/.
    """
    statement, source = translate(document)
    require_coq()
    _run("make", "checker", folder=DEVELOPMENT)
    with tempfile.TemporaryDirectory() as name:
        _compile("Yours", source, Path(name), DEVELOPMENT)
        [assumed] = _assumptions(["Yours.claim"], Path(name), DEVELOPMENT)
    if extra := assumptions.forbidden(assumed):
        raise NoVerdict(f"the sources in formal/ assume {', '.join(extra)}")
    return statement
