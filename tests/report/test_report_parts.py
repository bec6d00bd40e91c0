import base64
import json
import shutil
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from checker import bounds
from checker.elections.axioms import Violation
from checker.elections.election import Election
from checker.elections.profile import Profile
from checker.elections.transcript import Round, Transcript
from checker.errors import InputError
from checker.game import Bound, Problem
from checker.paper.claims import ClaimResult
from checker.paper.values import solved
from checker.report import formats, notation, page, pictures, strategies, tables, worst
from checker.report.build import Report
from checker.report.evidence import Evidence, gather
from checker.report.separation import separation
from checker.report.values import Values

REPOSITORY = Path(__file__).parents[2]
FULL, CAND = Problem("ejr+", "full", 4), Problem("ejr+", "cand", 4)
AWKWARD = r"a|b <i> 5% & #1 \x {y} H_k ≤ k^(3/2)"


def theorem(problem, side, method):
    values = {
        "staircase": bounds.staircase(problem.k),
        "pav": bounds.pav_upper(problem.k),
        "branching": bounds.branching(problem.k).value,
    }
    return Bound.verified(problem, side, values[method], {"method": method})


@pytest.fixture
def evidence(tmp_path):
    found = Evidence(tmp_path)
    found.add(theorem(replace(FULL, n=4), "lower", "staircase"))
    found.add(theorem(FULL, "upper", "pav"))
    return found


def test_bounds_carry_over_only_in_the_direction_that_is_sound(evidence):
    def shown(problem):
        return notation.certified(evidence.cell(problem))

    assert shown(FULL) == "[9, 33]" and evidence.cell(FULL).status == "interval"
    assert shown(CAND) == "≥ 9"
    assert shown(replace(FULL, n=8)) == "[9, 33]"
    assert shown(replace(FULL, n=5)) == shown(replace(FULL, randomized=True)) == "≤ 33"
    assert shown(replace(FULL, axiom="pjr+")) == "≤ 33"
    assert shown(replace(FULL, quota="droop")) == "≥ 9"
    assert shown(replace(CAND, m=9)) == "–"


def test_the_best_bound_wins_and_a_huge_one_is_rounded_up(evidence):
    evidence.add(theorem(CAND, "upper", "branching"))
    assert evidence.cell(FULL).upper == 33
    assert evidence.cell(CAND).upper == 393530540239137101140
    assert notation.certified(evidence.cell(CAND)) == "[9, 4.0·10^20]"
    assert notation.number(Fraction(121, 19)) == "121/19"


def test_a_file_is_verified_once_and_named_after_its_claim(tmp_path, monkeypatch):
    from checker.report import evidence as module

    checked, check = [], module.check_certificate
    monkeypatch.setattr(module, "check_certificate", lambda d: checked.append(d) or check(d))
    for name in "ejr-full-k4-upper-9.json", "again.json":
        (tmp_path / name).write_text(json.dumps(theorem(FULL, "upper", "pav").certificate))
    (tmp_path / "other.json").write_text("{}")
    found = gather([tmp_path, tmp_path], tmp_path / "out", print, required=True)
    assert len(checked) == 1
    assert found.cell(FULL).above.path == "certificates/k4/ejr-full-k4-upper-33.json"


def test_a_different_file_of_the_same_name_is_not_replaced(tmp_path):
    taken = tmp_path / "certificates/k4/ejr-full-k4-upper-33.json"
    taken.parent.mkdir(parents=True)
    taken.write_text("mine")
    found = Evidence(tmp_path)
    found.add(theorem(FULL, "upper", "pav"))
    assert not (tmp_path / found.cell(FULL).above.path).exists()


def test_small_certificates_are_embedded_and_large_ones_linked(evidence):
    small = evidence.cell(FULL).above
    assert base64.b64decode(page.link(small).partition(",")[2]) == small.data
    large = replace(small, data=small.data + b" " * page.EMBEDDED_BYTES, path="certificates/a #1")
    assert page.link(large) == "certificates/a%20%231"


def test_text_stays_text_in_every_table_format():
    table = tables.claims([ClaimResult("9.9", "[title]", True, AWKWARD, "", False, False)])
    assert r"a\|b \<i> 5% \& #1 \\x {y} H<sub>k</sub> ≤ k<sup>3/2</sup>" in formats.markdown(table)
    latex = formats.latex(table)
    assert latex.isascii() and r"\toprule" in latex
    assert r"5\% \& \#1 \textbackslash{}x \{y\} H\textsubscript{k} $\le$" in latex
    assert AWKWARD in formats.comma_separated(table)


def test_the_committed_latex_needs_no_unicode_support():
    files = list((REPOSITORY / "reports/tables").glob("*.tex"))
    assert files and all(file.read_bytes().isascii() for file in files)


