"""What formal/ states and assumes."""

import os
import subprocess
import sys

import pytest

from checker.coq import THEOREMS, Theorem, theorem_for
from checker.coq.sources import DEVELOPMENT, theorems, unproved, without_comments


def source(file):
    return (DEVELOPMENT / file).read_text(encoding="utf-8")


def test_the_list_of_theorems_is_what_the_sources_state():
    files = ["Results.v", "ResultsK4.v", "Sanity/Sizes.v"]
    stated = [Theorem(file, *found) for file in files for found in theorems(source(file)).items()]
    assert list(THEOREMS) == stated


@pytest.mark.parametrize(
    ("claim", "name"),
    [
        (("ejr+", "cand", 3, 7), "ejr_cand_3"),
        (("ejr+", "full", 4, 9), "ejr_full_4"),
        (("pjr+", "cand", 12, 12), "pjr_every_k"),
        (("ejr+", "cand", 2, 2, 3, 5), "three_voters"),
        (("ejr+", "full", 3, 7), None),
        (("ejr+", "full", 5, 14), None),
        (("pjr+", "full", 3, 4), None),
        (("ejr+", "full", 2, 3, 2, None), None),
        (("pjr+", "level", 3, 3), None),
    ],
)
def test_a_value_finds_its_theorem(claim, name):
    assert getattr(theorem_for(*claim), "name", None) == name


def test_the_statement_is_short_and_holds_no_proof():
    text = source("Statement.v")
    assert len(text.splitlines()) <= 200
    assert not {"Proof.", "Qed.", "Checker"} & set(without_comments(text).split())


def test_no_source_skips_a_proof():
    found = {file: unproved(source(file)) for file in DEVELOPMENT.rglob("*.v")}
    assert found and not any(found.values())


def test_comments_and_module_names_are_not_commands():
    assert not unproved("(* (* an *) Axiom a *) Require Conjecture.Pool. Inductive axiom := A.")


REALS = "From Coq Require Import Reals. Theorem t : (0 < 1)%R. Proof. exact Rlt_0_1. Qed."


@pytest.mark.parametrize(
    ("text", "reals", "complaint"),
    [
        ("Lemma unused : False. Proof. Admitted.", [], "Extra.v has Admitted"),
        (
            "From Coq Require Import Classical. Theorem t : forall P, P \\/ ~ P. Proof classic.",
            ["t"],
            "may not assume Classical_Prop.classic",
        ),
        (
            "Hypothesis h : False. Theorem t : False. Proof. exact h. Qed.",
            [],
            "may not assume Extra.h",
        ),
        (REALS, [], "may not assume ClassicalDedekindReals"),
        (REALS, ["t"], ""),
    ],
)
def test_the_audit_allows_only_primitives_and_named_reals(coq, tmp_path, text, reals, complaint):
    (tmp_path / "Extra.v").write_text(text + "\n")
    subprocess.run(["coqc", "-Q", ".", "Checker", "Extra.v"], cwd=tmp_path, check=True)
    audit = subprocess.run(
        [sys.executable, "-S", "-m", "checker.coq", "audit", "Extra.v", "--reals", *reals],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(DEVELOPMENT.parent)},
        capture_output=True,
        text=True,
    )
    assert audit.returncode == bool(complaint) and complaint in audit.stderr
