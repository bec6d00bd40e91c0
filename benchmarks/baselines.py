"""The game search against the minimax over all profiles, and against DepQBF. POSIX only.

    python benchmarks/baselines.py [--limit SECONDS] [--last]

Every measurement has a process of its own, so no cache carries over. A baseline climbs each ladder
of sizes until it fails to finish, and must find our value wherever it does finish.
"""

import argparse
import json
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from functools import cache

from measure import CHECKER, ROOT, measure, print_markdown

AXIOM, MEMORY = "ejr+", 4 * 10**9
SATISFIABLE, UNSATISFIABLE, OUT_OF_TIME = 10, 20, (-signal.SIGXCPU, -signal.SIGKILL)
LADDERS = {  # Sizes (k, n, m), in the order of the baseline's cost.
    "minimax": {
        "full": [(3, 2, 6), (2, 3, 6), (3, 3, 5), (3, 2, 7), (2, 4, 5), (3, 3, 6)],
        "cand": [(3, 3, 5), (4, 4, 5), (3, 4, 5), (4, 3, 6), (3, 3, 6), (4, 2, 7), (3, 3, 7)],
    },
    "DepQBF": {
        "full": [(3, 3, 5), (3, 3, 6), (4, 2, 7), (3, 3, 7)],
        "cand": [(3, 3, 5), (3, 3, 6), (4, 2, 7), (3, 3, 7)],
    },
}
LAST = {("minimax", "full"): (2, 4, 5)}  # The last size finished in 120 s, where not 3, 3, 6.
METHOD = """\
All times are CPU seconds, for EJR+.

- **search**: `solve` in a running process: the search, both certificates and their verification.
  Imports and a warm-up at k = 2, n = 2, m = 4 are not timed. The better of two runs.
- **command**: the whole `game` process, with start-up, imports and writing the certificates.
- **minimax**: tests/reference/minimax.py in a running process. It proves nothing. It keeps a set of
  profiles as one integer, and so is much faster than a loop over profiles.
- **DepQBF**: two whole processes with default options, told the value Q: one confirms Q rejections
  and one refutes Q + 1. Building the formulas is not timed, and no proof is written or checked.
  The time limit is for each of the two.
"""


def search(game, *_):
    from checker.game import Problem, solve

    solve(Problem(*game[:2], 2, 2, 4), recompute=True)
    start = time.process_time()
    result = solve(Problem(*game), recompute=True)
    return result.lower if result.exact else None, time.process_time() - start


def minimax(game, _, limit):
    sys.path.insert(0, str(ROOT / "tests"))
    from reference import minimax as reference

    def give_up(*_):
        raise TimeoutError

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, limit)
    start = time.process_time()
    try:
        return reference.minimax(*game), time.process_time() - start
    except (TimeoutError, MemoryError) as error:
        signal.setitimer(signal.ITIMER_PROF, 0)
        return "time" if isinstance(error, TimeoutError) else "memory", time.process_time() - start


def depqbf(game, value, limit):
    from checker.encodings.games.qbf import game_qbf

    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))  # Each solver run inherits it.
    for rejections, expected in (value + 1, UNSATISFIABLE), (value, SATISFIABLE):
        text = game_qbf(*game, rejections).qdimacs().encode()
        status = subprocess.run(["depqbf"], input=text, capture_output=True).returncode
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        seconds = usage.ru_utime + usage.ru_stime
        if status != expected:
            return "time" if status in OUT_OF_TIME else f"status {status} at {rejections}", seconds
    return value, seconds


WORKERS = {"search": search, "minimax": minimax, "DepQBF": depqbf}


def timed(worker, game, value=None, limit=None):
    """The value that a worker finds, or why it stopped, and its CPU seconds."""
    task = json.dumps([worker, game, value, limit])
    return json.loads(measure([sys.executable, __file__, "--worker", task]).output)


@cache
def ours(game):
    value, seconds = min((timed("search", game) for _ in range(2)), key=lambda run: run[1])
    if value is None:
        sys.exit(f"the search left {game} open")
    names = ["--axiom", "--feedback", "--k", "--n", "--m"]
    options = [part for pair in zip(names, game, strict=True) for part in pair]
    with tempfile.TemporaryDirectory() as folder:
        command = measure([*CHECKER, "game", *options, "--recompute", "--out", folder])
    return value, seconds, command.cpu_seconds


def climb(baseline, feedback, limit, last):
    for size in (
        [LAST.get((baseline, feedback), (3, 3, 6))] if last else LADDERS[baseline][feedback]
    ):
        game = (AXIOM, feedback, *size)
        value, search_seconds, command_seconds = ours(game)
        found, seconds = timed(baseline, game, value, limit)
        stopped = found in ("time", "memory")
        if not stopped and found != value:
            sys.exit(f"{baseline} gives {found} for {game}, and the search gives {value}")
        over = "> " * stopped
        yield [
            *(feedback, *size, value, f"{search_seconds:.3f}", f"{command_seconds:.2f}"),
            f"{over}{seconds:.2f}" + f" (out of {found})" * stopped,
            *(f"{over}{seconds / own:.1f}" for own in (search_seconds, command_seconds)),
        ]
        if stopped:
            return


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--limit", type=int, default=25, help="CPU seconds for a baseline's run")
    parser.add_argument("--last", action="store_true", help="only the last size that each finishes")
    parser.add_argument("--worker", type=json.loads, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.worker:
        print(json.dumps(WORKERS[args.worker[0]](*args.worker[1:])))
        return
    print(METHOD)
    for baseline, ladders in LADDERS.items():
        if baseline == "DepQBF" and not shutil.which("depqbf"):
            print("DepQBF is not installed.")
            continue
        header = ["feedback", "k", "n", "m", "Q", "search", "command", baseline]
        header += [f"{baseline} / search", f"{baseline} / command"]
        rows = [row for f in ladders for row in climb(baseline, f, args.limit, args.last)]
        print_markdown(header, rows)
        print(flush=True)


if __name__ == "__main__":
    main()
