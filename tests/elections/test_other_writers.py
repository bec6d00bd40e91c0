"""PrefLib, Pabulib, JSON and YAML files as data sets and other programs write them."""

import json
import pickle
import random
from itertools import combinations
from types import SimpleNamespace

import pytest

from checker import InputError, check


def cat(body, categories="Approved", names="1=Ada 2=Ben 3=Cy", **header):
    fields = {key.replace("_", " ").upper(): value for key, value in header.items()}
    for number, name in enumerate(filter(None, categories.split("|")), 1):
        fields[f"CATEGORY NAME {number}"] = name
    for label, name in (pair.split("=") for pair in names.split()):
        fields[f"ALTERNATIVE NAME {label}"] = name
    return "".join(f"# {key}: {value}\n" for key, value in fields.items()) + body


def pb(projects, votes, **meta):
    pairs = "".join(f"{key};{value}\n" for key, value in meta.items())
    return f"META\nkey;value\n{pairs}PROJECTS\n{projects}\nVOTES\n{votes}\n"


STAKED = cat("2: {1, 2}\n1: 3\n1: {}\n", related_files="e.toc, stakes.dat")
STAKES = "# DATA TYPE: dat\n3: 30000000000000000001\n{}: 4\n{2,1}: 5, 6\n"


@pytest.mark.parametrize("name", ["stakes.dat", "election.dat"])
def test_stakes_replace_heads(read, tmp_path, name):
    (tmp_path / name).write_text(STAKES)
    election = read("cat", STAKED)
    assert election.profile.weights == (11, 3 * 10**19 + 1, 4)
    assert name in election.notes[-1]
    assert read("cat", STAKED, stakes="none").profile.n == 4


def test_missing_stakes_are_told(read, refusal, tmp_path):
    assert "'stakes.dat', which is missing" in refusal("cat", STAKED)
    other = cat("1: 1, 2\n", "Yes|No", related_files="stakes.dat")
    assert "which is missing" in read("cat", other).notes[-1]
    (tmp_path / "elsewhere").write_text(STAKES)
    assert read("cat", STAKED, stakes=tmp_path / "elsewhere").profile.weights[0] == 11


def test_a_header_cannot_point_out_of_its_folder(refusal, tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "stakes.dat").write_text(STAKES)
    assert "missing" in refusal("cat", STAKED.replace("stakes.dat", "inner/stakes.dat"))


def test_a_dat_file_of_other_data_is_left_alone(read, tmp_path):
    (tmp_path / "extra.dat").write_text("voter,age\n1,44\n")
    election = read("cat", cat("2: 1, 2\n", "Yes|No", related_files="extra.dat"))
    assert election.profile.n == 2 and "holds no stakes" in election.notes[-1]


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("5, 6", "5", "2 voters, but 1 stakes"),
        ("{}: 4\n", "", "1 voters, but 0 stakes"),
        ("{}: 4\n", "{}: 4\n1: 9\n", "nobody cast"),
        ("5, 6", "5, -6", "line 4: stake -6 is negative"),
    ],
)
def test_stakes_must_match_the_ballots(refusal, tmp_path, old, new, cause):
    (tmp_path / "stakes.dat").write_text(STAKES.replace(old, new))
    assert cause in refusal("cat", STAKED)


def test_an_imbued_toc_gives_the_ballots_of_its_soi(read):
    rng, everyone = random.Random(1), list("12345")
    ranked = [rng.sample(everyone, rng.randint(0, 5)) for _ in range(60)]
    soi = toc = "# NUMBER ALTERNATIVES: 5\n"
    for ranking in ranked:
        rest = ",".join(c for c in everyone if c not in ranking)
        soi += f"1: {','.join(ranking)}\n"
        toc += f"1: {','.join(ranking + [f'{{{rest}}}'] * bool(rest))}\n"
    for top in range(1, 5):
        imbued = read("toc", "# MODIFICATION TYPE: imbued\n" + toc, top=top)
        assert imbued.profile == read("soi", soi, top=top).profile
        assert read("toc", toc, top=top, last_rank="drop").profile == imbued.profile


def test_a_last_rank_in_doubt(read, refusal):
    toc = cat("1: 1,{2,3}\n1: 1,2,3\n", "", modification_type="imbued")
    assert "bottom tie" in refusal("toc", toc, top=3)
    assert read("toc", toc, top=3, last_rank="keep").profile.ballots == ({0, 1, 2},) * 2
    original = read("toc", toc.replace("imbued", "original"), top=2)
    assert original.profile.ballots[0] == {0, 1, 2} and "--last-rank drop" in original.notes[-1]


