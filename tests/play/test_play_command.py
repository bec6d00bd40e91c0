import json
import sys
from pathlib import Path

import pytest

from checker import check, replay, run_learner

ROOT = Path(__file__).resolve().parents[2]
CLUB = ROOT / "docs" / "examples" / "club.csv"
WROCLAW = ROOT.parent / "shared" / "elections" / "poland_wroclaw_2015_150-500.pb"
PLAY = ("play", CLUB, "--k", 3, "--learner")
OWN = """
class Last:
    def __init__(self, setting, rng):
        print("chatter")
        self.committee = range(setting.m - setting.k, setting.m)
    def propose(self):
        return self.committee
    def observe(self, reply):
        pass

class Stubborn(Last):
    def __init__(self, setting, rng):
        self.committee = range(setting.k)

class Deaf(Stubborn):
    def observe(self, reply):
        reply.level

class Bare:
    pass
"""


@pytest.fixture
def own(cli, monkeypatch):
    Path("own_learners.py").write_text(OWN)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    yield
    sys.modules.pop("own_learners", None)


def test_rounds_and_the_bound_are_shown(cli):
    run = cli(*PLAY, "witness-pav")
    assert run.status == 0
    assert "Round 1: {Eli, Fay, Cy} is rejected with candidate Ada" in run.out
    assert "Round 4: {Ada, Ben, Dee} is accepted" in run.out
    assert "Rejections: 3 (Theorem 4.3: at most ⌊k²H_k⌋ = 16)" in run.out


@pytest.mark.parametrize(
    "learner, axiom, bound",
    [
        ("retention", "pjr+", 3),
        ("witness-pav", "ejr+", 16),
        ("random-deletion", "ejr+", "33/2"),
        ("branching", "ejr+", (3**18 - 3) // 2),
    ],
)
def test_a_play_is_saved_and_replayed(cli, learner, axiom, bound):
    played = cli(
        *PLAY, learner, "--oracle", "random", "--seed", 5, "--out", "t.json", "--json"
    ).json
    assert (played["axiom"], played["bound"]["value"]) == (axiom, bound)
    assert check(CLUB, played["committee"], axiom)
    for options in (), ("--learner", learner):
        again = cli("play", "t.json", "--replay", "--json", *options).json
        assert again["valid"] and again["rounds"] == played["rounds"] != []
        assert again["committee"] == played["committee"]
    assert cli("play", "t.json", "--learner", learner, "--json").json["k"] == 3


def test_a_tampered_transcript_fails(cli):
    cli(*PLAY, "witness-pav", "--out", "t.json")
    document = json.loads(Path("t.json").read_text())
    document["transcripts"][0]["rounds"][1]["voters"].pop()
    Path("t.json").write_text(json.dumps(document))
    run = cli("play", "t.json", "--replay")
    assert run.status == 1 and "round 2" in run.out and "too small" in run.out


def test_overflow_is_an_outcome(cli):
    Path("e.json").write_text('{"version": 1, "k": 2, "profile": [[1, 3], [2, 3]]}')
    command = "play", "e.json", "--learner", "retention", "--axiom", "ejr+"
    assert "3 retained candidates do not fit k = 2" in cli(*command).out
    run = cli(*command, "--json")
    assert (run.status, run.json["outcome"], run.json["committee"]) == (1, "overflow", None)


def test_a_learner_in_the_working_folder_may_print(cli, own):
    run = cli(*PLAY, "own_learners:Last", "--json", "--out", "t.json")
    assert (run.json["committee"], run.json["bound"]) == (["Ada", "Ben", "Dee"], None)
    assert "chatter" in run.err
    del sys.modules["own_learners"]
    assert cli("play", "t.json", "--replay").status == 0
    assert "own_learners" not in sys.modules


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (
            ("own_learners:Stubborn", "--max-rounds", 20, "--oracle", "random"),
            "after 20 rounds, the round limit",
        ),
        (("own_learners:Deaf",), "has no attribute 'level'"),
        (("own_learners:Bare",), "constructor (setting, rng)"),
        (("own_learners:Absent",), "no attribute 'Absent'"),
        (("absent_module:Last",), "No module named 'absent_module'"),
        (("pav",), "no learner 'pav'"),
        (("retention", "--k", 7), "from 1 to m = 6"),
        (("retention", "--out", "."), "is a folder"),
        (("retention", "--replay"), "--k does not go with --replay"),
    ],
)
def test_unusable_plays(cli, own, arguments, cause):
    assert cli(*PLAY, *arguments).refused(cause)


def test_what_is_missing_is_named(cli):
    assert cli("play", CLUB, "--k", 2).refused("--learner")
    assert cli("play", CLUB, "--learner", "retention").refused("--k")
    assert cli("play", CLUB, "--replay").refused("no transcript")


def test_the_election_file_is_never_overwritten(cli):
    Path("e.csv").write_bytes(CLUB.read_bytes())
    run = cli("play", "e.csv", "--k", 2, "--learner", "retention", "--out", "./e.csv")
    assert run.refused("overwrite") and Path("e.csv").read_bytes() == CLUB.read_bytes()


def test_the_library_saves_and_replays(tmp_path):
    result = run_learner([{"a"}, {"c"}], 2, candidates=["a", "b", "c"], weights=["1/3", "1/3"])
    assert (result.committee, result.rejections) == (("a", "c"), 2)
    assert replay(result.save(tmp_path / "t.json"))[0].transcript == result.transcript


@pytest.mark.skipif(not WROCLAW.exists(), reason="the public election files are absent")
def test_witness_pav_on_the_largest_file(cli):
    played = cli("play", WROCLAW, "--k", 20, "--learner", "witness-pav", "--json").json
    assert played["rejections"] > 0 and check(WROCLAW, played["committee"])
