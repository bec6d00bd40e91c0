"""The learner that looks ahead: its search, its certificates and its play."""

import random
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from itertools import combinations, product

import pytest

from checker.elections.axioms import Violation
from checker.encodings.learners.threat import is_threatened
from checker.game import Problem
from checker.game.certificates.proofs import learner_proof
from checker.game.certificates.stored import Store
from checker.game.players import LearnerStrategy
from checker.game.result import Bound
from checker.game.runs import subtrees
from checker.game.search.base import Context
from checker.game.search.game import Game, Method
from checker.game.search.guards.look_ahead import LookAheadSearch
from checker.play.protocol import Setting
from checker.rules import OpenLevel, Progression, Rejection, Rules
from checker.rules.facts import rejections_in
from checker.rules.masks import mask_of, members
from checker.verify import Invalid, check_certificate, facts
from checker.verify.claim import Claim
from checker.verify.demands import Demands

ODD = Problem("ejr+", "full", 4, Progression(1, 2))


@pytest.fixture(scope="module")
def bound():
    return Store().best(ODD, "upper")


def short(ballots, committee, level):
    return [v for v, ballot in enumerate(ballots) if (ballot & committee).bit_count() < level]


def is_open(ballots, committee, sizes):
    return any(len(short(ballots, committee, level)) >= size for level, size in sizes.items())


def joined(ballots, group, candidate):
    return [ballot | (voter in group) << candidate for voter, ballot in enumerate(ballots)]


def threats(ballots, sizes, committee, known):
    """The group of each threat, from the definition."""
    own = [mask_of((*rest, known)) for rest in combinations(range(known), len(sizes) - 1)]
    for level, least in sizes.items():
        witnesses = short(ballots, committee, level)
        for size in range(least, len(witnesses) + 1):
            for group in combinations(witnesses, size):
                if all(is_open(joined(ballots, group, known), each, sizes) for each in own):
                    yield group


def small_cases():
    rng = random.Random(1)
    for _ in range(150):
        k, n, known = rng.choice([2, 3]), rng.randint(3, 7), rng.randint(3, 4)
        ballots = [rng.getrandbits(known) & rng.getrandbits(known) for _ in range(n)]
        yield Rules("ejr+", k, n), ballots, mask_of(rng.sample(range(known), k)), known


def test_threats_agree_with_brute_force():
    seen = Counter()
    for rules, ballots, committee, known in small_cases():
        expected = any(threats(ballots, rules.group_sizes, committee, known))
        assert is_threatened(Counter(ballots), rules.group_sizes, committee, known) == expected
        seen[expected] += 1
    assert min(seen[True], seen[False]) > 20


def test_the_verifier_demands_of_a_threat_exactly_what_defines_it(bound):
    seen = Counter()
    for rules, ballots, committee, known in list(small_cases())[:40]:
        n, sizes = len(ballots), rules.group_sizes
        claim = Claim.parse(bound.certificate["claim"] | {"k": rules.k, "n": n})
        rounds = [facts.Rejection(0, c, 1, None, c) for c in range(known)]
        threat = facts.Threat(committee, facts.FIRST_PHANTOM, known)
        gained = list(threat.with_open_levels(rules.k, known))
        demands = Demands(claim, rounds + gained, rounds, 8)
        tokens = [(c, c) for c in range(known)] + [(0, threat.phantom)]
        places = [list(demands.holding).index(token) for token in tokens]
        lists = list(map(demands.of, gained))
        meeting = set()
        for group in map(members, range(1 << n)):
            kinds = [mask_of(places[c] for c in members(b)) for b in joined(ballots, group, known)]

            def is_met(demand, kinds=kinds, n=n):
                voters = sum(demand.met_by >> 8 * kind & 1 for kind in kinds)
                return Fraction(voters, n) >= demand.threshold.share

            if all(any(map(is_met, each)) for each in lists):
                meeting.add(tuple(group))
        expected = set(threats(ballots, sizes, committee, known))
        assert expected <= meeting and bool(expected) == bool(meeting)
        seen[bool(expected)] += 1
    assert min(seen[True], seen[False]) > 5


def test_the_search_proves_seven_and_its_subtrees_can_be_stored():
    game = Game(Rules("ejr+", 4, Progression(2, 4)), "full", None, Method.SHARES)
    root = subtrees.loads(subtrees.dumps(LookAheadSearch(game, Context()).decide(8, 2)))
    found = Bound.verified(game.problem, "upper", 7, learner_proof(game, root))
    assert (found.method, found.certificate["version"]) == ("learner-looking-ahead", 2)


