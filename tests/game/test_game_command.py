from pathlib import Path

import pytest

from checker.verify import check_certificate, read_certificate


def test_json_names_certificates_that_prove_each_bound(cli):
    run = cli("game", "--k", 2, "--out", "proofs", "--json")
    rows = run.json["results"]
    assert run.status == 0
    assert [(r["axiom"], r["feedback"], r["lower"], r["upper"], r["exact"]) for r in rows] == [
        ("pjr+", "full", 2, 2, True),
        ("pjr+", "cand", 2, 2, True),
        ("ejr+", "full", 3, 3, True),
        ("ejr+", "cand", 3, 3, True),
    ]
    for row in rows:
        claims = [check_certificate(read_certificate(path)) for path in row["certificates"]]
        assert {c.bound: c.value for c in claims} == {"lower": row["lower"], "upper": row["upper"]}
        assert {(c.axiom, c.feedback, c.k, c.n, c.m, c.randomized) for c in claims} == {
            (row["axiom"], row["feedback"], 2, None, None, False)
        }
    assert cli("verify", "proofs", "--json").json["valid"]


def test_the_table_gives_the_value_the_papers_bounds_and_the_folder(cli):
    run = cli("game", "--k", 2, "--axiom", "ejr+", "--feedback", "full")
    [row] = [" ".join(line.split()) for line in run.out.splitlines() if line.startswith("EJR+")]
    assert "3 exact [2, 6] n = 2, m = 9" in row
    assert "checker-out" in run.out
    assert len(list(Path("checker-out").glob("ejr-full-k2-*"))) == 2


@pytest.mark.parametrize("engine", ["sat", "cpsat"])
@pytest.mark.parametrize(("n", "value"), [(2, 3), (3, 2)])
def test_the_value_is_not_monotone_in_n(cli, engine, n, value):
    run = cli("game", "--k", 2, "--n", n, "--m", 5, "--axiom", "ejr+", "--engine", engine, "--json")
    assert [(r["n"], r["m"], r["lower"], r["upper"]) for r in run.json["results"]] == [
        (n, 5, value, value)
    ] * 2


def test_a_time_limit_leaves_a_verified_interval(cli):
    run = cli("game", "--k", 5, "--axiom", "ejr+", "--time-limit", 0, "--recompute", "--json")
    assert run.status == 0
    for row in run.json["results"]:
        assert row["lower"] < row["upper"] and not row["exact"]
        assert cli("verify", *row["certificates"]).status == 0
    assert (
        "exact"
        not in cli("game", "--k", 5, "--axiom", "ejr+", "--time-limit", 0, "--recompute").out
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "--k"),
        ("--k 0", "--k"),
        ("--k two", "--k"),
        ("--k 2 --n 0", "--n"),
        ("--k 3 --m 2", "less than k"),
        ("--k 1000000", "limit"),
        ("--k 2 --n 1000000001", "limit"),
        ("--k 2 --m 1000000000", "limit"),
        ("--k 2 --axiom ejr", "--axiom"),
        ("--k 2 --quota imperiali", "--quota"),
        ("--k 2 --quota droop --randomized", "limited to the paper's games"),
        ("--k 2 --feedback none", "--feedback"),
        ("--k 2 --engine gurobi", "--engine"),
        ("--k 2 --time-limit -1", "--time-limit"),
        ("--k 2 --time-limit nan", "--time-limit"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(cli, arguments, cause):
    run = cli("game", *arguments.split())
    assert run.refused(cause)
    assert not run.out and not list(Path().iterdir())


def test_an_output_folder_that_is_a_file_is_refused_and_kept(cli):
    Path("taken").write_text("notes")
    assert cli("game", "--k", 1, "--out", "taken").refused("taken")
    assert Path("taken").read_text() == "notes"
