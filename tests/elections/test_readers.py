import json
from fractions import Fraction

import pytest

from checker import InputError, read_election
from checker.elections.formats import abc_yaml, text
from checker.elections.formats.instance import write_instance

# One election in every format: Zoë and Cy with weight 2, Ben with weight 1, and an empty ballot.
CLEAN = {
    "csv": "voter,weight,Zoë,Ben,Cy\na,2,1,0,1\nb,1,0,1,0\nc,1,0,0,0\n",
    "pb": (
        "META\nkey;value\nnum_projects;3\nnum_votes;3\nvote_type;approval\n"
        "PROJECTS\nproject_id;cost;name\n01;5;Zoë\n02;5;Ben\n1;5;Cy\n"
        "VOTES\nvoter_id;vote;weight\na;01,1;2\nb;02;1\nc;;1\n"
    ),
    "cat": (
        "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 4\n"
        "# NUMBER UNIQUE PREFERENCES: 3\n# NUMBER CATEGORIES: 2\n"
        "# CATEGORY NAME 0: Disapproved\n# CATEGORY NAME 1: Approved\n"
        "# ALTERNATIVE NAME 0: Zoë\n# ALTERNATIVE NAME 1: Ben\n# ALTERNATIVE NAME 2: Cy\n"
        "2: 1, {0, 2}\n1: {0,2},1\n1: {0,1,2},{}\n"
    ),
    "abc.yaml": "description: Zoë\nprofile: [[0, 2], {1}, []]\nvoter_weights: [2, 1, 1]\n",
    "json": '{"version": 1, "description": "Zoë",\n"profile":[[0,2],[1],[]], "weights":[2,1,1]}',
}
BALLOTS = [{0, 2}, {1}, set()]
SAVED = {
    "utf-8": str.encode,
    "bom": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16-be without a mark": lambda s: s.encode("utf-16-be"),
    "utf-32": lambda s: s.encode("utf-32"),
    "cp1252": lambda s: s.encode("cp1252"),
    "crlf": lambda s: s.replace("\n", "\r\n").encode(),
    "cr": lambda s: s.replace("\n", "\r").encode(),
    "blank rows": lambda s: ("\n" + s.replace("\n", "\n \n")).encode(),
    "no last newline": lambda s: s.rstrip("\n").encode(),
}


def assert_clean(election):
    profile = election.profile
    assert (list(profile.ballots), profile.weights, profile.m) == (BALLOTS, (2, 1, 1), 3)
    assert "Zoë" in (election.name_of(0), election.description)


def edited(suffix, old, new):
    assert old in CLEAN[suffix]
    return suffix, CLEAN[suffix].replace(old, new)


def noted(election, words):
    return any(words in note for note in election.notes)


@pytest.mark.parametrize("suffix", CLEAN)
@pytest.mark.parametrize("how", SAVED)
def test_files_as_people_save_them(read, suffix, how):
    election = read(suffix, SAVED[how](CLEAN[suffix]))
    assert_clean(election)
    assert noted(election, "cp1252") == (how == "cp1252")


@pytest.mark.parametrize("suffix", CLEAN)
def test_upper_case_and_unknown_extensions(read, suffix):
    assert_clean(read(suffix.upper(), CLEAN[suffix]))
    assert_clean(read("txt", CLEAN[suffix]))


@pytest.mark.parametrize(
    "suffix, content",
    [
        edited("csv", ",", ";"),
        edited("csv", ",", "\t"),
        edited("csv", ",", " , "),
        edited("csv", "\n", ",,\n"),
        edited("csv", "\nb", "\n,,,,\nb"),
        edited("csv", "voter,weight", "Club vote\n\nVoter,WEIGHT"),
        edited("csv", "voter,weight", "Club vote, 2024\nvoter,weight"),
        edited("csv", "voter,weight", "Club vote,,,,\nvoter,weight"),
        edited("csv", "voter,weight", "sep=,\nvoter,weight"),
        edited("csv", "voter,", ","),
        edited("csv", "2,1,0,1\nb,1,0,1,0", "2.0,x,no,TRUE\nb,1,,Yes,0.0"),
        edited("pb", ";", "\t"),
        edited("pb", "\n", ";;\n"),
        edited("pb", "META", "Results 2024\nMETA"),
        edited("pb", "01,1;", "01, 1,01;"),
        edited("pb", "Ben", '"Ben; ""B""\nJr"'),
        edited("cat", "# DATA", "Results 2024\n# DATA"),
        edited("abc.yaml", "[2, 1, 1]", "[2, &one 1, *one]"),
        edited("abc.yaml", "{1}", "!!set {1: null}"),
    ],
)
def test_layouts_that_mean_the_same(read, suffix, content):
    assert_clean(read(suffix, content))


