import csv
import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from checker.verify import Claim, read_certificate
from checker.verify.lifts import follows


def records(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def forged(certificate, value):
    document = read_certificate(certificate)
    document["claim"]["value"] = document["proof"]["for"]["value"] = value
    return json.dumps(document)


def test_with_nothing_at_hand_it_computes_the_values_up_to_three_seats(written):
    def values(name, axiom, feedback):
        rows = records(written / f"tables/{name}.csv")
        chosen = [r for r in rows if (r["axiom"], r["feedback"]) == (axiom, feedback)]
        assert {row["status"] for row in chosen} == {"exact"}
        return [row["lower"] for row in chosen]

    assert values("q", "ejr+", "full") == ["1", "3", "6"]
    assert values("q", "ejr+", "cand") == ["1", "3", "7"]
    assert values("q", "pjr+", "cand") == ["1", "2", "3"]
    assert values("q-randomized", "ejr+", "cand") == ["1", "3", "121/19"]
    at_five = [r["upper"] for r in records(written / "tables/sizes-k2.csv") if r["m"] == "5"]
    assert at_five == ["2", "3"] * 6


def test_each_cell_names_certificates_that_imply_it(written):
    rows = [row for name in ("q", "sizes-k3") for row in records(written / f"tables/{name}.csv")]
    assert len(rows) == 12 + 32
    for row in rows:
        sizes = (int(row[x]) if row[x] else None for x in "knm")
        cell = Claim(row["axiom"], row["feedback"], *sizes, False, "", 0)
        lower, upper = (
            Claim.parse(read_certificate(written / row[f"{side}_certificate"])["claim"])
            for side in ("lower", "upper")
        )
        assert follows(replace(cell, bound="lower", value=lower.value), lower)
        assert follows(replace(cell, bound="upper", value=upper.value), upper)
        assert (lower.bound, str(lower.value)) == ("lower", row["lower"])
        assert (upper.bound, str(upper.value)) == ("upper", row["upper"])


def test_figures_come_as_svg_and_pdf(written):
    figures = sorted((written / "figures").glob("*.svg"))
    assert len(figures) == 2 + 2 + 4
    for figure in figures:
        assert ElementTree.parse(figure).getroot().tag.endswith("svg")
        pdf = figure.with_suffix(".pdf").read_bytes()
        assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf


def test_the_summary_links_to_files_that_exist(written):
    links = re.findall(r"\]\(([^)]+)\)", (written / "README.md").read_text(encoding="utf-8"))
    assert len(links) > 48 and all((written / link).exists() for link in links)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_a_play_of_seven_rejections(written):
    graph = written / "strategies/learner-ejr-cand-k3.dot"
    plain = subprocess.run(["dot", "-Tplain", graph], capture_output=True, text=True, check=True)
    depth = {"0": 0}
    edges = (line.split()[1:3] for line in plain.stdout.splitlines() if line.startswith("edge"))
    for parent, child in sorted(edges, key=lambda edge: int(edge[1])):
        depth[child] = depth[parent] + 1
    assert max(depth.values()) == 7


def test_a_second_run_reads_what_is_at_hand_drops_a_forgery_and_changes_no_byte(cli, written):
    shutil.copytree(written / "certificates", "checker-out")
    honest = written / "certificates/k3/ejr-full-k3-lower-6.json"
    Path("checker-out/forged.json").write_text(forged(honest, 77))
    run = cli("report", written.parent / "<i>&.json", "--no-claims", "--json")
    assert run.status == 1 and "INVALID" in run.err and "in checker-out" in run.err
    assert [each["path"] for each in run.json["invalid"]] == ["checker-out/forged.json"]
    assert run.json["computed"] == 0
    out = Path("checker-out/report")
    assert contents(out) == contents(written)
    assert sorted(run.json["written"]) == sorted(str(out / name) for name in contents(out))


def test_check_accepts_a_report_that_has_moved(cli, copy):
    before = contents(copy)
    assert cli("report", "--check", copy, "--json").json["agrees"]
    assert contents(copy) == before


def test_check_accepts_crlf_line_ends(cli, copy):
    for name, content in contents(copy).items():
        if name.suffix not in (".gz", ".pdf"):
            (copy / name).write_bytes(content.replace(b"\n", b"\r\n"))
    assert cli("report", "--check", copy, "--json").json["agrees"]


def test_check_names_each_file_with_an_edited_value(cli, copy):
    edits = {
        "README.md": ("**7**", "**8**"),
        "tables/q.tex": ("& 7 &", "& 8 &"),
        "index.html": ('"value">7<', '"value">8<'),
    }
    for name, (old, new) in edits.items():
        (copy / name).write_bytes((copy / name).read_bytes().replace(old.encode(), new.encode()))
    run = cli("report", "--check", copy, "--json")
    assert run.status == 1
    assert set(run.json["disagree"]) == {str(copy / name) for name in edits}


def test_check_fails_once_a_certificate_stops_proving_its_cell(cli, copy):
    certificate = copy / "certificates/k3/ejr-cand-k3-randomized-upper-121over19.json"
    certificate.write_text(forged(certificate, 6))
    run = cli("report", "--check", copy)
    assert run.status == 1 and "INVALID" in run.err
    assert "README.md disagrees" in run.out and "q-randomized.csv disagrees" in run.out


def test_unusable_input_is_refused_before_anything_is_written(cli, tmp_path, user_file):
    Path("empty").mkdir()
    Path("README.md").write_text("mine")
    Path("cut.json").write_text('{"version": 1, "claim"')
    user_file["transcripts"][0]["rounds"][0]["voters"] = [0]
    Path("lie.json").write_text(json.dumps(user_file))
    before = contents(tmp_path)
    assert cli("report", "--results", "empty").refused("empty holds no certificate")
    assert cli("report", "--results", "absent").refused("absent")
    assert cli("report", "--results", "cut.json").refused("cut.json")
    assert cli("report", "--out", ".").refused("README.md was not written by")
    assert cli("report", "--out", "README.md").refused("not a writable folder")
    assert cli("report", "lie.json").refused("lie.json: round 1")
    assert cli("report", "--check", "empty").refused("certificates")
    assert cli("report", "--check", "empty", "--out", "x").refused("--check takes no")
    assert contents(tmp_path) == before


def table_rows(path):
    lines = path.read_text(encoding="utf-8").splitlines()[4:]
    return [[entry.strip() for entry in line.strip("|").split("|")] for line in lines]


def test_every_n_takes_a_few_rows(written):
    rows = table_rows(written / "tables/every-n.md")
    assert [row[2:] for row in rows if row[0] == "3"] == [
        ["1", "3", "3", "3"],
        ["multiples of 3", "6", "7", "7"],
        ["all others", "4", "4", "4"],
    ]
    assert ["2", "Droop", "4, 5, 9, 12", "3", "4", "4"] in rows
    cells = records(written / "tables/every-n.csv")
    assert {cell["status"] for cell in cells} == {"exact"}
    listed = {cell["n"] for cell in cells if cell["k"] == "3"}
    assert listed == {*map(str, range(1, 36)), "36, 39, 42, …", "37, 40, 43, …", "38, 41, 44, …"}


def test_every_m_is_shown_in_steps(written):
    rows = table_rows(written / "tables/every-m.md")
    assert [row[1:] for row in rows if row[0] == "2"] == [
        ["3 to 4", "2", "2", "2"],
        ["5 or more", "3", "3", "3"],
    ]
    assert rows[-1][2:] == ["6", "7", "7"] and rows[-1][1].endswith("or more")
    assert {cell["status"] for cell in records(written / "tables/every-m.csv")} == {"exact"}


def test_each_result_says_what_checked_it(written):
    checked = {row["result"]: row["checked_by"] for row in records(written / "tables/checks.csv")}
    assert checked["EJR+, candidate only, k = 1, 2, 3"] == checked["Conjecture 6.1"] == "Coq"
    assert "written proof" in checked["EJR+, candidate only, randomized, k = 1, 2, 3"]
    assert {r["checked_by"] for r in records(written / "tables/neighbours.csv")} == {
        "Python verifier"
    }
    assert "Conjecture 6.1" in (written / "index.html").read_text(encoding="utf-8")
