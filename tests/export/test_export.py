"""Exported files are read back by a solver, and must give the answer that is known."""

import re
import subprocess
import warnings
from pathlib import Path
from random import Random

import pulp
import pytest
from google.protobuf import text_format
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model
from pysat.formula import CNF
from pysat.solvers import Solver

from checker.attack import attack
from checker.encodings.legality.covering.milp import covering_milp
from checker.encodings.solvers.writers import text_of
from checker.export import ENCODINGS, FORMATS, export
from checker.export.document import family_pattern
from checker.game.search.game import Game, Method
from checker.rules import Rejection, Rules
from checker.rules.masks import mask_of

FOLDER = Path(__file__).parents[2] / "encodings"
# The optimum of each small example, 0 if it has no objective, or None if it is infeasible.
ANSWERS = {
    "history-sat": 0,
    "history-cpsat": 0,
    "covering-lp": 0,
    "history-ilp": 0,
    "violation-ilp": 2,
    "game-qbf": 0,
    "sequence-form": 2 / 3,
    "retention-attack": None,
    "hindsight": 0,
    "retention-failure": 0,
    "packing": None,
    "swap-gain": None,
    "low-satisfaction": None,
    "drift": None,
}


def solve_qdimacs(text):
    lines = [line.split() for line in text.splitlines() if line[0] not in "cp"]
    prefix = [(line[0], list(map(int, line[1:-1]))) for line in lines if line[0] in "ae"]
    clauses = [list(map(int, line[:-1])) for line in lines if line[0] not in "ae"]
    order = [(kind, x) for kind, block in prefix[:-1] for x in block]
    with Solver(bootstrap_with=clauses) as solver:

        def wins(assigned):
            if (possible := solver.solve(assigned)) and len(assigned) < len(order):
                kind, x = order[len(assigned)]
                return (all if kind == "a" else any)(wins([*assigned, y]) for y in (x, -x))
            return possible

        return 0 if wins([]) else None


def solve_cpsat(text):
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    message = text_format.Parse(text, cp_model_pb2.CpModelProto())
    if hasattr(model.proto, "parse_text_format"):
        assert model.proto.parse_text_format(text)
    else:
        model.proto.CopyFrom(message)
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return solver.objective_value if status == cp_model.OPTIMAL else None


