"""The methods that reach k = 4, against brute force, and the committed k = 4 certificates."""

import random
import re
from contextlib import closing
from itertools import combinations, permutations, product
from pathlib import Path

import numpy as np
import pytest

from checker.elections.axioms import all_violations
from checker.elections.profile import Profile
from checker.game import Bound, Problem, solve
from checker.game.certificates.proofs import oracle_proof
from checker.game.players import LearnerStrategy, read_bound
from checker.game.runs.dispatcher import Dispatcher
from checker.game.runs.processes import Processes
from checker.game.search.base import Context
from checker.game.search.game import Game, Method
from checker.game.search.profile_sets import kernels, proposal_sets
from checker.game.search.profile_sets.cand_search import CandSetSearch
from checker.game.search.profile_sets.cores import Cores
from checker.game.search.profile_sets.level_search import LevelSetSearch
from checker.game.search.profile_sets.values import Values
from checker.game.search.proposals import committees
from checker.play.protocol import Setting
from checker.rules import Rules
from checker.rules.masks import mask_of, members
from checker.verify import Invalid, check_certificate, read_certificate

COMMITTED = Path(__file__).parents[2] / "reports" / "certificates"
FULL_UPPER = COMMITTED / "k4" / "ejr-full-k4-upper-9.json.gz"


def set_of(profiles, n):
    return kernels.anonymous(np.array([kernels.pack(ballots) for ballots in profiles]), n)


def witness_groups(ballots, committee):
    """With n = k, a group of ℓ voters claims level ℓ."""
    return [
        group
        for size in range(1, len(ballots) + 1)
        for group in combinations(range(len(ballots)), size)
        if all((ballots[voter] & committee).bit_count() < size for voter in group)
    ]


def with_candidate(ballots, group, candidate):
    return tuple(b | (voter in group) << candidate for voter, b in enumerate(ballots))


def random_profiles(rng, n, known, count):
    return [
        tuple(rng.getrandbits(known) & rng.getrandbits(known) for _ in range(n))
        for _ in range(count)
    ]


def sets_game(k, feedback="cand"):
    return Game(Rules("ejr+", k, k), feedback, None, Method.PROFILE_SETS)


def truthful(ballots, committee, candidate):
    groups = witness_groups(ballots, committee) if ~committee >> candidate & 1 else []
    return any(all(ballots[i] >> candidate & 1 for i in group) for group in groups)


@pytest.mark.parametrize("k", [2, 3, 4])
def test_the_kernels_agree_with_the_definition(k):
    rng, search = random.Random(k), CandSetSearch(sets_game(k), Context())
    values = search.values
    for known in [k - 1, k + 1, k + 3, 13] * 3:
        profiles = random_profiles(rng, k, known, 2)
        packed, options = set_of(profiles, k), search.committees[known].tolist()
        words = len(search.all_words[known])
        found = proposal_sets.replies(
            packed, known, k, search.holding, words, proposal_sets.ANY_LEVEL
        )
        answered = search.as_sets(found[:known], known)
        for index, committee in rng.choices(list(enumerate(options)), k=10):
            assert [each >> index & 1 for each in answered] == [
                all(truthful(p, committee, c) for p in profiles) for c in range(known)
            ]
            grown = {
                tuple(sorted(with_candidate(p, group, known)))
                for p in profiles
                for group in witness_groups(p, committee)
                if not any(set(other) < set(group) for other in witness_groups(p, committee))
            }
            fresh = kernels.with_fresh(packed, known, committee, values.minimal, k)
            assert {kernels.unpack(profile, k) for profile in fresh.tolist()} == grown


@pytest.mark.parametrize("k", [2, 3, 4])
def test_the_kernels_for_a_shown_level_agree_with_the_definition(k):
    rng, search = random.Random(k), LevelSetSearch(sets_game(k, "level"), Context())
    for known, level in product([k + 1, k + 3, 11], range(1, k + 1)):
        packed = set_of(random_profiles(rng, k, known, 6), k)
        profiles = [kernels.unpack(profile, k) for profile in packed.tolist()]
        words, groups = len(search.all_words[known]), search.groups[level - 1]
        found = proposal_sets.replies(packed[-1:], known, k, search.holding, words, level)
        answered = search.as_sets(found[:known], known)
        for index, committee in rng.choices(list(enumerate(search.committees[known])), k=10):
            tight = {
                p: [g for g in witness_groups(p, committee) if len(g) == level] for p in profiles
            }
            for c in (c for c in range(known) if not committee >> c & 1):
                part = [p for p in profiles if any(all(p[i] >> c & 1 for i in g) for g in tight[p])]
                kept = kernels.rejecting(packed, committee, c, groups).tolist()
                assert [kernels.unpack(profile, k) for profile in kept] == part
                assert answered[c] >> index & 1 == (profiles[-1] in part)
            grown = {tuple(sorted(with_candidate(p, g, known))) for p in profiles for g in tight[p]}
            fresh = search.with_fresh(packed, known, committee, groups).tolist()
            assert {kernels.unpack(profile, k) for profile in fresh} == grown


