"""How the cost of `game` grows with k, n and m, and what a second core gains. POSIX only.

    python benchmarks/game.py [--skip-k4]

Each row is one whole process: start-up, search, verification and writing the certificates.
"""

import argparse
import json
import tempfile

from measure import CHECKER, measure, print_markdown

FIXED = [  # (k, n, m); None is the supremum.
    *((3, n, None) for n in (2, 3, 4, 8)),
    *((3, 3, m) for m in (5, 6, 7, 8)),
    *((3, None, m) for m in (4, 5, 6)),
    *((4, 2, 7), (4, 4, 5)),
]
LONG = [("full", 4, None, None), ("cand", 4, None, None)]
SWEEP = ["--k", 3, "--n", "1..10", "--m", "4..7"]


def game(*options, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        run = measure([*CHECKER, "game", *options, "--out", folder, "--json"], repeats)
    return run, json.loads(run.output)["results"]


def ejr_options(feedback, k, n, m):
    sizes = [part for flag, size in (("--n", n), ("--m", m)) if size for part in (flag, size)]
    return ["--k", k, *sizes, "--axiom", "ejr+", "--feedback", feedback]


def paired(options, one):
    two, _ = game(*options, "--jobs", 2)
    values = [
        [(r["lower"], r["upper"]) for r in json.loads(run.output)["results"]] for run in (one, two)
    ]
    if values[0] != values[1]:
        raise SystemExit(f"{options}: {values[0]} with one job, and {values[1]} with two")
    times = f"{one.seconds:.1f}", f"{two.seconds:.1f}", f"{one.seconds / two.seconds:.2f}"
    return [f"`{' '.join(map(str, options))}`", *times]


def ejr(feedback, k, n, m):
    run, [result] = game(*ejr_options(feedback, k, n, m))
    value = result["lower"] if result["exact"] else [result["lower"], result["upper"]]
    effort = (f"{result[key]:,}" for key in ("positions", "solver_calls"))
    row = [feedback, k, n or "all", m or "all", value, *effort]
    return run, [*row, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--skip-k4", action="store_true", help="leave out the runs of minutes")
    long = [] if parser.parse_args().skip_k4 else LONG
    run, _ = game("--k", 3, repeats=3)
    print(f"game --k 3, all four values: {run.seconds:.2f} s, {run.megabytes:.0f} MB\n")

    if long:  # Numba compiles the kernels once, and caches them.
        game("--k", 4, "--axiom", "ejr+", "--feedback", "cand", "--time-limit", 60)
    sizes = [*((k, None, None) for k in (1, 2, 3)), *FIXED]
    rows = [ejr(feedback, *size)[1] for size in sizes for feedback in ("full", "cand")]
    alone = [ejr(*problem) for problem in long]
    header = ["feedback", "k", "n", "m", "Q", "positions", "solver calls", "seconds", "MB"]
    print_markdown(header, rows + [row for _, row in alone])

    runs = [(ejr_options(*problem), one) for problem, (one, _) in zip(long, alone, strict=True)]
    runs.append((SWEEP, game(*SWEEP)[0]))
    print()
    print_markdown(["game", "one job", "two jobs", "speed-up"], (paired(*run) for run in runs))


if __name__ == "__main__":
    main()
