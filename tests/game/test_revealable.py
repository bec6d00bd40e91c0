"""The player's profiles, against their definition node by node."""

import pytest

from checker.game import Problem, solve
from checker.game.players.revealable import Revealable


@pytest.mark.parametrize("feedback", ["full", "cand"])
@pytest.mark.parametrize("m", [6, None])
def test_a_node_holds_the_profiles_of_its_children_in_its_own_names(feedback, m):
    result = solve(Problem("ejr+", feedback, 3, 3, m), recompute=True)
    nodes, in_order = result.lower_bound.source[1]["nodes"], sorted if feedback == "cand" else list
    revealable, expected = Revealable(nodes, 3, feedback == "cand"), []
    for index, node in enumerate(nodes):
        found = set()
        if "profile" in node:
            found.add(tuple(sum(1 << c for c in ballot) for ballot in node["profile"]))
        for move in node.get("moves", ()):
            names = move.get("rename", {}).get("candidates", range(99))
            voters = move.get("rename", {}).get("voters", range(3))
            for p in expected[move["next"]]:
                ballots = (
                    sum((p[i] >> names[c] & 1) << c for c in range(node["known"])) for i in voters
                )
                found.add(tuple(in_order(ballots)))
        expected.append(found)
        assert sorted(revealable.at(index)) == sorted(found)
    assert not m or any("rename" in move for node in nodes for move in node.get("moves", ()))
