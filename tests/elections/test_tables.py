"""Column roles and mark meanings. A / in a fixture ends a line."""

import io
import random
import zipfile
from datetime import datetime
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from checker import InputError
from checker.elections.formats.tables import grid, xlsx

BALLOTS = [{"Ada", "Cy"}, {"Ben"}, {"Cy"}]
MARKS = ("Ada,Ben,Cy", "1,0,1", "0,1,0", "0,0,1")


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def before(column):
    return " / ".join(f"{cell},{row}" for cell, row in zip(column.split("|"), MARKS, strict=True))


def after(column):
    return " / ".join(f"{row},{cell}" for cell, row in zip(column.split("|"), MARKS, strict=True))


def written(yes, no):
    return " / ".join(MARKS).translate({ord("1"): yes, ord("0"): no})


def ballots(election):
    return [set(map(election.name_of, ballot)) for ballot in election.profile.ballots]


def assert_usual(election):
    assert (ballots(election), election.profile.m, election.profile.n) == (BALLOTS, 3, 3)


SAME_ELECTION = {
    "pandas index read back": before(",Unnamed: 0|0,0|1,1|2,2"),
    "pandas index and voter": before(",voter|0,a|1,b|2,c"),
    "reset index": before("index|0|1|2"),
    "R read back": before("X|1|2|7"),
    "R write.csv": '"","Ada","Ben","Cy" / "1",TRUE,NA,TRUE / "2",FALSE,TRUE,NA / "3",NA,NA,TRUE',
    "R write.table": '"Ada" "Ben" "Cy" / "1" 1 0 1 / "2" 0 1 0 / "3" 0 0 1',
    "R row names": "Ada,Ben,Cy / 1,1,0,1 / 2,0,1,0 / 3,0,0,1",
    "row numbers": before("No.|1|2|3"),
    "ids under any heading": before("Mitglied|Eva|Udo|Kai"),
    "id, email and name": before("ID,Email,Name|1,anonymous,|2,anonymous,|3,anonymous,"),
    "times under any heading": before("Kiedy|2025-03-01 10:00|2025-03-01 10:00|2025-03-02 9:30"),
    "remarks": after('Any comments?|"Fine, thanks"|no|'),
    "remarks that say yes": after("Comments|yes|too many|"),
    "remarks on two lines": after('Remarks|"Fine,\nthanks, 1"||'),
    "empty remarks": after("Comments|||"),
    "empty German remarks": after("Bemerkungen|||"),
    "an unanswered question": after("Anything else?|||"),
    "prose under any heading": after("Why|She is the best of them||"),
    "consent": before("I consent to the use of my data|Yes|Yes|Yes"),
    "consent as a sentence": before("Consent|I agree|I agree|I agree"),
    "district": before("District|1|2|2"),
    "row totals": after("Total|2|1|1"),
    "column totals": before("Name|a|b|c") + " / Total,1,1,2",
    "counts of yes, maybe and no": before("|a|b|c") + " / Count,1:0:2,1:0:2,2:0:1",
    "totals labelled last": after("Name|a|b|c") + " / 1,1,2,Sum",
    "Polis matrix": before("participant,group-id,n-comments|0,0,1|1,1,0|2,,0"),
    "form grid": "Pick [Ada],Pick [Ben],Pick [Cy] / Yes,,Yes / ,Yes, / ,,Yes",
    "headings as marks": "Ada,Ben,Cy / Ada,,Cy / ,ben, / ,,Cy",
    "survey with two header rows": "Id,Who?,, / ,Ada,Ben,Cy / 71,Ada,,Cy / 72,,Ben, / 73,,,Cy",
    "list": 'Timestamp,Who? / 1.3.2025,"Ada, Cy" / 1.3.2025,Ben / 2.3.2025,Cy',
    "list with semicolons": "Name,Who? / a,Ada;Cy; / b,Ben; / c,Cy;",
    "list alone": 'Who should serve? / "Ada, Cy" / Ben / Cy',
    "list alone, unquoted": "approvals / Ada,Cy / Ben / Cy",
    "list that runs on": "voter,choices / a,Ada,Cy / b,Ben / c,Cy",
    "Python lists": ",ballot / 0,\"['Ada', 'Cy']\" / 1,['Ben'] / 2,['Cy']",
    "list, consent and remarks": (
        'Consent,Who?,Comments / yes,Ada|Cy,"a, b" / yes,Ben, / yes,Cy,no'
    ),
    "list and unknown ids": "Mitglied;Wen? / Eva;Ada, Cy / Udo;Ben / Kai;cy",
    "row per approval": "voter,candidate / a,Ada / b,Ben / a,Cy / c,Cy / c,Cy",
    "row per approval, with row ids": (
        "id,project_id,user_id,created_at / 1,Ada,7,9 / 2,Cy,7,9 / 3,Ben,8,9 / 4,Cy,9,9"
    ),
    "row per approval, any heading": "ballot_id,Baum / 1,Ada / 1,Cy / 2,Ben / 3,Cy",
    "row per approval, respelt": "voter,candidate / a,Ada / a,Cy / b,Ben / c,\uff23Y.",
    "row per mark": (
        "voter,option,approved / a,Ada,yes / a,Ben,no / a,Cy,yes / b,Ben,yes / c,Cy,yes"
    ),
    "a question above its answers": (
        "Respondent ID,Start Date,Who?,, / ,,Ada,Ben,Cy"
        " / 71,1.3.2025,Ada,,Cy / 72,1.3.2025,,Ben, / 73,2.3.2025,,,Cy"
    ),
    "answers under coded headings": "Q1_1,Q1_2,Q1_3 / Ada,,Cy / ,Ben, / ,,Cy",
    "three header rows": 'Q1,Q2,Q3 / Ada,Ben,Cy / "{""ImportId"":1}",, / 1,0,1 / 0,1,0 / 0,0,1',
    "two files joined": "Ada,Ben,Cy / x,,x / Ada,Ben,Cy / ,x, / ,,x",
    "footer": before("voter|a|b|c") + " / ,,, / Exported on 1 March,,,",
    "spaces": "Ada Ben Cy / 1 1 0 1 / 2 0 1 0 / 3 0 0 1",
    "French row numbers": before("N°|1|2|3"),
    "numbered students": before("Matrikelnummer|1745|1846|2547"),
    "dates in words": after("Day|1 Mar 2025|1 Mar 2025|2 Mar 2025"),
    "remarks that say no": after("Any other comments||No|"),
    "list with a wide comma": "voter,choices / a,Ada\uff0cCy / b,Ben / c,Cy",
    "list and a question": 'Member?,Pick / yes,"Ada, Cy" / yes,Ben / yes,Cy',
    "melted": "voter,name,value / a,Ada,1 / b,Ada,0 / b,Ben,1 / a,Cy,1 / c,Cy,1",
    "Polis votes, one changed": (
        "timestamp,comment-id,voter-id,vote / 1,Ada,0,1 / 2,Cy,0,1 / 10,Ada,1,-1 / 9,Ada,1,1"
        " / 3,Ben,1,1 / 4,Ben,2,0 / 5,Cy,2,1"
    ),
}