def test_intervals_and_failed_claims_are_marked_as_such(written, tmp_path):
    found = gather([written / "certificates"], tmp_path, print, required=True)
    found.add(theorem(replace(FULL, n=4), "lower", "staircase"))
    found.add(theorem(CAND, "upper", "branching"))
    claims = [ClaimResult("9.9", "Wrong", False, "k = 2", "", False, False)]
    files = Report(Values(found), claims, []).files()
    cell = files["index.html"].partition('id="ejr-cand-k4"')[2].partition("</td>")[0]
    assert "[9, 4.0·10<sup>20</sup>]" in cell and "interval" in cell and "exact" not in cell
    assert "FAILS" in files["index.html"] and "| FAILS |" in files["README.md"]
    assert "| 4 | Hare | multiples of 4 | [9, 4.0" in files["README.md"]


@pytest.fixture
def learners():
    return {f: solved(Problem("ejr+", f, 3)).upper_bound for f in ("full", "cand")}


def test_the_explanation_of_the_extra_rejection_is_true(learners):
    why = separation(learners)
    traps = [[len(option.group) == 1 for option in each.options] for each in why.electorates]
    assert [sum(row) for row in traps] == [sum(column) for column in zip(*traps, strict=True)]
    assert [sum(row) for row in traps] == [1, 1, 1]
    levels = {f: [r.violation.level for r in play.rounds] for f, play in why.plays.items()}
    assert levels == {"full": [1, 1, 1, 2, 2, 3], "cand": [1, 1, 1, 2, 1, 2, 3]}


def test_the_unfolded_learners_are_as_long_as_their_certificates(learners):
    longest = {f: strategies.learner_tree(bound, 3, f)[0]["left"] for f, bound in learners.items()}
    assert longest == {"full": 6, "cand": 7}


@pytest.fixture
def checkout(tmp_path):
    """The committed table, cut down to its rows for k = 2."""
    table = json.loads((REPOSITORY / "reports/worst-cases.json").read_text())
    table["rows"] = [row for row in table["rows"] if row["k"] == row["n"] == 2]
    shutil.copytree(REPOSITORY / "instances", tmp_path / "instances")
    shutil.copytree(REPOSITORY / "reports/learners", tmp_path / "reports/learners")
    (tmp_path / "reports/certificates").mkdir(parents=True)

    def with_first_row(**changes):
        rows = [table["rows"][0] | changes, *table["rows"][1:]]
        (tmp_path / "reports/worst-cases.json").write_text(json.dumps(table | {"rows": rows}))
        return worst.table_root([tmp_path / "reports/certificates"])

    return with_first_row


def test_worst_cases_are_replayed_before_they_are_shown(checkout):
    found = {case.learner: case.rejections for case in worst.replayed(checkout())}
    assert found == {"retention": 2, "witness-pav": 3, "branching": 7, "random-deletion": 4}
    with pytest.raises(InputError, match="does not give its row"):
        worst.replayed(checkout(rejections=3))
    with pytest.raises(InputError, match="not the paper's"):
        worst.replayed(checkout(learner="mine:Learner"))
    with pytest.raises(InputError, match="malformed"):
        worst.replayed(checkout(instance=None))


def test_a_row_is_called_certified_only_on_its_own_certificates(checkout):
    root = checkout()
    assert worst.replayed(root)[0].scope == "certified for all n and m"
    own, _, other, _ = (row.get("certificates") for row in worst.read_table(root))
    for wrong in other, own[::-1]:
        with pytest.raises(InputError, match="does not prove its row"):
            worst.replayed(checkout(certificates=wrong))
    assert "no certificate" in worst.replayed(checkout(certificates=None))[0].scope


def test_a_large_electorate_is_drawn_by_kinds_of_ballot():
    profile = Profile.of([{0}] * 60 + [{2}] * 40 + [{2, 3}] * 20)
    rejected = Round(frozenset({0, 1}), Violation(1, 2, frozenset(range(60, 120))))
    election = Election(profile, transcripts=(Transcript("ejr+", "full", 2, (rejected,)),))
    (drawn,) = pictures.draw(election, "").plays[0].pictures
    assert [column.role for column in drawn.columns] == ["member", "member", "returned"]
    assert drawn.rows == [
        ("60 ballots", [False, False, True], 0, True),
        ("60 ballots", [True, False, False], 1, False),
    ]


def test_what_is_not_drawn_is_counted():
    (play,) = pictures.draw(Election(Profile.of([{c} for c in range(30)])), "").plays
    assert len(play.pictures[0].rows) == 16 and "Another 14 ballots" in play.pictures[0].caption