@pytest.mark.parametrize(
    "default, vote, options, approved",
    [
        (3, "a;1", {"top": 1}, {1, 2}),
        (3, "a,b;1,5", {"top": 1}, {1}),
        (3, "a;5", {"top": 2}, {0}),
        (3, "a;5", {"top": 2, "last_rank": "keep"}, {0, 1, 2}),
        (0, "a;1", {"top": 2}, {0}),
        (-1, "a,b;1,0", {"top": 2}, {0}),
    ],
)
def test_unlisted_projects_have_the_default_score(read, default, vote, options, approved):
    file = pb(
        "project_id\na\nb\nc", f"vote;points\n{vote}", vote_type="scoring", default_score=default
    )
    assert read("pb", file, **options).profile.ballots == (approved,)


@pytest.mark.parametrize(
    "categories, position",
    [
        ("Disagree|Pass|Agree", 2),
        ("Against|For|Abstain", 1),
        ("Contre|Abstention|Pour", 2),
        ("Nein|Ja|Enthaltung", 1),
        ("-1|0|1", 2),
        ("Vote|Not Selected|Other", 0),
        ("Good|Fair|Bad", 0),
        ("Bad|Fair|Good", None),
        ("Don't like|Like|Love", None),
        ("0|1|2", None),
        ("Strongly disagree|Agree|Strongly agree", None),
        ("Strongly approve|Approve|Disapprove", None),
        ("Favourite|Support|Oppose", None),
    ],
)
def test_the_approving_category(read, refusal, categories, position):
    file = cat("1: 1, 2, 3\n", categories)
    if position is None:
        assert "--category" in refusal("cat", file)
    else:
        assert read("cat", file).profile.ballots == ({position},)


@pytest.mark.parametrize(
    "file",
    [
        cat("2: {1,3}\n1: {}, 2\n", "Yes|Maybe|No"),
        cat("2: {1,3}, 2\n1:\n", "Yes|No"),
        cat("2: {1,3}, 2\n1: {}, {1,2,3}\n", "", number_categories=0),
        cat("2: {p, P}\n1: {}\n", names="p=Ada q=Ben P=Cy"),
        cat("2: {a b, c}\n1: {}\n", names="a_b=Ada b=Ben c=Cy").replace("_", " "),
        cat("2: {1,3}\n1: {}\n", number_voters=3, number_unique_preferences=7),
    ],
)
def test_cat_files_of_other_writers(read, file):
    profile = read("cat", file).profile
    assert (profile.ballots, profile.weights, profile.m) == (({0, 2}, set()), (2, 1), 3)


def test_a_wrong_count_of_unique_lines_is_noted(read):
    file = cat("1: 1\n1: 2\n1: 1\n", number_voters=3, number_unique_preferences=1)
    assert "is 1, but the file has 2" in read("cat", file).notes[-1]


@pytest.mark.parametrize(
    "first, last",
    [
        ('"Green corner” benches', "Swings"),
        ('"Green" benches', 'Swings "XL"'),
        ('"Benches', 'Pipes of 5"'),
        ("Benches; green", "Swings"),
    ],
)
@pytest.mark.parametrize("row", ["{};{};9", "{};9;{}"])
def test_unquoted_titles(read, first, last, row):
    titles = [("project_id", "name"), (1, first), (2, "Pond"), (3, last)]
    projects = "\n".join(row.format(*each) for each in titles)
    election = read("pb", pb(projects, "voter_id;vote\n1;1,3", description='"Open', unit='End"'))
    assert (election.names, election.profile.ballots) == ((first, "Pond", last), ({0, 2},))


def test_pabutools_repeats_columns(read):
    file = pb("project_id;cost;area;area\n1;5;None;None", "voter_id;vote\n0;1\n1;")
    assert read("pb", file).profile.n == 2


def test_pabulib_weights_share_one_decimal_sign(read):
    file = pb("project_id\n1", "vote;weight\n1;2.400\n1;0,5\n1;0,5")
    assert read("pb", file).profile.n == 2401


def profile_file(suffix, rows, m=None):
    if suffix == "json":
        return suffix, json.dumps({"version": 1, "profile": rows, "m": m})
    return suffix, f"profile: {json.dumps(rows)}\nnum_cand: {m or ''}\n"


@pytest.mark.parametrize("suffix", ["json", "yaml"])
@pytest.mark.parametrize(
    "rows, m, expected",
    [
        ([[1, 0, 0], [0, 1, 1]], 3, [{0}, {1, 2}]),
        ([[1, 0, 0], [0, 0, 0]], None, [{0}, set()]),
        ([[True, False], [False, True]], None, [{0}, {1}]),
        ([[1.0, -1.0, 0.0]], None, [{0}]),
        ([[1, 1], [0, 1]], 2, [{0, 1}, {1}]),
        ([[0, 1], [0, 1]], 2, [{0, 1}, {0, 1}]),
        ([[1, 0], [0, 1]], 3, [{0, 1}, {0, 1}]),
        ([[0], [1], [1, 0]], None, [{0}, {1}, {0, 1}]),
        ([[0, 0, 2]], None, [{0, 2}]),
        ([[1, 0], [0, 1]], 2, None),
        ([[1, 0, 0], [0, 1]], None, None),
        ([[1, 0, 0]], 4, None),
    ],
)
def test_rows_of_0s_and_1s(read, refusal, suffix, rows, m, expected):
    file = profile_file(suffix, rows, m)
    if expected:
        assert list(read(*file).profile.ballots) == expected
    else:
        assert "rows of 0s and 1s" in refusal(*file)
        assert read(*file, ballots="lists").profile.ballots[0] == {0, 1}