def test_profile_sets_share_a_name_exactly_if_they_are_renamings():
    rng, known, seen = random.Random(5), 4, {}
    for _ in range(150):
        profiles = random_profiles(rng, 3, known, rng.randint(1, 2))
        orbit = frozenset(
            frozenset(tuple(sorted(mask_of(o[c] for c in members(b)) for b in p)) for p in profiles)
            for o in permutations(range(known))
        )
        for renaming in rng.sample(sorted(map(sorted, orbit)), min(3, len(orbit))):
            packed = set_of(renaming, 3)
            named = kernels.canonical(packed, known, 3)[0].tolist()
            assert frozenset(kernels.unpack(profile, 3) for profile in named) in orbit
            assert seen.setdefault(orbit, named) == named


@pytest.mark.parametrize("capacity", [50, 10_000])
def test_the_smallest_core_inside_a_set_is_found(capacity):
    rng, cores, found = random.Random(capacity), Cores(capacity), []
    profiles = [rng.getrandbits(62) for _ in range(40)]
    for number in range(1500):
        core, forced = sorted(rng.sample(profiles, rng.randint(2, 6))), rng.randint(1, 4)
        cores.add(np.array(core), forced, (number, set(core), forced))
    kept = [win for *_, win in cores.entries]
    assert min(1500, capacity // 2) <= len(kept) <= capacity and kept[-1][0] == 1499
    for _ in range(200):
        held, rejections = set(rng.sample(profiles, rng.randint(1, 15))), rng.randint(1, 4)
        usable = [win for win in kept if win[1] <= held and win[2] >= rejections]
        smallest = [win for win in usable if all(len(win[1]) <= len(w[1]) for w in usable)]
        found.append(cores.inside(np.array(sorted(held)), rejections))
        assert found[-1] in (smallest or [None])
    assert any(found) and not all(found)


def test_a_profiles_value_is_that_of_plain_fresh_play():
    def forces(ballots, known, rejections):
        return rejections == 0 or all(
            any(
                forces(with_candidate(ballots, group, known), known + 1, rejections - 1)
                for group in witness_groups(ballots, committee)
            )
            for committee in committees(3, known)
        )

    values = Values(3)
    for supports in random.Random(1).sample(list(product(range(1, 8), repeat=3)), 30):
        ballots = tuple(mask_of(c for c, s in enumerate(supports) if s >> i & 1) for i in range(3))
        [value] = values.of(set_of([ballots], 3))
        assert forces(ballots, 3, value) and not forces(ballots, 3, value + 1)


@pytest.mark.parametrize(("k", "known"), [(2, 2), (3, 4), (4, 6)])
def test_the_last_two_rounds_are_won_exactly_if_some_replies_win_them(k, known):
    def forces(profiles, known, rejections):
        """Each reply keeps every profile that it can, with every support for a fresh candidate."""
        if not profiles or not rejections:
            return bool(profiles)
        if rejections == 1:
            return all(any(witness_groups(p, w) for p in profiles) for w in committees(k, known))
        return all(
            forces(
                [with_candidate(p, g, known) for p in profiles for g in witness_groups(p, w)],
                known + 1,
                1,
            )
            or any(
                forces([p for p in profiles if truthful(p, w, c)], known, 1) for c in range(known)
            )
            for w in committees(k, known)
        )

    rng, search, verdicts = random.Random(k), CandSetSearch(sets_game(k), Context()), []
    for _ in range(40):
        profiles = [
            tuple(mask_of(c for c, s in enumerate(supports) if i in s) for i in range(k))
            for _ in range(rng.choice([1, 2, 3, 20] if k < 4 else [1, 2, 3]))
            for supports in [[rng.sample(range(k), rng.randint(1, k - 1)) for _ in range(known)]]
        ]
        win = search.two_rounds(set_of(profiles, k), known)
        verdicts.append(win is not None)
        assert verdicts[-1] == forces(profiles, known, 2)
        if win:
            assert set(win.core.tolist()) <= set(set_of(profiles, k).tolist())
            assert forces([kernels.unpack(p, k) for p in win.core.tolist()], known, 2)
    assert len(set(verdicts)) == 2


def oracle_on_sets(k, rejections, running=None, feedback="cand"):
    game = sets_game(k, feedback)
    node = Dispatcher(lambda: None, 100_000, running, None).decide(
        game, rejections, 1, float("inf")
    )
    problem = Problem("ejr+", feedback, k, k)
    return node and Bound.verified(problem, "lower", node.forced, oracle_proof(game, node)).value


@pytest.mark.parametrize("feedback", ["cand", "level"])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_hidden_supports_force_exactly_what_the_full_search_does(k, feedback):
    value = solve(Problem("ejr+", feedback, k, k)).lower
    assert oracle_on_sets(k, value, feedback=feedback) == value
    assert oracle_on_sets(k, value + 1, feedback=feedback) is None


def test_hidden_supports_force_twelve_at_k_4_though_the_level_is_shown():
    assert oracle_on_sets(4, 12, feedback="level") == 12


def test_hidden_supports_force_thirteen_at_k_4_on_two_workers():
    with closing(Processes(2, print)) as running:
        assert oracle_on_sets(4, 13, running) == 13
        assert oracle_on_sets(4, 12, running, "level") == 12


@pytest.mark.parametrize("k", [4, 5])
def test_pjr_is_settled_by_search(k):
    result = solve(Problem("pjr+", "cand", k))
    assert result.exact and result.lower == k
    methods = [bound.source[1]["method"] for bound in (result.lower_bound, result.upper_bound)]
    assert methods == ["oracle", "learner"]


def test_the_committed_claims_are_the_headline_values():
    """`report --check` verifies these files; here only their claims are read, from their names."""
    # A lower bound at a fixed m holds for unbounded m too.
    names = {re.sub(r"-m\d+-lower", "-lower", p.name.split(".")[0]) for p in COMMITTED.glob("*/*")}
    exact = {"ejr-full-k4": 9, "ejr-cand-k4": 14, "ejr-full-k4-n4": 9, "ejr-cand-k4-n4": 14}
    exact |= {f"pjr-{feedback}-k{k}": k for feedback in ("full", "cand") for k in (4, 5)}
    assert {"ejr-level-k4-n4-lower-12", "ejr-level-k4-upper-12"} <= names
    for (game, value), side in product(exact.items(), ("lower", "upper")):
        assert f"{game}-{side}-{value}" in names
    assert all(path.stat().st_size < 10**7 for path in COMMITTED.rglob("*.json*"))


@pytest.mark.parametrize("change", ["swap", "threshold", "drop"])
def test_an_altered_test_node_is_rejected(change):
    document = read_certificate(FULL_UPPER)
    for node in document["proof"]["nodes"]:
        if "test" in node and change == "swap":
            node["then"], node["otherwise"] = node["otherwise"], node["then"]
        elif "test" in node and change == "threshold":
            node["test"]["parts"] = 1
        elif "test" in node:
            del node["otherwise"]
    with pytest.raises(Invalid):
        check_certificate(document)


def test_the_k_4_learner_finishes_within_nine_against_real_electorates():
    """The oracle returns the lowest level, on profiles with every small support several times."""
    bound, rng, longest = read_bound(FULL_UPPER), random.Random(4), 0
    strategies = {}
    for n in [4, 4, 4, 8] * 10:
        supports = [rng.sample(range(n), n // 4 * rng.choice([1, 2, 2, 3])) for _ in range(40)]
        profile = Profile.of([[c for c, s in enumerate(supports) if i in s] for i in range(n)], 40)
        if n not in strategies:
            strategies[n] = LearnerStrategy(bound, Setting.unweighted(n, 40, 4, "ejr+"))
        state, rejections = strategies[n].start(), 0
        while violations := list(all_violations(profile, state.committee, "ejr+")):
            rng.shuffle(violations)
            state = state.after(
                min(violations, key=lambda v: (v.level, len(supports[v.candidate])))
            )
            rejections += 1
        longest = max(longest, rejections)
    assert 6 <= longest <= 9
