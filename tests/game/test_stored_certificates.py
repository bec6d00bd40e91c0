"""The certificates that ship with the package, and what a run says of an open interval."""

import json
import re
from pathlib import Path

import pytest

from checker.game import Problem, solve, solve_all
from checker.game.certificates import archive, stored
from checker.game.solving import turns

K4 = "--k", 4, "--axiom", "ejr+", "--feedback", "full"


def test_they_are_named_after_their_claims_and_stay_small():
    """`.ci/run` verifies them all."""
    shipped = stored.entries(stored.FOLDER)
    for path, problem, side, value in shipped:
        assert path.name.split(".")[0] == f"{problem.name}-{side}-{value}"
    assert 0 < sum(entry.path.stat().st_size for entry in shipped) < 20_000_000


def test_game_uses_them_and_says_so_unless_told_to_recompute(cli):
    run = cli("game", *K4, "--time-limit", 0, "--json")
    [row] = run.json["results"]
    assert (row["lower"], row["upper"], row["stored"], row["reason"]) == (9, 9, True, None)
    assert "shipped certificate ejr-full-k4-upper-9" in run.err
    [row] = cli("game", *K4, "--time-limit", 0, "--recompute", "--json").json["results"]
    assert (row["upper"], row["stored"]) == (33, False) and "more time may" in row["reason"]


def test_three_seats_are_searched_from_nothing(cli):
    run = cli("game", "--k", 3, "--json")
    assert all(row["positions"] and not row["stored"] for row in run.json["results"][::2])
    assert "shipped" not in run.err


@pytest.mark.parametrize(
    ("n", "values"),
    [(1, [4, 4, 4]), (9, [6, 7, 7]), (18, [7, 8, 8]), (19, [7, 8, 8]), (101, [7, 8, 8])],
)
def test_four_seats_off_the_ties(n, values):
    problems = [Problem("ejr+", feedback, 4, n) for feedback in ("full", "level", "cand")]
    assert [(r.lower, r.upper) for r in solve_all(problems, 0)] == [(v, v) for v in values]


def test_hard_problems_do_not_starve_pjr(cli):
    rows = cli("game", "--k", 6, "--time-limit", 4, "--json").json["results"]
    assert [(row["lower"], row["upper"]) for row in rows[:2]] == [(6, 6), (6, 6)]
    assert all("more time may" in row["reason"] for row in rows[2:])


def test_the_optimal_learner_plays_them(cli):
    Path("e.json").write_text(
        json.dumps({"version": 1, "m": 9, "profile": [[5, 8], [6], [7], [8]]})
    )
    run = cli("play", "e.json", "--k", 4, "--learner", "optimal", "--json")
    assert run.json["stored"] and run.json["outcome"] == "accepted" and "shipped" in run.err


def test_a_shipped_proof_is_verified_before_it_counts(cli, tmp_path, monkeypatch):
    path = stored.ship(solve(Problem("ejr+", "cand", 2)).lower_bound, tmp_path / "shipped")
    path.write_text(path.read_text().replace('"value":3', '"value":4'))
    monkeypatch.setattr(stored, "FOLDER", path.parent)
    run = cli("game", "--k", 2, "--m", 20, "--axiom", "ejr+")
    assert run.status == 2 and "damaged" in run.err.splitlines()[-1] and "exact" not in run.out


@pytest.mark.parametrize("options", [[], ["--randomized"]])
def test_progress_never_weakens_an_interval(cli, monkeypatch, options):
    monkeypatch.setattr(turns, "REPORT_EVERY", 0)
    run = cli("game", "--k", 3, "--axiom", "ejr+", "--feedback", "full", *options)
    shown = [tuple(map(int, pair)) for pair in re.findall(r"is in \[(\d+), (\d+)\]", run.err)]
    lowers, uppers = map(list, zip(*shown, strict=True))
    assert shown[0] == (6, 16) and "?]" not in run.err
    assert lowers == sorted(lowers) and uppers == sorted(uppers, reverse=True)


def test_a_certificate_written_in_slices_is_plain_json(monkeypatch):
    monkeypatch.setattr(archive, "SLICE", 2)
    for bound in solve(Problem("ejr+", "full", 2)).bounds:
        whole = json.dumps(bound.certificate, separators=(",", ":"))
        assert archive.as_json(bound).decode() == whole + "\n"
