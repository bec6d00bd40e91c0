"""How the cost of `game` grows with k, n and m. POSIX only.

    python benchmarks/game.py [--skip-k4]

Each row is one whole process: start-up, search, verification and writing the certificates. Shipped
certificates are ignored.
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


def game(*options, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        run = measure(
            [*CHECKER, "game", *options, "--recompute", "--out", folder, "--json"], repeats
        )
    return run, json.loads(run.output)["results"]


def ejr_options(feedback, k, n, m):
    sizes = [part for flag, size in (("--n", n), ("--m", m)) if size for part in (flag, size)]
    return ["--k", k, *sizes, "--axiom", "ejr+", "--feedback", feedback]


def ejr(feedback, k, n, m):
    run, [result] = game(*ejr_options(feedback, k, n, m))
    value = result["lower"] if result["exact"] else [result["lower"], result["upper"]]
    effort = (f"{result[key]:,}" for key in ("positions", "solver_calls"))
    row = [feedback, k, n or "all", m or "all", value, *effort]
    return [*row, f"{run.cpu_seconds:.1f}", f"{run.megabytes:.0f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--skip-k4", action="store_true", help="leave out the two long runs")
    long = [] if parser.parse_args().skip_k4 else LONG
    run, _ = game("--k", 3, repeats=3)
    print(f"game --k 3, all four values: {run.cpu_seconds:.2f} CPU s, {run.megabytes:.0f} MB\n")

    if long:  # Numba compiles the kernels once, and caches them.
        game("--k", 4, "--axiom", "ejr+", "--feedback", "cand", "--time-limit", 30)
    sizes = [*((k, None, None) for k in (1, 2, 3)), *FIXED]
    problems = [(feedback, *size) for size in sizes for feedback in ("full", "cand")]
    header = ["feedback", "k", "n", "m", "Q", "positions", "solver calls", "CPU seconds", "MB"]
    print_markdown(header, [ejr(*problem) for problem in problems + long])


if __name__ == "__main__":
    main()
