"""The search for an oracle that reveals its profile early, against brute force."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest

from checker.encodings.legality.verdict import Undecided
from checker.game import Bound, Problem, solve
from checker.game.certificates.proofs import oracle_proof
from checker.game.certificates.stored import Store
from checker.game.runs.dispatcher import Pause
from checker.game.search.base import Context
from checker.game.search.game import Game, Method
from checker.game.search.revealing import naming, replies
from checker.game.search.revealing.attempt import Attempt, Effort
from checker.game.search.revealing.revealing_search import RevealingSearch
from checker.game.search.revealing.wins import proposals
from checker.game.solving.routes import routes
from checker.rules import Rules
from checker.rules.masks import image, mask_of


def game(k, feedback="cand"):
    return Game(Rules("ejr+", k, k), feedback, None, Method.REVEALING)


def verified(k, node, feedback="cand"):
    played = game(k, feedback)
    return Bound.verified(played.problem, "lower", node.forced, oracle_proof(played, node)).value


def random_profiles(rng, k, known, count):
    """Most supports are small, as in real plays, and some voters have equal ballots."""
    supports = [s for s in range(1, 1 << k) for _ in range(2 ** (k - s.bit_count()))]
    return np.array([rng.choices(supports, k=known) for _ in range(count)], np.uint8)


def ballots(supports, k):
    return tuple(sorted(mask_of(c for c, s in enumerate(supports) if s >> i & 1) for i in range(k)))


def witness_groups(supports, k, committee):
    held = [sum(s >> i & committee >> c & 1 for c, s in enumerate(supports)) for i in range(k)]
    groups = (g for size in range(1, k + 1) for g in combinations(range(k), size))
    return [mask_of(group) for group in groups if all(held[i] < len(group) for i in group)]


def scrambled(rng, profiles, k):
    """The candidates are renamed once, and the voters in each profile by itself."""
    columns = rng.sample(range(profiles.shape[1]), profiles.shape[1])
    rows = [(row, rng.sample(range(k), k)) for row in rng.sample(profiles.tolist(), len(profiles))]
    return np.array([[image(row[c], voters) for c in columns] for row, voters in rows], np.uint8)


@pytest.mark.parametrize(("k", "level"), [*product([2, 3, 4, 5], [None, 2]), (5, 1), (5, 4)])
def test_replies_agree_with_the_definition(k, level):
    rng, (violating, minimal) = random.Random(k), replies.Witnesses.of(k, level)
    for known in [1, 2, k, k + 2, 16] * 4:
        profiles = random_profiles(rng, k, known, 1)
        supports, every = profiles[0].tolist(), proposals(k, known)
        truthful = replies.truthful(profiles, every, violating)[0]
        for place in rng.sample(range(len(every)), min(len(every), 8)):
            committee = int(every[place])
            groups = witness_groups(supports, k, committee)
            groups = [group for group in groups if level in (None, group.bit_count())]
            held = (c for c, s in enumerate(supports) if any(g & s == g for g in groups))
            assert truthful[place] == mask_of(held) & ~committee
            least = [g for g in groups if not any(h & g == h != g for h in groups)]
            grown = replies.with_fresh(profiles, committee, minimal).tolist()
            wanted = {ballots([*supports, group], k) for group in least}
            assert sorted(ballots(row, k) for row in grown) == sorted(wanted)


def test_profiles_share_a_census_exactly_if_one_is_a_renaming_of_the_other():
    profiles = random_profiles(random.Random(0), 4, 4, 300)
    orders = list(permutations(range(4)))
    classes = [min(sorted(image(s, o) for s in row) for o in orders) for row in profiles.tolist()]
    forms = [ballots(row[naming.census_names(row).argsort()].tolist(), 4) for row in profiles]
    columns = list(map(tuple, classes)), naming.censuses(profiles).tolist(), forms
    count = len(set(zip(*columns, strict=True)))
    assert count < 200 and [len(set(column)) for column in columns] == [count] * 3


def test_sets_share_a_digest_exactly_if_they_agree_under_their_canonical_names():
    rng, forms = random.Random(0), {}
    for _ in range(300):
        profiles = random_profiles(rng, 5, rng.randint(2, 7), rng.randint(1, 4))
        digests = set()
        for each in (profiles, scrambled(rng, profiles, 5)):
            names, digest = naming.canonical(each)
            form = sorted(ballots(row, 5) for row in naming.renamed(each, names).tolist())
            assert forms.setdefault(digest, form) == form
            digests.add(digest)
        assert len(digests) == 1


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("feedback", ["cand", "level"])
def test_it_forces_exactly_what_the_full_search_does(k, feedback):
    value = solve(Problem("ejr+", feedback, k, k)).lower
    search = RevealingSearch(game(k, feedback), Context())
    assert verified(k, search.decide(value), feedback) == value
    assert search.decide(value + 1) is None


def test_it_forces_eighteen_at_k_5_in_spite_of_pauses():
    ticks = iter(range(1, 10**6))

    def tick():
        if next(ticks) % 100 == 0:
            raise Pause

    search, node, pauses = RevealingSearch(game(5), Context(tick)), None, 0
    while node is None and pauses < 100:
        try:
            node = search.decide(18)
        except Pause:
            pauses += 1
    assert pauses and verified(5, node) == 18


def test_it_stops_at_the_memory_limit():
    with pytest.raises(Undecided, match="memory limit"):
        Attempt(game(5), 18, Effort(12, 30), lambda: None, 50).oracle()


def test_it_is_a_route_at_k_5_only_where_witnesses_are_hidden():
    def reached(*problem):
        return game(5) in [route.game for route in routes(Problem(*problem), "sat")]

    assert reached("ejr+", "cand", 5) and reached("ejr+", "cand", 5, 10)
    assert not reached("ejr+", "full", 5) and not reached("pjr+", "cand", 5)


@pytest.mark.parametrize(("feedback", "value"), [("cand", 20), ("level", 18)])
def test_the_shipped_oracle_forces_at_least(feedback, value):
    assert Store().best(Problem("ejr+", feedback, 5), "lower").value >= value
