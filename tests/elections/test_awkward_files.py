"""The shared files that were once misread or refused."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared" / "awkward"
CASES = json.loads((SHARED / "cases.json").read_text()) if SHARED.is_dir() else []
NOT_READ = {"blt-file-a.blt": "BLT", "votekit-csv-a.csv": "VoteKit"}


@pytest.mark.skipif(not CASES, reason="the awkward election files are absent")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_awkward_file(cli, case):
    run = cli("check", SHARED / case["file"], *case["args"], "--json")
    if case["file"] in NOT_READ:
        assert run.refused(NOT_READ[case["file"]])
        return
    verdicts = {result["axiom"]: result["satisfied"] for result in run.json["results"]}
    assert {"n": run.json["n"], "m": run.json["m"], **verdicts} == case["expected"]
