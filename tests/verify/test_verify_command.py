import ast
import gzip
import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import checker.verify
from checker.verify import reader
from checker.verify.facts import Rejection
from checker.verify.farkas import check_refutation

PACKAGE = Path(checker.verify.__file__).parent


def write(name, document):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(document).encode()
    Path(name).write_bytes(gzip.compress(text) if str(name).endswith(".gz") else text)
    return name


def test_a_folder_is_searched_for_plain_and_gzipped_certificates(cli, real):
    write("all/lower.json", real("lower", "ejr+", "cand", 2))
    write("all/deeper.json/upper.json.gz", real("upper", "ejr+", "cand", 2))
    write("all/table.json", {"rows": []})
    run = cli("verify", "all")
    assert run.status == 0
    assert [line.split(": ")[-1] for line in run.out.splitlines()] == ["Q ≤ 3", "Q ≥ 3"]
    assert "skipped" in run.err and "table.json" in run.err


def test_one_wrong_proof_among_valid_ones_is_status_1(cli, real, made):
    paths = (
        write("a.json", made({"method": "zero"})),
        write("b.json", real("lower", "pjr+", "full", 2)),
    )
    run = cli("verify", *paths, "--json")
    assert (run.status, run.json["valid"]) == (1, False)
    assert [verdict["valid"] for verdict in run.json["certificates"]] == [False, True]
    assert cli("verify", "a.json").out.startswith("INVALID a.json: only the lower bound 0")


def test_paths_without_a_certificate(cli):
    Path("empty").mkdir()
    write("other/table.json", [1, 2])
    assert cli("verify").refused("PATH")
    assert cli("verify", "empty").refused("holds no certificate")
    assert cli("verify", "other").status == 2
    assert cli("verify", "other/table.json").refused("not a certificate")
    assert cli("verify", "absent.json").refused("absent.json")
    assert cli("verify", "long" * 2000).refused("cannot read")