@pytest.mark.parametrize("layout", SAME_ELECTION)
def test_layouts_of_one_election(read, layout):
    election = read("csv", lines(SAME_ELECTION[layout]))
    assert_usual(election)
    assert election.notes or layout == "form grid"


@pytest.mark.parametrize(
    "yes, no",
    [
        ("Ja", "Nein"),
        ("Sí", "No"),
        ("SIM", "NÃO"),
        ("tak", "nie"),
        ("Да", "Нет"),
        ("はい", "いいえ"),
        ("WAHR", "FALSCH"),
        ("For", "Against"),
        ("agree", "pass"),
        ("1.0", "-1.0"),
        ("+1", "\u22121"),
        ("✔️", "❌"),
        ("OK", "-"),
    ],
)
def test_marks_in_other_words(read, yes, no):
    election = read("csv", lines(written(yes, no)))
    assert_usual(election)
    assert "(--yes, --no)" in election.notes[0]


def ignoring(heading):
    return {"columns": {heading: "ignored"}}


@pytest.mark.parametrize(
    "table, doubt, options",
    [
        (before("Consent|1|1|1"), "--column Consent=ignored", ignoring("Consent")),
        (before("Paid up|yes|no|yes"), '--column "Paid up=ignored"', ignoring("paid UP")),
        (before("Precinct|1|1|1"), "Precinct=candidate", ignoring("#1")),
        (before("Ich bin Mitglied|1|1|1"), "consent box", ignoring("Ich*")),
        (after("Status|1|1|1"), "Status=candidate", ignoring("Status")),
        (before("voters|5|5|2"), "voters=weight", ignoring("voters")),
        (before("N|1|2|3"), "may number the rows", ignoring("N")),
        ("voter,approved / a,Ada Cy / b,Ben / c,Cy", "--separator", {"separator": " "}),
        (
            "voter,option,Suara / a,Ada,iyo / a,Ben,ora / a,Cy,iyo / b,Ben,iyo / c,Cy,iyo",
            "Suara=mark",
            {"columns": {"Suara": "mark"}, "yes": "iyo", "no": "ora"},
        ),
        (before("Rooms|4|2|9"), "Rooms=weight", ignoring("Rooms")),
        (before("count|2|1|1"), "equals the number of approvals", ignoring("count")),
        (before("Side|left|left|right"), "Side=ignored", ignoring("S*")),
        (after("|a|b|c"), '--column "#4=ignored"', ignoring("#4")),
        (written("1", "2"), "--yes or --no", {"no": 2}),
        (written("igenis", ""), "--yes or --no", {"yes": "Igenis"}),
        (written("1", "(OK)"), "--yes or --no", {"no": ["(OK)"]}),
        (written("✓", "x"), "--no x", {"no": "x"}),
        (written("-1", "0"), "--yes -1", {"yes": "-1"}),
        ("a,b,c,d / " + " / ".join(MARKS), "'Ada' under 'a'", {"header": 2}),
        ("voter,choices / a,Ada Cy / b,Ben / c,Cy / c,Ada", "--separator", None),
        ("voter,choices / a,Ada+Cy / b,Ben / c,Cy", "--separator", {"separator": "+"}),
        (
            "voter,Choice 1,Choice 2 / a,Ada,Cy / b,Ben, / c,Cy,",
            "Choice *=choices",
            {"columns": {"Choice *": "choices"}},
        ),
        (
            'voter,Ranking / a,"Ada,Cy" / b,Ben / c,Cy',
            "rankings",
            {"columns": {"Ranking": "choices"}},
        ),
        (
            "Wer,Was / a,Ada / a,Cy / b,Ben / c,Cy",
            "Wer=voter",
            {"columns": {"Wer": "voter", "Was": "choice"}},
        ),
        (
            'Local?,Who? / yes,"Ada, Cy" / no,Ben / yes,Cy',
            "Who?=choices",
            {"columns": {"Who?": "choices"}},
        ),
        (
            "voter,candidate,rank / a,Ada,1 / a,Cy,2 / b,Ben,1 / c,Cy,1",
            "ranks and points",
            ignoring("rank"),
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, refusal, table, doubt, options):
    assert doubt in refusal("csv", lines(table))
    if options:
        assert_usual(read("csv", lines(table), **options))


@pytest.mark.parametrize(
    "table, cause",
    [
        ("Ada,Ben,Cy / 1,2,3 / 2,1,3 / 3,2,1", "ranked or cumulative"),
        ("Ada,Ben / 1,maybe / maybe,1", "'maybe' under 'Ada'"),
        ("Ada,Ben,Cy / 1,0,maybe / 0,1,", "'maybe' under 'Cy'"),
        ("voter,Ada / a,1 / b,maybe", "'maybe' under 'Ada'"),
        ("v1,1,0 / v2,0,1 / v3,1,1", "header"),
        ("Ada,Cy / Ben / Cy / Ada,Ben", "line 2"),
        ('voter,choice / a,"Doe, Jane" / a,"Roe, Ann"', "lists, or one name per row"),
        ('Who? / "Doe, Jane, Roe, Ann" / "Roe, Ann"', "'Doe, Jane' may be one choice or two"),
        (before("count|3|about 2|4"), "line 3: weight 'about 2'"),
        ("Stake,choices / 3,Ada;Ben / ?,Ben / 4,Cy", "line 3: weight '?'"),
        ('Who? / "Ada, Cy" / "Ben, Cy" / "Ada, Other: a; b" / Ben', "--separator"),
        ('voter,ballot / a,"[1, 0, 0]" / b,"[0, 1, 1]"', "rows of 0s and 1s"),
        ("voter,ballot / a,100 / b,011 / c,100", "rows of 0s and 1s"),
        ("voter,Q1,Q2 / Who,Ada,Ben / a,1,0", "--header 2"),
        ("ranking,scores,weight / \"({'A'},)\",(),2", "VoteKit"),
        ("voter,candidate,valid / a,Ada,1 / a,Ben,0", "valid=mark"),
        ("candidate,v1,v2 / Ada,1,0 / Ben,0,1", "transpose"),
        ("candidate,votes / Ada,12 / Ben,7", "tally"),
        (before("Name|a|b|c") + " / Count,1,1,3", "line 5: 'Count' looks like a row of totals"),
        (after('Remarks|"so|so"|'), "line 2: a quotation mark swallows"),
        ("voter,candidate / a,Ada / ,Cy / b,Ben", "line 3: the voter is missing"),
        ("voter,weight,candidate / a,1,Ada / a,2,Cy", "line 3: voter 'a' has another weight"),
        ("voter,candidate,vote / a,Ada,1 / a,Ada,-1", "no timestamp"),
        ("voter,candidate,score / a,Ada,1 / a,Ben,5", "'5' under 'score'"),
        (before("weight,count|1,5|2,6|1,7"), "two weight columns"),
    ],
)
def test_tables_that_are_no_approval_election(refusal, table, cause):
    assert cause in refusal("csv", lines(table))


@pytest.mark.parametrize("name", ["Comment portal", "N", "X", "Time bank", "Name", "No", "Votes"])
def test_a_candidate_with_a_suggestive_name_stays_one(read, name):
    election = read("csv", lines(after(f"{name}|1|0|1")))
    assert (election.profile.m, election.notes) == (4, ())


@pytest.mark.parametrize("name", ["Status", "Group", "Date", "Ward", "Person", "Group ID"])
@pytest.mark.parametrize("place", [before, after])
def test_ordinary_marks_make_a_candidate_under_a_heading_about_voters(read, name, place):
    assert ballots(read("csv", lines(place(f"{name}|1|0|1"))))[0] == {name, "Ada", "Cy"}


def test_a_column_between_candidates_is_one(read):
    election = read("csv", lines("Ada,Newsletter,City,Count,Ben / 1,1,,0,0 / 0,0,,1,1"))
    assert election.profile.m == 5


def test_a_markdown_fence_is_no_voter(read):
    assert_usual(read("csv", lines("```csv / " + before("voter|a|b|c") + " / ```")))


def test_zeros_go_with_crosses(read):
    assert read("csv", lines("Ada,Ben,Cy / X,X,0 / X,X,0")).profile.m == 3


def test_a_voter_may_be_called_tally(read):
    assert_usual(read("csv", lines(before("voter|a|b|Tally"))))


def test_a_unanimous_candidate_is_pointed_out(read):
    election = read("csv", lines(before("Over 18|1|1|1")))
    assert election.profile.m == 4 and '--column "Over 18=ignored"' in election.notes[0]


def test_a_poll_may_put_times_below_dates(read):
    election = read("csv", lines(",Mon,Mon,Tue / ,10h,14h,10h / a,oui,non,oui / b,non,oui,non"))
    assert ballots(election) == [{"Mon 10h", "Tue 10h"}, {"Mon 14h"}]


def test_an_option_called_none_is_ticked_by_its_name(read):
    assert ballots(read("csv", lines("Ada,None / Ada, / ,None"))) == [{"Ada"}, {"None"}]


@pytest.mark.parametrize(
    "heading", ["count", "n", "Frequency", "Stake", "survey_weight", "n_votes"]
)
def test_other_headings_for_weights(read, heading):
    assert read("csv", lines(before(f"{heading}|5|1|2"))).profile.weights == (5, 1, 2)


def test_short_empty_rows_are_voters(read):
    assert read("csv", lines("a,b,c,d / x / , / ,,x / ,,")).profile.n == 4


def test_voters_who_choose_nobody_count(read):
    for table in (
        "voter,candidate / a,Ada / a,Ben / b,",
        "voter,candidate,vote / a,Ada,1 / a,Ben,1 / b,Ben,0",
        'Timestamp,Who? / 1.3.2025,"Ada, Ben" / 2.3.2025,',
        'voter,choices / a,"Ada, Ben" / b,Abstain',
        'choices / "Ada, Ben" / ""',
        'voter,ballot / a,"{Ada, Ben}" / b,set()',
    ):
        assert ballots(read("csv", lines(table))) == [{"Ada", "Ben"}, set()], table


def test_numbered_choices(read):
    for table in (
        "voter,approved / a,1 10 / b,2",
        'voter,vote / a,"1,10" / b,2',
        "voter,candidate / a,1 / a,10 / b,2",
    ):
        election = read("csv", lines(table))
        assert (election.ids, ballots(election)) == (("1", "2", "10"), [{"1", "10"}, {"2"}]), table


def test_a_choice_may_hold_the_separator(read, refusal):
    table = lines('voter,choices / a,"Park, north, Pool (big, deep)" / b,"Park, north"')
    assert "'Park, north' may be one choice or two" in refusal("csv", table)
    election = read("csv", table, choices=["Park, north", "Zoo"])
    assert election.ids == ("Park, north", "Pool (big, deep)", "Zoo")
    assert election.profile.ballots == ({0, 1}, {0})
    one_per_row = lines('voter,project / a,"Park, north" / a,Pool')
    assert read("csv", one_per_row).ids == ("Park, north", "Pool")


@pytest.mark.parametrize(
    "cells, weights",
    [
        ("2.400|120,5", ("2400", "120.5")),
        ("2.400|120.5", ("2.4", "120.5")),
        ("2,400|120.5", ("2400", "120.5")),
        ("2,400|0,125", ("2.4", "0.125")),
        ("2.400|1.000.000", ("2400", "1000000")),
        ("1.234,5|2 400", ("1234.5", "2400")),
        ("1'000|1,234,567.5", ("1000", "1234567.5")),
        ("1.125|3", ("1.125", "3")),
        ("2.400|300", None),
        ("2.400|1,250", None),
        ("2.400|0,5|0.5", None),
    ],
)
def test_the_column_settles_its_decimal_sign(read, refusal, cells, weights):
    table = "weight\tAda\n" + "".join(f"{cell}\t1\n" for cell in cells.split("|"))
    if weights:
        assert read("tsv", table).profile.weights == tuple(map(Fraction, weights))
    else:
        assert "line 2: weight '2.400' is ambiguous" in refusal("tsv", table)


def test_the_decimal_sign_can_be_stated(read, refusal):
    table = lines("weight;Ada / 2.400;1")
    assert read("csv", table, decimal="comma").profile.n == 2400
    assert read("csv", table, decimal="point").profile.n == Fraction(12, 5)
    assert "line 3: weight '0.5'" in refusal("csv", table + "0.5;1\n", decimal="comma")


@pytest.mark.parametrize(
    "options, cause",
    [
        (ignoring("Dee"), "no column 'Dee'"),
        ({"columns": {"Ada": "judge"}}, "no role 'judge'"),
        ({"columns": {"Ada": "choices", "Ben": "candidate"}}, "not both"),
        ({"columns": ["Ada"]}, "must map"),
        ({"yes": "x", "no": "X"}, "both --yes and --no"),
        ({"header": 9}, "line 9: there is no header"),
        ({"sheet": "a"}, "--sheet is for"),
        ({"separator": ";"}, "role choices"),
        ({"decimal": "dot"}, "point or comma"),
    ],
)
def test_unusable_options(refusal, options, cause):
    assert cause in refusal("csv", lines(" / ".join(MARKS)), **options)


def test_options_reach_check_and_play(cli):
    Path("e.csv").write_text(lines("Rooms,Ada,Ben / 4,-1,so-so / 2,so-so,-1"))
    options = "--column", "Rooms=weight", "--yes", "-1", "--no", "so-so", "--json"
    checked = cli("check", "e.csv", "--committee", "Ben", "--quota", "4", *options)
    assert (checked.json["n"], checked.json["results"][0]["violation"]["candidate"]) == (6, "Ada")
    played = cli("play", "e.csv", "--k", 2, "--learner", "retention", *options)
    assert played.json["committee"] == ["Ada", "Ben"]
    assert cli("check", "e.csv", "--committee", "Ben", "--column", "Rooms").refused("NAME=ROLE")


def test_random_tables_are_read_or_refused_but_never_crash(read):
    rng, refused = random.Random(14), 0
    names = [
        "",
        "voter",
        "weight",
        "count",
        "id",
        "candidate",
        "vote",
        "Consent",
        "Ada",
        "Ben",
        "0",
    ]
    cells = ["", "", "1", "0", "1", "2", "yes", "Ada", "Ada;Ben", "Total", "2.400", "[]", '"', "-"]
    for _ in range(1500):
        width = rng.randint(1, 4)
        columns = [rng.sample(cells, 2) for _ in range(width + 1)]
        rows = [rng.choices(names, k=width)] + [
            list(map(rng.choice, columns))[: width + rng.choice([0, 0, 0, 0, 1, -1])]
            for _ in range(rng.randint(0, 4))
        ]
        try:
            read("csv", "\n".join(map(",".join, rows)))
        except InputError:
            refused += 1
    assert 100 < refused < 1400


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def with_sheet_edited(data, old, new):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        assert old in source.read("xl/worksheets/sheet2.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return saved.getvalue()


SHEET = [
    ["Club vote"],
    [],
    ["When", "weight", "Ada", "Ben", "Cy"],
    [datetime(2025, 3, 1, 9, 30), 0.1, True, None, 1.0],
    [datetime(2025, 3, 2), 1.775, False, "x"],
    [datetime(2025, 3, 2), 1.125, 0, None, 1],
]


def test_a_workbook_is_read_like_a_csv_file(read):
    assert_usual(read("xlsx", workbook(Votes=SHEET)))
    assert_usual(read("xlsx", with_sheet_edited(workbook(Votes=SHEET), b"A1:E6", b"A1:C4")))


def test_several_sheets_need_a_choice(read, refusal):
    data = workbook(Notes=[["Draft"]], Votes=SHEET)
    assert "--sheet" in refusal("xlsx", data)
    assert "no sheet 'Other'" in refusal("xlsx", data, sheet="Other")
    assert_usual(read("xlsx", data, sheet="votes"))


def test_a_formula_has_its_saved_value(read, refusal):
    data = workbook(Votes=[["Ada", "Ben"], [0, "=2-1"]])
    assert "line 2: a formula has no saved value" in refusal("xlsx", data)
    assert ballots(read("xlsx", with_sheet_edited(data, b"</f><v />", b"</f><v>1</v>"))) == [
        {"Ben"}
    ]


def test_damaged_and_oversized_tables(refusal, monkeypatch):
    data = workbook(Votes=SHEET)
    assert "damaged" in refusal("xlsx", with_sheet_edited(data, b"</sheetData>", b""))
    assert "damaged" in refusal("xlsx", data[:-30])
    monkeypatch.setattr(xlsx, "MAX_CELLS", 9)
    monkeypatch.setattr(grid, "MAX_CELLS", 8)
    assert "limit" in refusal("xlsx", data)
    assert "limit" in refusal("csv", lines(" / ".join(MARKS)))
    monkeypatch.setattr(xlsx.text, "MAX_BYTES", len(data))
    assert "unpacks to more" in refusal("xlsx", data)
