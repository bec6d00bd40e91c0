"""`bounds`: the formulas and recurrences at one k."""

import argparse
from collections.abc import Iterable

from checker import bounds
from checker.cli import options
from checker.cli.output import print_json, print_table

EXAMPLE = "bounds --k 8 --sequences"
SEQUENCES = {
    "explicit": bounds.explicit_runs,
    "greedy": bounds.greedy_runs,
    "staircase": bounds.staircase_runs,
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--k",
        type=options.positive,
        required=True,
        help=f"committee size, at most {bounds.MAX_K:,}",
    )
    parser.add_argument(
        "--sequences",
        action="store_true",
        help="also give the three level sequences, as levels with their numbers of copies",
    )


def run(args: argparse.Namespace) -> int:
    if args.json:
        print_json(_document(args.k, args.sequences))
        return 0
    _print_bounds(args.k)
    if args.sequences:
        print("\nSequences, as level×copies:")
        for name, runs in SEQUENCES.items():
            print(f"{name:<9} ", _written(runs(args.k)))
    return 0


def _document(k: int, with_sequences: bool) -> dict[str, object]:
    tree = bounds.branching(k)
    document: dict[str, object] = {
        "k": k,
        "explicit": bounds.explicit(k),
        "greedy": bounds.greedy(k),
        "staircase": bounds.staircase(k),
        "pav_upper": bounds.pav_upper(k),
        "branching": {"base": k, "depth": tree.depth, "value": tree.value},
        "gamma": _gamma(),
    }
    if with_sequences:
        document["sequences"] = {name: list(runs(k)) for name, runs in SEQUENCES.items()}
    return document


def _print_bounds(k: int) -> None:
    lower = "lower, either feedback"
    rows = [
        ("explicit B_k", bounds.explicit(k), lower, "Theorem 4.7"),
        ("greedy L_k", bounds.greedy(k), lower, "Proposition A.2"),
        ("staircase", bounds.staircase(k), lower, "ours, not peer-reviewed"),
        ("⌊k²H_k⌋", bounds.pav_upper(k), "upper, full witness", "Theorem 4.3"),
        ("branching", bounds.branching(k), "upper, candidate only", "Theorem 5.5"),
    ]
    print(f"Bounds on the deterministic EJR+ rejection complexity at k = {k}\n")
    print_table(("bound", "rejections", "kind", "source"), rows)
    print(f"\nγ ≈ {_gamma()}, the constant of k^(3/2) in Theorem A.4; the staircase has √2·γ.")


def _gamma() -> str:
    return f"{bounds.gamma():.9f}"


def _written(runs: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{level}×{copies}" for level, copies in runs)
