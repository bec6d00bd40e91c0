"""`verify --coq`. All but the first test run without Coq."""

import json
from pathlib import Path

import pytest

from checker.coq import NoVerdict, check_with_coq, compiler, words
from checker.verify import read_certificate

CERTIFICATES = Path(__file__).parents[2] / "reports" / "certificates"
SMALL = CERTIFICATES / "k2" / "ejr-cand-k2-upper-3.json"


def test_it_prints_the_theorem(cli, coq):
    theorem = "upper_bound EJRplus Cand 2 3"
    run = cli("verify", "--coq", SMALL)
    assert run.status == 0 and f"Coq proved: {theorem}" in run.out
    assert cli("verify", "--coq", "--json", SMALL).json["certificates"][0]["coq"] == theorem


def test_an_invalid_certificate_is_invalid(cli):
    document = read_certificate(SMALL)
    document["proof"]["nodes"][0]["replies"] = []
    Path("damaged.json").write_text(json.dumps(document))
    run = cli("verify", "--coq", "damaged.json")
    assert run.status == 1 and "Coq proved" not in run.out


def test_without_coq_it_says_so(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cli("verify", "--coq", SMALL).refused("needs coqc")


def test_without_the_sources_it_says_so(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(compiler, "DEVELOPMENT", tmp_path / "formal")
    assert cli("verify", "--coq", SMALL).refused("run from a clone")


def test_a_randomized_claim_is_not_covered(cli):
    path = CERTIFICATES / "k2" / "ejr-full-k2-randomized-lower-3.json"
    assert cli("verify", "--coq", path).refused("does not cover randomized claims")


@pytest.mark.parametrize(
    ("part", "changes", "cause"),
    [
        (None, {"version": 2}, "does not cover certificates of version 2"),
        ("proof", {"method": "branching"}, "does not cover the proof method 'branching'"),
        ("claim", {"quota": "droop"}, "does not cover a quota"),
        ("claim", {"n": 10**9}, "does not cover a k, n, m or value above"),
        ("claim", {"n": 17}, "does not cover a learner for a fixed n above"),
        ("claim", {"k": "2. Admitted."}, "malformed"),
        ("claim", {"axiom": "EJRplus"}, "malformed"),
        ("proof", {"nodes": []}, "malformed"),
    ],
)
def test_what_cannot_be_translated_gets_no_verdict(part, changes, cause):
    document = read_certificate(SMALL)
    (document[part] if part else document).update(changes)
    with pytest.raises(NoVerdict, match=cause):
        check_with_coq(document)


def test_a_proof_that_grows_too_long_is_not_covered(cli, monkeypatch):
    monkeypatch.setattr(words, "MAX_DIGITS", 10)
    assert cli("verify", "--coq", SMALL).refused("once written out")
