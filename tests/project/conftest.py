import contextlib
import io
import shlex
import shutil
from pathlib import Path
from unittest import mock

import pytest

from checker.cli import main as command_line
from checker.paper import claims

REPOSITORY = Path(__file__).parents[2]
LARGE = ("k4", "k5")  # Their certificates take a minute, and CI verifies them on their own.
QUICK_CLAIMS = claims.select(["3.1", "4.8"])  # For a report. tests/paper checks them all.


class Shell:
    """Runs each distinct command once, in this process, in a copy of the repository's data."""

    def __init__(self, folder, check_claim):
        self.folder, self.check_claim, self.done = folder, check_claim, set()

    def files(self):
        paths = (p for p in self.folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts)
        return {(path.relative_to(self.folder), path.stat().st_mtime_ns) for path in paths}

    def run(self, line):
        words = shlex.split(line, comments=True)[3:]
        if tuple(words) in self.done:
            return
        self.done.add(tuple(words))
        if self.reads_large_certificates(words):
            command_line._parser(words[0]).parse_args(words)
            return
        before, output = self.files(), io.StringIO()
        is_report = words[0] == "report"
        with (
            contextlib.chdir(self.folder),
            mock.patch("checker.paper.claims.check_claim", self.check_claim),
            mock.patch.object(claims, "CLAIMS", QUICK_CLAIMS if is_report else claims.CLAIMS),
            contextlib.redirect_stdout(output),
            contextlib.redirect_stderr(output),
        ):
            try:
                status = command_line.main(words)
            except SystemExit as stop:  # --help and --version.
                status = stop.code
        said = output.getvalue()
        may_refute = words[0] == "check" or "--slope" in words
        assert status == 0 or (status == 1 and may_refute), f"{line}\n{said}"
        assert "\x1b" not in said, f"{line} prints colour into a pipe"
        for path, _ in self.files() - before:
            places = [path, *path.parents[:-1]]
            assert any(str(place) in said for place in places), f"{line} writes {path} silently"

    @staticmethod
    def reads_large_certificates(words):
        large = [REPOSITORY / "reports/certificates" / name for name in LARGE]
        if words[0] == "report" and "--check" not in words:
            return False
        named = [REPOSITORY / word for word in words[1:] if word.startswith("reports")]
        related = (a.is_relative_to(b) or b.is_relative_to(a) for a in named for b in large)
        return any(related) and all(path.exists() for path in named)


@pytest.fixture(scope="session")
def shell(tmp_path_factory, check_claim_once):
    folder = tmp_path_factory.mktemp("examples")
    for name in "docs", "encodings", "instances", "reports":
        shutil.copytree(REPOSITORY / name, folder / name, ignore=shutil.ignore_patterns(*LARGE))
    for name in LARGE:  # Also those for other sizes and rules.
        for path in (folder / "reports/certificates").glob(f"*/*-{name}-*"):
            path.unlink()
    return Shell(folder, check_claim_once)
