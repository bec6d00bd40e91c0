from pathlib import Path

import pytest

from checker import bounds
from checker.attack import expected_rejections
from checker.elections.read import read_election
from checker.play.referee import replay

FOLDER = Path(__file__).parents[2] / "instances/paper"
FORCED = {
    "unanimous": lambda k: k,
    "blocks": lambda k: k,
    "admissible": bounds.greedy,
    "staircase": bounds.staircase,
}


def contents(folder):
    return {path.name: path.read_text() for path in Path(folder).glob("*.json")}


def test_the_files_are_what_the_code_writes(cli):
    written = cli("paper", "--instances", "fresh", "--json").json["written"]
    assert len(written) == 15
    assert contents("fresh") == contents(FOLDER)


@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.parametrize("name", FORCED)
def test_each_transcript_replays_with_its_learner(name, k):
    election = read_election(FOLDER / f"{name}-k{k}.json")
    [transcript] = election.transcripts
    assert replay(election.profile, transcript, transcript.learner).rejections == FORCED[name](k)


@pytest.mark.parametrize("k", [2, 3])
def test_the_tree_costs_random_deletion_at_least_the_explicit_bound(k):
    profile = read_election(FOLDER / f"tree-k{k}.json").profile
    assert expected_rejections(profile, k) >= bounds.explicit(k)


def test_check_reads_the_example(cli):
    run = cli("check", FOLDER / "example-4.1.json", "--committee", "p1,p2", "--json")
    verdicts = {result["axiom"]: result["satisfied"] for result in run.json["results"]}
    assert verdicts == {"pjr+": True, "ejr+": False}


def test_instances_are_not_chosen_by_id(cli):
    assert cli("paper", "3.4", "--instances", "fresh").refused("takes no ids")