def test_two_columns_of_0s_and_1s(read):
    file = profile_file("json", [[1, 0], [0, 1]])
    assert read(*file, ballots="matrix").profile.ballots == ({0}, {1})
    with pytest.raises(InputError, match="0s and 1s"):
        check([[1, 0], [0, 1]], [0])


def test_a_committee_is_read_in_one_way(read):
    election = read("cat", cat("1: 1\n", names="1=0 2=1 3=2 4=3"))
    for members in (*combinations(range(5), 2), *combinations("01234", 3)):
        numbers = list(map(int, members))
        if 0 in numbers and 4 in numbers:
            with pytest.raises(InputError, match="ids and names clash"):
                check(election, members)
            continue
        result, by_name = check(election, members), 0 in numbers
        assert result.committee == tuple(str(number + by_name) for number in numbers)
        assert ("read as names" if by_name else "read as an id") in result.notes[-1]
    assert check(election, ["name:1", "id:4"]).committee == ("2", "4")


def test_numbers_are_positions_in_an_abcvoting_profile():
    class Profile(list):
        num_cand, cand_names = 3, ("1", "2", "3")

    profile = Profile([SimpleNamespace(approved={0}, weight=1)])
    assert check(profile, [1, 2]).committee == check(profile, ["2", "3"]).committee == (1, 2)
    with pytest.raises(InputError, match="no candidate '3'"):
        check(profile, [1, 3])


@pytest.mark.parametrize(
    "suffix, content, name",
    [
        ("txt", '2 1\n-2\n4 1 2 0\n0\n"Ada"\n"Ben"\n"Title"\n', "BLT"),
        ("csv", '2,1,\n4,1,2,\n"Candidate 1","Ada","Red",\n', "Scottish"),
        ("csv", "VoteKit RankProfile\nCandidates\n", "VoteKit"),
        ("txt", "# poll\n=A:[Ada]\n4:A>B\n", "ABIF"),
        ("soi", "2\n1,Ada\n2,Ben\n4,4,1\n4,1,2\n", "before 2022"),
        ("dat", STAKES, "PrefLib's dat format"),
        ("wmd", "# NUMBER ALTERNATIVES: 2\n1,2,1\n", "wmd"),
        ("xls", b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        ("ods", b"PK\x03\x04" + bytes(26) + b"mimetypeapplication/vnd.oasis.opendocument", ".ods"),
        ("parquet", b"PAR1\x15\x04", "Parquet"),
        ("rds", b"\x1f\x8b\x08", "R data"),
        ("pkl", pickle.dumps([{0}]), "pickle"),
        ("pb", "<!DOCTYPE html>\n<html>", "HTML"),
        ("jsonl", '{"a": 1}\n{"a": 2}\n', "JSON Lines"),
    ],
)
def test_other_formats_are_refused_by_name(refusal, suffix, content, name):
    assert name in refusal(suffix, content).partition(f"election.{suffix}")[2]


@pytest.mark.parametrize(
    "categories",
    ["Rejects|Accepts", "Désapprouvé|Approuvé", "Niet mee eens|Mee eens", "N|Y", "-|+"],
)
def test_a_first_category_that_negates_the_second_does_not_approve(read, categories):
    assert read("cat", cat("1: 1, 2\n", categories)).profile.ballots == ({1},)


@pytest.mark.parametrize("categories", ["Refused|Granted", "Score 0|Score 1", "Low|High"])
def test_categories_from_worst_to_best_need_a_choice(refusal, categories):
    assert "--category" in refusal("cat", cat("1: 1, 2\n", categories))


def test_stakes_that_the_header_names_loosely_or_not_at_all(read, tmp_path):
    (tmp_path / "election.dat").write_text(STAKES)
    loose = STAKED.replace("e.toc, stakes.dat", "election.dat; e.toc")
    assert read("cat", loose).profile.weights[0] == 11
    assert "are not used" in read("cat", STAKED.replace(", stakes.dat", "")).notes[-1]


def test_a_completed_ranking_may_only_name_its_source(read):
    file = cat("1: 1, {2, 3}\n", "", related_files="e.soi")
    assert read("toc", file, top=2).profile.ballots == ({0},)


def test_rows_of_words_are_read_and_rows_of_scores_are_not(read, refusal):
    assert read("yaml", "profile: [[yes, no, null], [no, yes, yes]]").profile.ballots[1] == {1, 2}
    assert "rows of scores" in refusal("yaml", "profile: [[2, 0, 0], [0, 1, 1]]")
