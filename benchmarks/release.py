"""`game --k 4 --axiom ejr+` against the last release, in CPU time and peak memory. POSIX only.

    python benchmarks/release.py [--warm-up SECONDS]

The release comes from the git history. Today's code runs before and after it, and its two runs are
averaged, so that a steady drift of the machine cancels. Each run searches, verifies and writes all
four certificates on one core.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

from measure import CHECKER, ROOT, measure, print_markdown

RELEASE = "09c16ff"
GAME = [*CHECKER, "game", "--k", "4", "--axiom", "ejr+", "--json"]


def warm_up(code, options, seconds):
    """Numba compiles its kernels in the first seconds of a run, and keeps them."""

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    with tempfile.TemporaryDirectory() as out:
        command = [*GAME, *options, "--out", out]
        subprocess.run(command, cwd=code, capture_output=True, preexec_fn=limit)


def game(code, options):
    with tempfile.TemporaryDirectory() as out:
        run = measure([*GAME, *options, "--out", out], folder=code)
    print(f"{code}: {run.cpu_seconds:.1f} s, {run.megabytes:.0f} MB", file=sys.stderr, flush=True)
    return run


def values(run):
    return [(row["lower"], row["upper"]) for row in json.loads(run.output)["results"]]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--warm-up", type=int, default=30, help="CPU seconds for each version")
    seconds = parser.parse_args().warm_up
    archive = subprocess.run(["git", "archive", RELEASE, "checker"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"commit {RELEASE} is needed: {archive.stderr.decode().strip()}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        today, release = (ROOT, ["--recompute"]), (Path(folder), [])
        for version in today, release:
            warm_up(*version, seconds)
        before, old, after = game(*today), game(*release), game(*today)
    if not values(before) == values(old) == values(after):
        sys.exit(f"the values differ: {values(before)}, {values(old)} and {values(after)}")
    cpu = old.cpu_seconds, mean([before.cpu_seconds, after.cpu_seconds])
    memory = old.megabytes, max(before.megabytes, after.megabytes)
    print_markdown(
        ["", RELEASE, "today", "ratio"],
        [
            [name, f"{then:.0f}", f"{now:.0f}", f"{then / now:.2f}"]
            for name, (then, now) in (("CPU seconds", cpu), ("peak MB", memory))
        ],
    )


if __name__ == "__main__":
    main()
