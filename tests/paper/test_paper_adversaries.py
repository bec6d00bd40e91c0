import math
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

from checker import bounds
from checker.elections.axioms import Violation
from checker.paper import histories, windows
from checker.paper.adversaries import blocks
from checker.paper.adversaries.online import (
    LevelAdversary,
    greedy_adversary,
    play,
    staircase_adversary,
)
from checker.paper.adversaries.tree import TreeOracle, explicit_tree
from checker.paper.checks.staircase import proof_runs
from checker.paper.findings import Refuted
from checker.play.referee import replay


@pytest.mark.parametrize(
    "adversary",
    [
        greedy_adversary(2),
        staircase_adversary(2),
        LevelAdversary(3, (1, 2), bounds.staircase_group),
        LevelAdversary(1, (1, 1, 1)),
    ],
)
def test_merged_search_reaches_the_positions_of_the_search_over_all_committees(adversary):
    everything = list(histories.every_history(adversary))
    shortest = min(map(len, everything))
    merged = histories.exhaust(adversary).histories
    assert {len(history) for history in merged} == {shortest}
    assert set(map(histories.witness_groups, merged)) == {
        histories.witness_groups(history[:shortest]) for history in everything
    }


class Erratic:
    """Proposes returned candidates, earlier proposals' members and new labels at random."""

    randomized = True

    def __init__(self, setting, rng):
        self.k, self.rng, self.returned = setting.k, rng, []

    def propose(self):
        seated = self.returned[-self.k - 2 :]
        others = [c for c in range(len(self.returned) + self.k) if c not in seated]
        seated = self.rng.sample(seated, min(len(seated), self.k - self.rng.randint(0, 1)))
        return seated + self.rng.sample(others, self.k - len(seated))

    def observe(self, reply):
        self.returned.append(reply.candidate)


@pytest.mark.parametrize("k", [2, 5, 9, 14])
@pytest.mark.parametrize("learner", [Erratic, "witness-pav"])
def test_staircase_forces_its_length_beyond_the_exhausted_sizes(k, learner):
    election = play(staircase_adversary(k), learner, seed=k)
    assert replay(election.profile, election.transcripts[0], learner).rejections == (
        bounds.staircase(k)
    )


def test_staircase_levels_are_too_many_for_the_papers_rule():
    adversary = LevelAdversary(3, staircase_adversary(3).levels, bounds.exact_group)
    assert len(histories.exhaust(adversary).histories[0]) < 6


def test_a_lying_adversary_is_caught():
    liar = LevelAdversary(2, (1, 1), lambda satisfactions, level: (0,))
    with pytest.raises(Refuted, match=r"no EJR\+ violation"):
        histories.exhaust(liar)
    with pytest.raises(Refuted, match=r"no EJR\+ violation"):
        histories.play_learners(liar, 2, seeds=1)


def test_the_ilp_is_consulted_apart_from_the_referee(monkeypatch):
    monkeypatch.setattr(histories, "replay", lambda *arguments: None)
    liar = LevelAdversary(2, (1, 1), lambda satisfactions, level: (0,))
    with pytest.raises(Refuted, match="ILP"):
        histories.play_learners(liar, 2, seeds=1)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_tree_has_one_candidate_for_each_inner_node(k):
    oracle, depth = explicit_tree(k), bounds.explicit(k)
    assert oracle.profile.m == k + sum(k**t for t in range(depth))
    assert [len(path) for path in oracle.paths()] == [depth] * k ** (depth - 1)


def test_the_tree_also_works_with_the_staircase():
    oracle = TreeOracle(staircase_adversary(3))
    assert {len(path) for path in oracle.paths()} == {6}
    assert not any(
        histories.Audit(oracle.profile, committee, "ejr+").fault(answer)
        for committee, answer in oracle.answers.items()
    )


def test_block_oracle_skips_a_guessed_candidate():
    oracle, everyone = blocks.BlockOracle((1, 4), 3), frozenset({0, 1})
    assert oracle.answer(frozenset({1, 2})) == Violation(2, 4, everyone)
    assert oracle.answer(frozenset({0, 4})) == Violation(2, 1, everyone)
    assert oracle.answer(frozenset({1, 4})) is None


def test_best_response_to_the_blocks_matches_a_plain_search():
    k, block = 2, 3
    committees = list(map(frozenset, combinations(range(k * block), k)))

    def total(possible, played):
        if not possible or played == 4:
            return 100 * len(possible)

        def cost(committee):
            replies = {}
            for hidden in possible:
                oracle = blocks.BlockOracle(hidden, block)
                oracle.played = played
                if answer := oracle.answer(committee):
                    replies.setdefault(answer, []).append(hidden)
            return sum(len(part) + total(part, played + 1) for part in replies.values())

        return 0 if len(possible) == 1 else min(map(cost, committees))

    hidden = list(product(range(3), range(3, 6)))
    assert blocks.least_expected_rejections(k, block) == Fraction(total(hidden, 0), 9)


def test_window_sums_match_the_expanded_sequence():
    rng = Random(3)
    for _ in range(200):
        k, runs = rng.randint(1, 6), [(level, rng.randint(0, 8)) for level in range(1, 6)]
        levels = list(bounds.expand(runs))
        expected = {level: sum(levels[max(0, t - k) : t]) for t, level in enumerate(levels)}
        assert dict(windows.last_windows(k, runs)) == expected


def test_block_fraction_inverts_the_layered_form_of_the_deficit():
    for density in (Fraction(j, 7) for j in range(60)):
        x = windows.block_fraction(density)
        assert windows.deficit_density(x) == density
        assert sum(max(0, 1 - r * x) for r in range(1, 30)) == density


@pytest.mark.parametrize("k", [10**4, 10**5, 10**6])
def test_the_proofs_sequence_is_as_long_as_the_proof_says(k):
    promised = math.sqrt(2) * bounds.gamma() * k**1.5 - 5 * k ** (4 / 3)
    assert 0 < promised <= sum(copies for _, copies in proof_runs(k))


@pytest.mark.parametrize(("k", "forced"), [(2, 3), (3, 6), (4, 9)])
def test_some_learner_stops_the_staircase_at_its_length(k, forced):
    adversary = LevelAdversary(k, (k,) * (forced + 1), bounds.staircase_group)
    assert len(histories.exhaust(adversary).histories[0]) == forced