def test_edited_look_aheads_are_refused(bound):
    document = deepcopy(bound.certificate)
    proof = document["proof"]
    looking = [node for node in proof["nodes"] if "look_ahead" in node]
    edits = [(proof, "method", "learner"), (proof, "method", "learner-by-shares")]
    for node in looking[::3]:
        edits += [(node, "look_ahead", False), (node, "otherwise", 0)]
        edits += [(node, "replies", node["replies"][1:]), (node, "propose", [0, 1, 2, 3])]
    assert check_certificate(document).value == 7 and len(edits) > 2
    for holder, key, value in edits:
        kept, holder[key] = holder[key], value
        with pytest.raises(Invalid):
            check_certificate(document)
        holder[key] = kept
    looking[0]["unless"] = 0
    with pytest.raises(Invalid, match="cannot look ahead"):
        check_certificate(document)


def test_a_look_ahead_counts_the_reply_that_it_does_not_list():
    """At k = 1 the second proposal is accepted, but looking ahead shows only that the third is."""
    claim = {"axiom": "ejr+", "feedback": "full", "quota": "hare", "k": 1, "n": None, "m": None}
    claim |= {"randomized": False, "bound": "upper"}
    refuted = {"candidate": 1, "level": 1, "refutation": {"rounds": [0, 1], "multipliers": [1, 1]}}
    nodes = [
        {"propose": [0], "replies": [refuted]},
        {"propose": [0], "replies": [], "look_ahead": True, "otherwise": 0},
        {"propose": [], "replies": [{"candidate": 0, "level": 1, "next": 1}]},
    ]

    def document(**changes):
        proof = {"for": claim | changes, "method": "learner-looking-ahead", "nodes": nodes}
        return {"version": 2, "claim": claim | changes, "proof": proof}

    assert check_certificate(document(value=2)).value == 2
    with pytest.raises(Invalid, match="worst case is 2"):
        check_certificate(document(value=1))


def smallest_groups(ballots, committee, level, size):
    """One for each way to choose among voters who are alike."""
    alike = {}
    for voter in short(ballots, committee, level):
        alike.setdefault(ballots[voter], []).append(voter)
    for counts in product(*(range(len(voters) + 1) for voters in alike.values())):
        if sum(counts) == size:
            yield [v for voters, c in zip(alike.values(), counts, strict=True) for v in voters[:c]]


def histories_at_look_aheads(nodes, index, history):
    node, time = nodes[index], len(rejections_in(history))
    committee = mask_of(node["propose"])
    if "look_ahead" in node:
        yield history
        return
    if "unless" in node:
        opened = OpenLevel(committee, node["unless"], time)
        yield from histories_at_look_aheads(nodes, node["otherwise"], (*history, opened))
    for reply in node["replies"]:
        if "next" in reply:
            rejection = Rejection(committee, reply["candidate"], reply["level"], time=time)
            yield from histories_at_look_aheads(nodes, reply["next"], (*history, rejection))


def test_it_survives_every_fresh_reply_after_looking_ahead(bound):
    """The LP gives electorates that lead there. Real candidates 0 to 3 only fill seats."""
    nodes, n, finished = bound.source[1]["nodes"], 19, 0
    legality = Game(ODD.rules, "full", None, Method.SHARES).legality(lambda: None)
    sizes = Rules("ejr+", 4, n).group_sizes

    def longest(state, ballots, fresh):
        nonlocal finished
        finished += state.finishing
        committee, lengths = mask_of(state.committee), [0]
        for level, size in sizes.items():
            for group in smallest_groups(ballots, committee, level, size):
                later = state.after(Violation(level, fresh, frozenset(group)))
                lengths.append(1 + longest(later, joined(ballots, group, fresh), fresh + 1))
        assert max(lengths) <= state.remaining
        return max(lengths)

    for history in histories_at_look_aheads(nodes, -1, ()):
        sample = legality.judge(history)
        shares = zip(sample.kinds, sample.shares, strict=True)
        voters = [kind for kind, share in shares for _ in range(round(share * n))]
        if len(voters) != n:
            continue
        state, ballots = (
            LearnerStrategy(bound, Setting.unweighted(n, 14, 4, "ejr+")).start(),
            [0] * n,
        )
        for _, candidate, level, _, time in rejections_in(history):
            group = frozenset(v for v, kind in enumerate(voters) if kind >> time & 1)
            state = state.after(Violation(level, 4 + candidate, group))
            ballots = joined(ballots, group, 4 + candidate)
        assert longest(state, ballots, 10) <= 1
    assert finished
