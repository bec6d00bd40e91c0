"""What a second job gains, in wall time. It needs two idle cores. POSIX only.

    python benchmarks/jobs.py [--pairs N] [--only NAME]

Runs with one job and with two alternate, and their medians are compared, so that the machine's
drift cancels. "Work" is the CPU time of two jobs over that of one. 2 / work bounds the speed-up.
"""

import argparse
import json
import tempfile
from statistics import median

from measure import CHECKER, measure, print_markdown

RUNS = {
    "both": "--k 4 --axiom ejr+",
    "full": "--k 4 --axiom ejr+ --feedback full",
    "cand": "--k 4 --axiom ejr+ --feedback cand",
    "sweep": "--k 3 --n 1..10 --m 4..7",
}


def game(options, jobs):
    with tempfile.TemporaryDirectory() as out:
        fixed = ["--recompute", "--jobs", jobs, "--out", out, "--json"]
        return measure([*CHECKER, "game", *options.split(), *fixed])


def compared(options, pairs):
    runs = [game(options, jobs) for _ in range(pairs) for jobs in (1, 2)]
    values = {
        tuple((row["lower"], row["upper"]) for row in json.loads(run.output)["results"])
        for run in runs
    }
    if len(values) > 1:
        raise SystemExit(f"{options}: the runs disagree: {values}")
    one, two = (median(run.seconds for run in runs[start::2]) for start in (0, 1))
    alone, together = (median(run.cpu_seconds for run in runs[start::2]) for start in (0, 1))
    return [
        f"`{options}`",
        f"{one:.1f}",
        f"{two:.1f}",
        f"{one / two:.2f}",
        f"{together / alone:.2f}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--pairs", type=int, default=3, help="a median of 3 hides Numba's first run"
    )
    parser.add_argument("--only", choices=RUNS)
    args = parser.parse_args()
    rows = [compared(RUNS[name], args.pairs) for name in ([args.only] if args.only else RUNS)]
    print_markdown(["`game` with", "one job (s)", "two jobs (s)", "speed-up", "work"], rows)


if __name__ == "__main__":
    main()
