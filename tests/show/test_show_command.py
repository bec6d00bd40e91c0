import json
import re
from itertools import islice
from pathlib import Path

import pytest
from reference.axioms import violations
from reference.own_learners import OldestOut

from checker import Returned, Setting, certify_learner, solve_game
from checker.game.certificates.stored import FOLDER as SHIPPED
from checker.game.long_plays.learners import ScheduleLearner
from checker.game.players import LearnerStrategy
from checker.show import MAX_LINES, tree_of
from checker.show.methods import RULES, STRATEGIES
from checker.show.names import braced
from checker.verify import read_certificate
from checker.verify.certificate import METHODS

CERTIFICATES = Path(__file__).parents[2] / "reports/certificates"


def test_a_recorded_strategy_and_its_play(cli):
    lower, upper = certify_learner(OldestOut, 2).save("proofs")
    assert cli("show", upper, "--json").json["lines"] == [
        "propose {0, 1}",
        "└ 2 → propose {1, 2}",
        "  └ 3 → propose {2, 3}",
        "    └ 4 → propose {3, 4}, accepted",
    ]
    assert "└ 2 → propose {1, 2} …" in cli("show", upper, "--depth", 1).out
    assert "returned again" in cli("show", upper, "--json").json["legend"][-1]
    assert cli("show", lower).out.count("is rejected with") == 3
    upper.write_text(upper.read_text().replace('"value":3', '"value":2'))
    assert cli("show", upper).status == 1
    assert cli("show", "absent.json").refused("cannot read")


def test_renamed_candidates_keep_their_first_numbers():
    bound = solve_game(3, "ejr+", "cand", n=3, m=6).upper_bound
    assert '"rename"' in json.dumps(bound.certificate)

    def compare(branch, state):
        shown = re.search(r"\{(.*?)\}", branch.text)[1]
        assert set(map(int, shown.split(","))) == state.committee
        for each in branch.below():
            compare(each, state.after(Returned(int(each.text.split()[0]))))

    start = LearnerStrategy(bound, Setting.unweighted(3, 6, 3, "ejr+")).start()
    compare(tree_of(bound.certificate).root, start)


def sets(text):
    return [set(map(int, re.findall(r"\d+", x))) for x in re.findall(r"\{(.*?)\}", text)]


def paths(branch, most):
    """Those through the first and the last few branches of each line."""
    below = branch.below()
    for each in below if len(below) <= 2 * most else below[:most] + below[-most:]:
        yield from ([each.text, *rest] for rest in paths(each, most))
    if not below:
        yield []


@pytest.mark.parametrize(
    ("path", "most"),
    [
        (CERTIFICATES / "k3/ejr-cand-k3-lower-7.json", 9),
        (CERTIFICATES / "k3/ejr-full-k3-lower-6.json", 9),
        (SHIPPED / "ejr-full-k3-n3-m5-lower-4.json", 1),
        (SHIPPED / "ejr-cand-k3-n3-m9-lower-6.json", 1),
    ],
    ids=lambda each: getattr(each, "stem", ""),
)
def test_an_oracles_last_ballots_explain_each_listed_proposal_and_reply(path, most):
    document, checked = read_certificate(path), 0
    for lines in islice(paths(tree_of(document).root, most), 40):
        assert len(lines) >= document["claim"]["value"]
        ballots = sets(lines[-1].partition("; ballots")[2])
        for line in lines:
            proposals, reply = line.partition(";")[0].split(": return ")
            for committee in sets(proposals):
                found, checked = violations(ballots, committee, "ejr+"), checked + 1
                shown = [
                    text
                    for level, c, voters in found
                    for text in (f"{c}", f"{c} at level {level} by voters {braced(voters)}")
                ]
                assert reply in shown
    assert checked > 10


def test_a_schedule_is_printed_as_its_learner_plays():
    claim, proof = {"k": 2, "value": 3}, {"method": "schedule", "evict": [1, 0, 1, 0]}
    learner = ScheduleLearner(Setting.unweighted(2, 9, 2, "ejr+"), None, proof)
    lines = list(tree_of({"claim": claim, "proof": proof}).lines())
    assert len(lines) == 4 and lines[-1].endswith("accepted")
    for candidate, line in enumerate(lines[1:], 2):
        learner.observe(Returned(candidate))
        assert sets(line) == [learner.propose()]


def test_a_potential_with_a_cycle_ends_at_its_value():
    swaps = [{"seats": [1, 2], "next": 0}, {"seats": [2, 0], "next": 0}]
    proof = {"method": "potential", "nodes": [{"replies": [{"swaps": []}, {"swaps": swaps}]}]}
    assert list(tree_of({"claim": {"k": 2, "value": 1}, "proof": proof}).lines()) == [
        "propose {0, 1}",
        "└ 2 at level 2 → choose",
        "  ├ potential 0 → propose {1, 2}, accepted",
        "  └ potential 0 → propose {0, 2}, accepted",
    ]


def test_every_method_of_the_verifier_can_be_shown():
    assert METHODS.keys() - {"lift"} <= STRATEGIES.keys() | RULES.keys()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("k3/ejr-cand-k3-randomized-lower-121over19", "with probability"),
        ("k3/ejr-cand-k3-randomized-upper-121over19", "→ draw"),
        ("k3/ejr-full-k3-upper-6", "instead, if a level"),
        ("k2/ejr-full-k2-randomized-lower-3", "return a new candidate"),
    ],
)
def test_each_kind_of_strategy_is_printed_within_the_limit(name, words):
    lines = list(tree_of(read_certificate(CERTIFICATES / f"{name}.json")).lines())
    assert len(lines) <= MAX_LINES and words in "".join(lines)
