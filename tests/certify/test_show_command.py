import json
import re
from pathlib import Path

import pytest
from reference.own_learners import OldestOut

from checker import Returned, Setting, certify_learner, solve_game
from checker.export.tree import MAX_LINES, strategy_of, tree_lines
from checker.game.players import LearnerStrategy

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
    compare(strategy_of(bound.certificate), start)


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("oracle", "the ballots"),
        ("mixed-learner", "with probability"),
        ("mixed-oracle", "reply with one of"),
        ("learner", "accepted"),
    ],
)
def test_each_kind_of_strategy_is_printed_within_the_limit(method, words):
    documents = (json.loads(path.read_text()) for path in sorted(CERTIFICATES.glob("k[23]/*.json")))
    trees = [list(tree_lines(d)) for d in documents if f'"method": "{method}"' in json.dumps(d)]
    assert max(map(len, trees)) <= MAX_LINES and any(words in "".join(tree) for tree in trees)