@pytest.mark.parametrize(
    "file, cause",
    [
        (edited("csv", "b,1,", "b,-1,"), "line 3: weight -1 is negative"),
        (edited("csv", "b,1,", "b,1e999999999,"), "line 3: weight needs more than 100 digits"),
        (edited("csv", "b,1,", "b,1e-200,"), "100 digits"),
        (edited("csv", "b,1,", f"b,{'9' * 5000},"), "100 digits"),
        (edited("csv", "b,1,", "b,NaN,"), "line 3: weight 'NaN' is not a number"),
        (edited("csv", "b,1,", "b,1/0,"), "divides by zero"),
        (edited("csv", "b,1,", "b,,"), "line 3: the weight is missing"),
        (edited("csv", "b,1,", 'b,"1,250",'), "ambiguous"),
        (("csv", "weight;a\n1.250;1\n"), "line 2: weight '1.250' is ambiguous"),
        (edited("csv", "b,1,0", "b,1,maybe"), "line 3: 'maybe' under 'Zoë'"),
        (edited("csv", "b,1,0", "b,1,2"), "ranked or cumulative"),
        (edited("csv", "Cy", "Ben"), "line 1: two columns are called 'Ben'"),
        (edited("csv", "0,0,0\n", "0"), "line 4 has fewer"),
        (edited("csv", "0,0,0\n", "0,0,0,1"), "line 4: column 6"),
        (edited("csv", "c,", "Total,"), "line 4: 'Total' looks like a row of totals"),
        (edited("csv", "b,", '"b,'), "line 3: a quotation mark is never closed"),
        (("csv", "1,0,1\n0,1,1\n"), "header of candidate names missing"),
        (("csv", "weight,a\n0,1\n"), "total weight is 0"),
        (("csv", "a,b\n"), "no voters"),
        (("csv", " \n"), "empty"),
        (("csv", b"PK\x03\x04..."), "spreadsheet"),
        (("csv", "é,à\n1,0\n".encode() + b"\xff"), "line 3: this is not utf-8"),
        (edited("pb", "c;;1\n", ""), "num_votes is 3, but the file has 2"),
        (edited("pb", "c;;1\n", "c;"), "line 15: the header of VOTES has 3 cells, not 2"),
        (edited("pb", "num_projects;3", "num_projects;4"), "num_projects is 4"),
        (edited("pb", "02;5", "01;5"), "line 9: two projects have the id '01'"),
        (edited("pb", "b;02", "b;2"), "line 14: project '2' is not in PROJECTS"),
        (edited("pb", "approval", "choose-1"), "line 13: vote_type is choose-1"),
        (edited("pb", "approval", "ordinal"), "ranked (ordinal) ballots"),
        (edited("pb", "approval", "cumulative"), "cumulative ballots"),
        (edited("pb", "approval", "knapsack"), "vote_type 'knapsack'"),
        (edited("pb", "VOTES\n", ""), "no VOTES section"),
        (edited("cat", "VOTERS: 4", "VOTERS: 5"), "NUMBER VOTERS is 5, but the file has 4"),
        (edited("cat", "ALTERNATIVES: 3", "ALTERNATIVES: 4"), "NUMBER ALTERNATIVES is 4"),
        (edited("cat", "VOTERS: 4\n# NUMBER UNIQUE PREFERENCES: 3", "UNIQUE ORDERS: 4"), "is 4"),
        (edited("cat", "CATEGORIES: 2", "CATEGORIES: 3"), "NUMBER CATEGORIES is 3"),
        (edited("cat", "NAME 2", "NAME 1"), "line 10: ALTERNATIVE NAME 1 is given twice"),
        (edited("cat", "{0,2},1", "{0,2},7"), "line 12: the header has no alternative '7'"),
        (edited("cat", "{0,2},1", "{0,2},2"), "line 12: an alternative stands in two"),
        (edited("cat", ",2},{}\n", ""), "line 13: cannot read"),
        (edited("cat", ",{}\n", ""), "line 13: the header has 2 categories"),
        (edited("cat", "1: Approved", "1: Seen"), "--category"),
        (edited("cat", "TYPE: cat", "TYPE: toc"), "ranked (toc) ballots"),
        (("soc", "# NUMBER ALTERNATIVES: 2\n1: 1,2\n"), "ranked (soc) ballots"),
        (("cat", "# NUMBER ALTERNATIVES: 999999999999\n"), "limit"),
        (edited("abc.yaml", "voter_weights", "weights"), "line 3: unknown key 'weights'"),
        (edited("abc.yaml", "[2, 1, 1]", "[2, 1]"), "2 weights for 3 ballots"),
        (edited("abc.yaml", "[2, 1, 1]", "[2, .inf, 1]"), "line 3: weight '.inf'"),
        (edited("abc.yaml", "description: Zoë", "num_cand: 2"), "candidate 2, outside 0..1"),
        (edited("abc.yaml", "description: Zoë", "committeesize: 4"), "from 1 to m = 3"),
        (edited("abc.yaml", "description: Zoë", "profile: []"), "line 2: the key 'profile'"),
        (edited("abc.yaml", "1, 1]\n", ""), "not valid YAML"),
        (("yaml", "profile: &a [*a]"), "must be a number"),
        (("yaml", "profile: " + "[" * 50 + "]" * 50), "nested too deeply"),
        (edited("json", '"version": 1', '"version": 3'), "format version 3"),
        (edited("json", '"weights"', '"weight"'), "unknown key 'weight'"),
        (edited("json", '"weights"', '"profile"'), "'profile' appears twice"),
        (edited("json", "[2,1,1]", "[2,1e999999999,1]"), "100 digits"),
        (edited("json", "[2,1,1]", f"[{'9' * 5000}]"), "too many digits"),
        (edited("json", "[1],", "[true],"), "whole numbers"),
        (edited("json", "[1],", "[-1],"), "candidate -1"),
        (edited("json", '"description": "Zoë"', '"ids": ["a", "b", "a"]'), "the id 'a'"),
        (edited("json", "1,1]}", ""), "line 2: not valid JSON"),
        (("json", "[" * 100_000), "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_refusals_name_the_cause(read, file, cause):
    with pytest.raises(InputError) as refusal:
        read(*file)
    assert cause in str(refusal.value)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize("suffix", ["pb", "cat", "json"])
def test_a_file_with_counts_is_never_read_when_cut_short(read, suffix):
    whole = CLEAN[suffix].rstrip()
    for length in range(len(whole)):
        with pytest.raises(InputError):
            read(suffix, whole[:length])


@pytest.mark.parametrize("suffix", CLEAN)
def test_any_dropped_character_is_read_or_refused_but_never_crashes(read, suffix):
    whole, refused = CLEAN[suffix], 0
    for position in range(len(whole)):
        try:
            read(suffix, whole[:position] + whole[position + 1 :])
        except InputError:
            refused += 1
    assert 0 < refused < len(whole)


def test_ids_stay_as_written_and_assumptions_are_told(read):
    election = read("pb", CLEAN["pb"])
    assert election.ids == ("01", "02", "1")
    assert noted(election, "costs")
    assert noted(read("cat", CLEAN["cat"]), "category 'Approved'")
    assert noted(read(*edited("pb", "b;02", "a;02")), "voter 'a' has 2 rows")
    assert noted(read(*edited("pb", "cost", "votes")), "'01' 5 votes, but 1")


def test_decimal_weights_are_exact(read):
    tenths = (Fraction(1, 10), Fraction(1, 5), Fraction(3, 10))
    for file in (
        ("csv", "a;weight\n1;0,1\n1;0.2\n1;3/10\n"),
        edited("abc.yaml", "2, 1, 1", "0.1, 2e-1, .3"),
        edited("json", "2,1,1", '0.1, "1/5", 0.3'),
    ):
        assert read(*file).profile.weights == tenths


def test_category_override(read):
    for category in "disapproved", "0":
        assert read("cat", CLEAN["cat"], category=category).profile.ballots[0] == {1}
    assert read("cat", CLEAN["cat"], category=["0", "1"]).profile.ballots[0] == {0, 1, 2}
    with pytest.raises(InputError, match="has 'Disapproved', 'Approved'"):
        read("cat", CLEAN["cat"], category="Yes")
    with pytest.raises(InputError, match="--category is for"):
        read("pb", CLEAN["pb"], category="Yes")


def test_top_keeps_ties_and_drops_zero_points(read):
    toi = "# NUMBER ALTERNATIVES: 4\n1: 4,3,2\n1: 1,{2,3},4\n1: {1,2},3\n1: 2\n"
    assert list(read("toi", toi, top=2).profile.ballots) == [{2, 3}, {0, 1, 2}, {0, 1}, {1}]
    pb = (
        "META\nkey;value\nvote_type;{}\nPROJECTS\nproject_id\na\nb\nc\n"
        "VOTES\nvoter_id;vote;points\n1;c,b,a;1,2,7\n2;a,b,c;3,3,3\n3;b,c;9,0\n"
    )
    assert list(read("pb", pb.format("ordinal"), top=2).profile.ballots) == [{1, 2}, {0, 1}, {1, 2}]
    by_points = read("pb", pb.format("cumulative"), top=2)
    assert list(by_points.profile.ballots) == [{0, 1}, {0, 1, 2}, {1}]
    for suffix in CLEAN:
        with pytest.raises(InputError, match="--top is for"):
            read(suffix, CLEAN[suffix], top=1)


def test_a_row_of_bare_commas_depends_on_how_the_file_says_no(read):
    voter, spacer = read("csv", "a,b\n1,\n,\n,1\n"), read("csv", "a,b\n1,0\n,\n0,1\n")
    assert (voter.profile.n, spacer.profile.n) == (3, 2)
    assert noted(voter, "line 3") and noted(spacer, "line 3")


def test_numbers_can_be_candidate_names(read):
    election = read("csv", "0,1,2\n1,0,1\n")
    assert (election.ids, election.profile.ballots) == (("0", "1", "2"), ({0, 2},))


def test_another_encoding_can_be_named(read):
    content = "Łódź,b\n1,0\n".encode("cp1250")
    assert read("csv", content, encoding="cp1250").ids == ("Łódź", "b")
    with pytest.raises(InputError, match="no text encoding"):
        read("csv", content, encoding="klingon")


def test_yaml_aliases_are_not_expanded_and_tags_run_nothing(read, tmp_path):
    levels = "".join(f"- &l{i + 1} [*l{i}, *l{i}, *l{i}]\n" for i in range(60))
    tag = f"- !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']\n"
    election = read("yaml", f"compute:\n- &l0 [0]\n{levels}{tag}profile: [*l0, *l0]\n")
    assert election.profile.ballots == ({0}, {0})
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    "module, limit, suffix",
    [
        (text, "MAX_BYTES", "pb"),
        (text, "MAX_ROWS", "csv"),
        (abc_yaml, "MAX_CHARACTERS", "abc.yaml"),
        (abc_yaml, "MAX_APPROVALS", "abc.yaml"),
    ],
)
def test_size_limits(read, monkeypatch, module, limit, suffix):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match="limit"):
        read(suffix, CLEAN[suffix])


def test_unrelated_fractions_are_refused_before_they_are_added(read):
    rows = "".join(f"1,1/{denominator}\n" for denominator in range(1, 3000))
    with pytest.raises(InputError, match="common denominator"):
        read("csv", "a,weight\n" + rows)


@pytest.mark.parametrize("suffix", CLEAN)
def test_every_format_survives_our_json(read, tmp_path, suffix):
    election = read(suffix, CLEAN[suffix])
    path = write_instance(tmp_path / "saved.json", election)
    assert json.loads(path.read_text())["version"] == 1
    again = read_election(path)
    for part in "profile", "ids", "names", "voter_ids":
        assert getattr(again, part) == getattr(election, part)


def test_long_yaml_lists_are_read_like_short_ones(read, refusal):
    text = "profile:\n- [0, 1, 2,\n   3, 7]  # or [1, 2, 3, 4, 5]\n- [6]\n"
    for version in (text, text.replace("# or", "\n-")):
        assert read("yaml", version).profile.ballots[0] == {0, 1, 2, 3, 7}
    assert read("yaml", "profile:\n- [0, 1, 1, 0, 0]\n").profile.ballots == ({1, 2},)
    assert "line 4" in refusal("yaml", "profile:\n- [0, 1, 2,\n   3, 7]\n- [x]\n")
    assert "must be a list" in refusal("yaml", "profile: [0, 1, 2, 3, 7]\n")