@pytest.mark.parametrize("name", ["cut.json", "cut.json.gz"])
def test_a_truncated_file(cli, real, name):
    data = Path(write(name, real("upper", "ejr+", "cand", 2))).read_bytes()
    for length in [0, 1, 2, *range(10, len(data), 37), len(data) - 1]:
        Path(name).write_bytes(data[:length])
        assert cli("verify", name).refused("truncated")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xff\xfe\xfd", "malformed"),
        (b"\x1f\x8b" + bytes(30), "damaged"),
        (b"[" * 200_000, "nested too deeply"),
        (b'{"a":' * 200_000, "nested too deeply"),
        (b"9" * 100_000, "malformed"),
        (b'{"version": 1, "claim": 0, "claim": 1, "proof": 0}', "repeats a key"),
        (b'{"version": 3, "claim": 0, "proof": 0}', "version"),
        (b'{"version": true, "claim": 0, "proof": 0}', "version"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file(cli, data, cause):
    Path("bad.json").write_bytes(data)
    assert cli("verify", "bad.json").refused(cause)


def test_an_oversized_file(cli, monkeypatch):
    with open("large.json", "wb") as file:
        file.truncate(reader.MAX_FILE_BYTES + 1)
    assert cli("verify", "large.json").refused("limit")
    monkeypatch.setattr(reader, "MAX_TEXT_BYTES", 1000)
    assert cli("verify", write("swells.json.gz", " " * 10**6)).refused("once unpacked")


def test_lifts_nested_too_deeply(made):
    certificate = made({"method": "zero"}, value=0)
    for _ in range(600):
        inner = {"method": "lift", "claim": certificate["claim"], "proof": certificate["proof"]}
        certificate = made(inner, value=0)
    with pytest.raises(checker.verify.Unreadable, match="nested too deeply"):
        checker.verify.check_certificate(certificate)


def oracle(known, n):
    nodes = [{"known": known, "profile": [[]] * n}, {"known": known, "moves": []}]
    return {"method": "oracle", "fresh": False, "nodes": nodes}


def learner(k):
    return {"method": "learner", "nodes": [{"propose": list(range(k)), "replies": []}]}


@pytest.mark.parametrize(
    ("proof", "fields", "cause"),
    [
        ({"method": "staircase"}, {"k": 10**9}, "seats"),
        (oracle(2, 1), {"n": 10**9, "m": 2}, "voters"),
        (oracle(60, 1), {"k": 30, "n": 1, "m": 60}, "proposals"),
        (learner(2), {"bound": "upper", "n": 10**9}, "voters"),
        (learner(2), {"bound": "upper", "n": 60}, "witness groups"),
        (learner(2), {"bound": "upper", "m": 10**9}, "candidates"),
    ],
)
def test_a_size_past_a_limit(cli, made, proof, fields, cause):
    assert cli("verify", write("large.json", made(proof, **fields))).refused(cause)


def multiplying_oracle():
    """Valid nodes, each with idle moves that make four times the profiles of the one before."""
    rng = random.Random(14)
    nodes = [{"known": 40, "profile": [[c], [c]]} for c in (0, 1)]
    nodes.append({"known": 40, "profile": [list(range(20)), list(range(20, 40))]})
    for _ in range(30):
        idle = {"candidate": 0, "next": len(nodes) - 1}
        moves = [idle | {"rename": {"candidates": rng.sample(range(40), 40)}} for _ in range(4)]
        nodes.append({"known": 40, "moves": moves + [{"candidate": c, "next": c} for c in (0, 1)]})
    return {"method": "oracle", "fresh": False, "nodes": nodes}, {"k": 1, "n": 2, "m": 40}


def multiplying_learner():
    """Eight rounds, whose witness groups among twelve voters overlap in very many ways."""
    nodes = [
        {"propose": sorted({*range(8)} - {c}), "replies": [{"candidate": c, "next": c - 1}]}
        for c in range(8)
    ]
    return {"method": "learner", "nodes": nodes}, {"k": 7, "n": 12, "m": 8, "bound": "upper"}


@pytest.mark.parametrize("strategy", [multiplying_oracle, multiplying_learner])
def test_a_short_proof_that_asks_for_hours_of_work(cli, made, monkeypatch, strategy):
    monkeypatch.setattr(checker.verify.claim, "FIRST_STEPS", 10**6)  # To keep the test short.
    monkeypatch.setattr(checker.verify.claim, "NODE_STEPS", 0)
    proof, fields = strategy()
    assert cli("verify", write("short.json", made(proof, **fields))).refused("steps")


def test_a_refutation_with_too_many_kinds_of_voter(made):
    claim = checker.verify.Claim.parse(made({}, k=8, axiom="pjr+")["claim"])
    for count, cause in (21, "approvals"), (20, "kinds of voter"):
        rounds = [Rejection(0, candidate) for candidate in range(count)]
        with pytest.raises(checker.verify.Unreadable, match=cause):
            check_refutation(claim, rounds, {"rounds": list(range(count))})


def test_the_verifier_imports_only_itself_and_the_standard_library():
    for path in PACKAGE.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module]
                    if isinstance(node, ast.ImportFrom)
                    else [a.name for a in node.names]
                )
                for name in names:
                    standard = name.split(".")[0] in sys.stdlib_module_names
                    assert standard or name.startswith("checker.verify"), (path.name, name)


def test_the_command_runs_without_site_packages_and_loads_no_search(real, tmp_path):
    for side in "lower", "upper":
        write(tmp_path / f"{side}.json", real(side, "ejr+", "cand", 3))
    command = [sys.executable, "-S", "-E", "-X", "importtime", "-m", "checker", "verify", tmp_path]
    run = subprocess.run(
        [*command, "--json"], cwd=PACKAGE.parents[1], capture_output=True, text=True
    )
    assert run.returncode == 0 and json.loads(run.stdout)["valid"]
    loaded = {word.split(".")[1] for word in run.stderr.split() if word.startswith("checker.")}
    assert loaded == {"cli", "errors", "verify"}


def test_the_example_in_the_manual_is_valid(cli):
    page = (PACKAGE.parents[1] / "docs" / "certificates.md").read_text(encoding="utf-8")
    Path("example.json").write_text(page.split("```json")[1].split("```")[0])
    assert cli("verify", "example.json").out.endswith("k = 1, n = any, m = any: Q ≤ 1\n")
