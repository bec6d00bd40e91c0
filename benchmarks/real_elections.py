"""`check` and `play` on the Wrocław 2015 election, beside abcvoting, as whole processes.

    python benchmarks/real_elections.py --abcvoting PYTHON

PYTHON is an interpreter that has abcvoting installed. Without it that row is left out.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from random import Random

from measure import CHECKER, ROOT, Measurement, measure, print_markdown

WROCLAW = ROOT.parent / "shared" / "elections" / "poland_wroclaw_2015_150-500.pb"
K = 20
GROWTH = 10
LONG_VOTERS, LONG_K = 20_000, 30
ABCVOTING = """
import sys
from abcvoting import fileio, properties
profile, _ = fileio.read_pabulib_file(sys.argv[1])
committee = [profile.cand_names.index(name) for name in sys.argv[2].split(",")]
print(properties.check_EJR_plus(profile, committee))
"""

Line = tuple[str, Measurement, str]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, default=WROCLAW, help="a Pabulib approval file")
    parser.add_argument("--abcvoting", metavar="PYTHON")
    parser.add_argument("--repeats", type=int, default=3, help="keep the fastest of these runs")
    args = parser.parse_args()
    if not args.file.is_file():
        sys.exit(f"{args.file} is missing; get it from pabulib.org and name it with --file")
    with tempfile.TemporaryDirectory() as scratch:
        lines = list(_lines(args.file.resolve(), args.abcvoting, args.repeats, Path(scratch)))
    print_markdown(
        (f"task, k = {K}", "wall (s)", "CPU (s)", "peak (MB)", "remark"),
        (
            (task, f"{run.seconds:.2f}", f"{run.cpu_seconds:.2f}", f"{run.megabytes:.0f}", remark)
            for task, run, remark in lines
        ),
    )


def _lines(file: Path, abcvoting: str | None, repeats: int, scratch: Path) -> Iterator[Line]:
    projects = [row.split(";")[0] for row in _section(file, "PROJECTS", "VOTES")]
    committee = ",".join(projects[:K])

    def check(path: Path, *options: str) -> Measurement:
        command = (*CHECKER, "check", path, "--committee", committee, "--json", *options)
        return measure(command, repeats, statuses=(0, 1))

    ours = check(file, "--axiom", "ejr+")
    report = json.loads(ours.output)
    yield "`check`, EJR+", ours, f"{report['n']:,} ballots"
    if abcvoting:
        theirs = measure((abcvoting, "-c", ABCVOTING, file, committee), repeats)
        if theirs.output.split()[-1] != str(report["results"][0]["satisfied"]):
            sys.exit("abcvoting's verdict differs from ours")
        ratio = theirs.cpu_seconds / ours.cpu_seconds
        yield "abcvoting, EJR+", theirs, f"same verdict; `check` is {ratio:.1f} times as fast"
    yield "`check`, both axioms", check(file), ""
    yield "`check`, EJR", check(file, "--axiom", "ejr"), ""
    yield "`check --method ilp`, both axioms", check(file, "--method", "ilp"), ""

    copies = (row for _ in range(GROWTH) for row in _section(file, "VOTES"))
    columns = next(_section(file, "VOTES", header=True)).split(";", 1)[1]
    votes = (row.split(";", 1)[1] for row in copies)
    large = check(_write(scratch / "copies.pb", projects, columns, votes), "--axiom", "ejr+")
    yield f"`check`, EJR+, each ballot {GROWTH} times", large, _growth(ours, large)

    small, large = (
        check(_write(scratch / "random.pb", projects, "vote", _random_votes(projects, n)))
        for n in (report["n"], GROWTH * report["n"])
    )
    yield "`check`, both axioms, as many random ballots", small, "3 approvals each; few repeat"
    yield f"the same, {GROWTH} times as many", large, _growth(small, large)

    yield _long_ballots(scratch, repeats, 30, 100)
    yield _long_ballots(scratch, repeats, 150, 300)

    command = (*CHECKER, "play", file, "--k", K, "--learner", "witness-pav", "--json")
    played = measure(command, repeats)
    yield "`play`, witness-pav", played, f"{json.loads(played.output)['rejections']} rejections"


def _long_ballots(scratch: Path, repeats: int, approvals: int, m: int) -> Line:
    projects = list(map(str, range(m)))
    votes = _random_votes(projects, LONG_VOTERS, approvals)
    path, committee = _write(scratch / "long.pb", projects, "vote", votes), projects[:LONG_K]
    run = measure((*CHECKER, "check", path, "--committee", ",".join(committee)), repeats, (0, 1))
    remark = f"{approvals} of {m} approved; k = {LONG_K}"
    return f"`check`, both axioms, {LONG_VOTERS:,} long ballots", run, remark


def _growth(small: Measurement, large: Measurement) -> str:
    time, memory = large.cpu_seconds / small.cpu_seconds, large.megabytes / small.megabytes
    return f"{time:.1f} times the time, {memory:.1f} times the memory"


def _section(file: Path, name: str, end: str | None = None, header: bool = False) -> Iterator[str]:
    with file.open(encoding="utf-8") as lines:
        rows = (line.rstrip("\n") for line in lines)
        next(row for row in rows if row == name)
        for row in islice(rows, 0 if header else 1, None):
            if row == end:
                return
            yield row


def _random_votes(projects: list[str], n: int, approvals: int = 3) -> Iterator[str]:
    rng = Random(0)
    return (",".join(rng.sample(projects, approvals)) for _ in range(n))


def _write(path: Path, projects: list[str], columns: str, votes: Iterator[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.write("META\nkey;value\nvote_type;approval\nPROJECTS\nproject_id\n")
        file.writelines(f"{project}\n" for project in projects)
        file.write(f"VOTES\nvoter_id;{columns}\n")
        file.writelines(f"{voter};{vote}\n" for voter, vote in enumerate(votes))
    return path


if __name__ == "__main__":
    main()