def solve_linear(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        cbc = pulp.PULP_CBC_CMD().path
    solution = path.with_suffix(".solution")
    subprocess.run([cbc, path, "solve", "solution", solution], check=True, capture_output=True)
    verdict = solution.read_text().splitlines()[0]
    assert re.match("Optimal|(Integer i|I)nfeasible", verdict)
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None


@pytest.fixture
def solve(tmp_path):
    def answer(text, format):
        if format == "dimacs":
            with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
                return 0 if solver.solve() else None
        if format in ("lp", "mps"):
            (path := tmp_path / f"model.{format}").write_text(text)
            return solve_linear(path)
        return solve_qdimacs(text) if format == "qdimacs" else solve_cpsat(text)

    return answer


def legend_of(text, format):
    """The comments, without the numbers, which depend on a release's counters."""
    lines = (line for line in text.splitlines() if line.startswith(FORMATS[format].comment + " "))
    return [re.sub(r"\d+ = ", "", line) for line in lines]


def test_every_page_has_a_model_and_every_model_a_page():
    pages = {path.stem.replace("_", "-") for path in FOLDER.glob("*.md")} - {"README"}
    assert pages == set(ENCODINGS) == set(ANSWERS)


@pytest.mark.parametrize("model", ENCODINGS)
def test_the_kept_example_is_regenerated(model, solve):
    """After changing a model, run: python -m checker export --examples --out encodings"""
    new = export(model)
    kept = (FOLDER / new.file_name).read_text()
    assert legend_of(kept, new.format) == legend_of(new.text, new.format)
    assert set(re.findall(r"[a-z]\w*_\d\w*", kept)) == set(re.findall(r"[a-z]\w*_\d\w*", new.text))
    assert solve(kept, new.format) == pytest.approx(ANSWERS[model])


@pytest.mark.parametrize("model", ENCODINGS)
def test_every_format_gives_the_same_answer(model, solve):
    for format in ENCODINGS[model].formats:
        assert solve(export(model, format).text, format) == pytest.approx(ANSWERS[model]), format


@pytest.mark.parametrize(
    ("model", "options", "feasible"),
    [
        ("history-sat", {"axiom": "pjr+"}, False),
        ("history-sat", {"n": 3}, False),
        ("history-sat", {"feedback": "full"}, True),
        ("history-cpsat", {"axiom": "pjr+"}, False),
        ("history-cpsat", {"n": 4}, True),
        ("covering-lp", {"axiom": "pjr+"}, False),
        ("history-ilp", {"axiom": "pjr+"}, False),
        ("violation-ilp", {"axiom": "pjr+"}, False),
        ("violation-ilp", {"committee": ("p1", "c")}, False),
        ("game-qbf", {"m": 3, "rejections": 3, "axiom": "pjr+"}, False),
        ("retention-attack", {"axiom": "ejr+", "m": 4}, True),
        ("retention-attack", {"rejections": 2}, True),
        ("retention-attack", {"rejections": 4, "axiom": "ejr+"}, False),
        ("retention-failure", {"axiom": "pjr+"}, False),
        ("packing", {"groups": 2}, True),
        ("low-satisfaction", {"total": 4}, True),
        ("drift", {"depth": 1}, True),
    ],
)
def test_options_change_the_answer_and_the_legend_is_complete(model, options, feasible, solve):
    encoding = ENCODINGS[model]
    for format in encoding.formats:
        answer = solve(export(model, format, **options).text, format)
        assert (answer is not None) == feasible, format
    for given in {}, options:
        for name in text_of(encoding.build(**given), encoding.formats[0]).names:
            assert any(family_pattern(family).fullmatch(name) for family in encoding.legend), name


def test_the_covering_milp_agrees_with_the_search(solve):
    rng, verdicts = Random(7), set()
    for _ in range(30):
        axiom, k = rng.choice(["pjr+", "ejr+"]), rng.choice([2, 3])
        history = []
        for _ in range(rng.randint(3, 6)):
            candidate, *committee = rng.sample(range(k + 2), k + 1)
            history.append(Rejection(mask_of(committee), candidate, rng.choice([None, None, 1, k])))
        legality = Game(Rules(axiom, k), "cand", None, Method.SHARES).legality(lambda: None)
        legal = legality.judge(tuple(history)).ballots is not None
        text = text_of(covering_milp(axiom, k, tuple(history)), "lp").body
        assert (solve(text, "lp") is not None) == legal
        verdicts.add(legal)
    assert verdicts == {True, False}


def test_the_command_exports_a_saved_attack(cli, solve):
    attack("optimal", 3, feedback="cand").save("play.json")
    run = cli("export", "history-sat", "--instance", "play.json", "--json")
    assert run.json["written"] == ["checker-out/history-sat.cnf"]
    assert "approves_i_c" in run.json["legend"]
    assert solve(Path("checker-out/history-sat.cnf").read_text(), "dimacs") == 0
    run = cli("export", "history-sat", "--instance", "play.json", "--n", 4, "--out", "four.pb.txt")
    assert "Wrote four.pb.txt" in run.out
    assert solve(Path("four.pb.txt").read_text(), "cpsat") is None  # Q is 4 at n = 4.


def test_the_command_lists_and_writes_all_models(cli):
    assert [row["model"] for row in cli("export", "--json").json["models"]] == list(ENCODINGS)
    assert len(cli("export", "--examples", "--out", "all", "--json").json["written"]) == len(
        ANSWERS
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("nothing",), "no model 'nothing'"),
        (("--k", 3), "name a model"),
        (("drift", "--format", "dimacs"), "can be written as cpsat, lp, mps"),
        (("packing", "--m", 3), "not --m"),
        (("packing", "--n", 9000), "limit"),
        (("drift", "--depth", 5000), "limit"),
        (("swap-gain", "--k", 60), "limit"),
        (("swap-gain", "--level", 5), "outside 1..2"),
        (("game-qbf", "--k", 50, "--m", 200), "limit"),
        (("retention-failure", "--m", 2), "more than k"),
        (("history-sat", "--feedback", "full", "--n", 5), "of 2 voters"),
        (("history-sat", "--instance", FOLDER.parent / "docs/examples/club.csv"), "no transcript"),
        (("violation-ilp", "--committee", "p1,nobody"), "nobody"),
    ],
)
def test_bad_requests_get_one_line(cli, arguments, cause):
    assert cli("export", *arguments).refused(cause)
    assert not Path("checker-out").exists()
