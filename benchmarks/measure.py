"""Time whole processes, with their peak memory, and print Markdown tables. POSIX only."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CHECKER = (sys.executable, "-m", "checker")


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(
    command: Sequence[object], repeats: int = 1, statuses: Sequence[int] = (0,), folder: Path = ROOT
) -> Measurement:
    """The fastest of `repeats` runs. An exit status outside `statuses` ends the benchmark.

    A child's peak memory is at least this process's, so callers should stay small.
    """
    runs = (_run(list(map(str, command)), statuses, folder) for _ in range(repeats))
    return min(runs, key=lambda run: run.seconds)


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")


def _run(command: list[str], statuses: Sequence[int], folder: Path) -> Measurement:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err, cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode not in statuses:
            sys.exit(f"{command[:4]} ended with {process.returncode}:\n{err.read().decode()}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Measurement(seconds, cpu_seconds, peak / 10**6, out.read().decode())
