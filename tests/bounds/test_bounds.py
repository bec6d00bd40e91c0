import math
import tracemalloc
from fractions import Fraction
from itertools import combinations, product

import pytest

from checker import bounds
from checker.errors import InputError


def one_level_at_a_time(k, threshold):
    levels = [0] * k
    while allowed := [
        level
        for level in range(max(1, levels[-1]), k + 1)
        if sum(levels[-k:]) <= threshold(k, level)
    ]:
        levels.append(allowed[0])
    return levels[k:]


def test_small_values():
    sizes = range(1, 9)
    assert [bounds.explicit(k) for k in sizes] == [1, 2, 4, 6, 8, 10, 13, 16]
    assert [bounds.greedy(k) for k in sizes] == [1, 2, 4, 6, 9, 11, 14, 17]
    assert [bounds.staircase(k) for k in sizes] == [1, 3, 6, 9, 13, 17, 21, 27]
    assert [bounds.pav_upper(k) for k in sizes] == [1, 6, 16, 33, 57, 88, 127, 173]


@pytest.mark.parametrize("threshold", [bounds.paper_threshold, bounds.staircase_threshold])
def test_runs_match_the_recurrence_taken_one_level_at_a_time(threshold):
    for k in range(1, 41):
        levels = list(bounds.expand(bounds.greedy_runs(k, threshold)))
        assert levels == one_level_at_a_time(k, threshold)


@pytest.mark.parametrize("bits", [0, 8, 64])
def test_pav_upper_is_exact_even_when_the_fixed_point_sum_cannot_decide(bits):
    harmonic = Fraction(0)
    for k in range(1, 150):
        harmonic += Fraction(1, k)
        assert bounds.pav_upper(k, bits) == math.floor(k * k * harmonic)


def test_branching_counts_every_node_but_one():
    assert [bounds.branching(k).value for k in (1, 2, 3)] == [1, 254, (3**18 - 3) // 2]
    for k in range(1, 20):
        tree = bounds.branching(k)
        assert tree.log10 == pytest.approx(math.log10(tree.value))


def test_a_huge_branching_bound_is_written_as_a_power():
    tree = bounds.branching(100)
    assert tree.value is None
    assert str(tree) == "< 100^51875"


def test_gamma_is_the_papers_series():
    def term(p):
        a, b = math.sqrt((p - 1) / 2), math.sqrt(p / 2)
        return 2 / (p * (p + 1)) * (p * (b - a) - (b**3 - a**3) / 3)

    terms = 20_000
    tail = 1 / math.sqrt(2 * terms)  # A term is about (2p)^(-3/2).
    assert bounds.gamma() == pytest.approx(sum(map(term, range(1, terms + 1))) + tail, abs=1e-6)
    low, high = bounds.gamma_enclosure()
    assert low < bounds.gamma() < high < low + Fraction(1, 10**5)


def test_groups_exist_exactly_when_brute_force_finds_one():
    for satisfactions in product(range(5), repeat=4):
        groups = [
            group
            for size in range(1, 5)
            for group in combinations(range(4), size)
            if all(satisfactions[voter] < size for voter in group)
        ]
        for level in range(1, 5):
            exact = [group for group in groups if len(group) == level]
            lowest = [group for group in groups if len(group) == len(groups[0]) <= level]
            assert bounds.exact_group(satisfactions, level) in (exact or [None])
            assert bounds.staircase_group(satisfactions, level) in (lowest or [None])


def test_memory_is_linear_in_k():
    k = 10_000
    tracemalloc.start()
    length = bounds.staircase(k)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 100 * k < length


@pytest.mark.parametrize("function", [bounds.explicit, bounds.greedy, bounds.pav_upper])
@pytest.mark.parametrize("k", [0, -1, 2.0, True, bounds.MAX_K + 1])
def test_bad_sizes_are_refused(function, k):
    with pytest.raises(InputError):
        function(k)


def test_command_at_a_large_k(cli):
    document = cli("bounds", "--k", 100_000, "--json").json
    assert [document[key] for key in ("explicit", "greedy", "staircase", "pav_upper")] == [
        21_081_940,
        35_916_428,
        50_951_478,
        120_901_461_298,
    ]
    assert document["branching"]["value"] is None


def test_command_gives_sequences_on_request(cli):
    assert "sequences" not in cli("bounds", "--k", 3, "--json").json
    sequences = cli("bounds", "--k", 3, "--sequences", "--json").json["sequences"]
    assert sequences["staircase"] == [[1, 3], [2, 2], [3, 1]]
    text = cli("bounds", "--k", 3, "--sequences").out
    assert "1×3 2×2 3×1" in text
    assert "not peer-reviewed" in text


def test_command_refuses_bad_sizes(cli):
    assert cli("bounds", "--k", 0).refused("at least 1")
    run = cli("bounds", "--k", 10**30)
    assert run.refused("1,000,000")
    assert not run.out
