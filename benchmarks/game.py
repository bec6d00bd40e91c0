"""How the cost of `game` grows with k, n and m, and what a second core gains. POSIX only.

    python benchmarks/game.py [--skip-k4]

Each row is one whole process: start-up, search, verification and writing the certificates.
"""

import argparse
import json
import tempfile

from measure import CHECKER, measure, print_markdown

FIXED = [  # (k, n, m); None is the supremum.
    *((3, n, None) for n in (2, 4, 5, 7, 8)),
    *((3, 3, m) for m in (5, 6, 7, 8)),
    *((3, None, m) for m in (4, 5, 6)),
    *((4, 2, 7), (4, 3, 6), (4, 4, 5)),
]
LONG = [("full", 4, None, None), ("cand", 4, None, None)]


def game(*options, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        run = measure([*CHECKER, "game", *options, "--out", folder, "--json"], repeats)
    return run, json.loads(run.output)["results"]


def ejr(feedback, k, n, m, jobs=1):
    sizes = [part for flag, size in (("--n", n), ("--m", m)) if size for part in (flag, size)]
    run, [result] = game(
        "--k", k, *sizes, "--axiom", "ejr+", "--feedback", feedback, "--jobs", jobs
    )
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

    paired = []
    for problem, (one, row) in zip(long, alone, strict=True):
        two, other = ejr(*problem, jobs=2)
        if other[4] != row[4]:
            raise SystemExit(f"{problem}: {row[4]} with one job and {other[4]} with two")
        paired.append([*row[:5], row[-2], other[-2], f"{one.seconds / two.seconds:.2f}"])
    print()
    print_markdown([*header[:5], "one job", "two jobs", "speed-up"], paired)


if __name__ == "__main__":
    main()
