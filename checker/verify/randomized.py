"""Mixed learners and mixed oracles. docs/proofs/randomized.md proves these checks sufficient.

With m fixed, a profile is one of the election. With m = null (candidate-only feedback), it holds
the candidates returned so far, numbered in order of first return, and its ballots are sorted.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, product
from math import comb
from operator import and_
from typing import Any, NamedTuple

from checker.verify.claim import (
    Budget,
    Claim,
    fraction,
    integer,
    limit,
    permutation,
    require,
    subset,
)
from checker.verify.facts import Rejection
from checker.verify.farkas import check_refutation
from checker.verify.masks import Profile, members, renamed

Answer = tuple[int, ...]  # (candidate, level, group), or just (candidate,).
Renaming = tuple[list[int], list[int]] | None  # New names of the candidates and of the voters.
Replies = dict[Answer, tuple[Renaming, int]]  # With the node that follows.

MAX_VOTERS, MAX_CANDIDATES, MAX_PROFILES, MAX_MOVES = 12, 64, 1 << 20, 10_000


def _renamed(profile: Profile, renaming: Renaming) -> Profile:
    if renaming is None:
        return profile
    candidates, voters = renaming
    ballots = [0] * len(profile)
    for ballot, voter in zip(profile, voters, strict=True):
        ballots[voter] = renamed(ballot, candidates)
    return tuple(ballots)


class _Game:
    def __init__(self, claim: Claim, nodes: Any) -> None:
        require(claim.randomized, "a mixed strategy bounds only the randomized complexity")
        require(claim.m is not None or claim.feedback == "cand", "m = null needs cand feedback")
        self.claim, self.k, self.m = claim, claim.k, claim.m or MAX_CANDIDATES
        self.n = 0 if claim.n is None else claim.fixed_n("a mixed strategy")
        limit(self.n, MAX_VOTERS, "voters")
        limit(self.m, MAX_CANDIDATES, "candidates")
        self.budget = Budget()
        self.budget.nodes = len(nodes)
        level = claim.rules.tight_levels(self.n)
        groups = [group for group in range(1 << self.n) if group.bit_count() in level]
        self.witnesses = [(level[group.bit_count()], group, members(group)) for group in groups]

    def known(self, profile: Profile) -> int:
        """The number of candidates that the learner chooses from."""
        return self.claim.m or max(profile).bit_length()

    def committees(self, known: int) -> Iterator[int]:
        size = min(self.k, known)
        limit(comb(known, size), MAX_MOVES, "proposals at one node")
        return (sum(1 << c for c in chosen) for chosen in combinations(range(known), size))

    def answers(self, profile: Profile, committee: int) -> dict[Answer, set[Profile]]:
        """Each truthful answer, with the profiles that may hold after it."""
        found: dict[Answer, set[Profile]] = {}
        known, full = self.known(profile), self.claim.feedback == "full"
        self.budget.spend(len(self.witnesses) * self.n << (0 if self.claim.m else self.n))
        for level, group, voters in self.witnesses:
            ballots = [profile[voter] for voter in voters]
            omitted = reduce(and_, ballots) & ~committee
            if not omitted and self.claim.m is not None:
                continue
            if not self.claim.rules.underrepresented(ballots, committee, level):
                continue
            for candidate in members(omitted):
                found[(candidate, level, group) if full else (candidate,)] = {profile}
            if self.claim.m is None:  # A new candidate, approved by the group and any others.
                found.setdefault((known,), set()).update(
                    tuple(sorted(b | (support >> i & 1) << known for i, b in enumerate(profile)))
                    for support in range(1 << self.n)
                    if support & group == group
                )
        return found

    def replies(self, move: Any, node: int, nodes: int) -> Replies:
        replies: Replies = {}
        for reply in move["replies"]:
            answer: Answer = (integer(reply["candidate"], 0, self.m - 1),)
            if self.claim.feedback == "full":
                answer += integer(reply["level"], 1, self.k), subset(reply["voters"], self.n)
            require(answer not in replies, f"node {node} lists an answer twice")
            renaming = None
            if self.claim.m is not None:
                candidates = permutation(reply["rename"]["candidates"], self.m)
                renaming = candidates, permutation(reply["rename"]["voters"], self.n)
            replies[answer] = renaming, integer(reply["next"], node + 1, nodes - 1)
        return replies

    def lotteries(self, nodes: Any) -> list[list[tuple[Fraction, int, Replies]]]:
        """For each node of a learner, the chance, committee and replies of each move."""
        lotteries = []
        for number, node in enumerate(nodes):
            chances = [fraction(move["probability"]) for move in node["moves"]]
            require(sum(chances) == 1 and min(chances) > 0, f"node {number} is not a distribution")
            committees = [subset(move["committee"], self.m) for move in node["moves"]]
            replies = [self.replies(move, number, len(nodes)) for move in node["moves"]]
            lotteries.append(list(zip(chances, committees, replies, strict=True)))
        return lotteries


def _worst_profile(claim: Claim, proof: Any) -> Fraction:
    """The learner's expected rejections against its worst profile and truthful oracle."""
    rules = _Game(claim, proof["nodes"])
    lotteries = rules.lotteries(proof["nodes"])
    feasible = cache(lambda known: set(rules.committees(known)))

    @cache
    def expected(node: int, profile: Profile) -> Fraction:
        total = Fraction(0)
        for chance, committee, replies in lotteries[node]:
            require(committee in feasible(rules.known(profile)), f"node {node}: not a committee")
            later: list[Fraction] = []
            for answer, profiles in rules.answers(profile, committee).items():
                require(answer in replies, f"node {node} has no reply to a truthful answer")
                renaming, successor = replies[answer]
                later += (expected(successor, _renamed(p, renaming)) for p in profiles)
            if later:
                total += chance * (1 + max(later))
        return total

    if claim.m is None:
        return expected(0, (0,) * rules.n)
    limit(1 << rules.n * rules.m, MAX_PROFILES, "profiles")
    return max(expected(0, profile) for profile in product(range(1 << rules.m), repeat=rules.n))


class Edge(NamedTuple):
    """One answer to one move of an unfolded learner."""

    number: int
    chance: Fraction  # That the move is made, if the oracle gives the answers that lead to it.
    moves: "list[list[Edge]] | None"  # What follows; None if the learner has no reply.


def unfold(claim: Claim, nodes: Any) -> tuple[list[list[Edge]], list[Rejection]]:
    """The learner's first moves and each edge's round. A new candidate is named after its edge."""
    require(claim.m is None, "a learner for all n needs m = null")
    rules = _Game(claim, nodes)
    lotteries, rounds = rules.lotteries(nodes), list[Rejection]()

    def moves(node: int, names: list[int], reach: Fraction) -> Iterator[list[Edge]]:
        for chance, committee, replies in lotteries[node]:
            require(committee in rules.committees(len(names)), f"node {node}: not a committee")
            edges = []
            for c in members(~committee & (2 << len(names)) - 1):
                limit(number := len(rounds), MAX_MOVES, "answers")
                after = names if c < len(names) else [*names, number]
                rounds.append(Rejection(renamed(committee, names), after[c]))
                reply = replies.get((c,))
                below = list(moves(reply[1], after, reach * chance)) if reply else None
                edges.append(Edge(number, reach * chance, below))
            yield edges

    return list(moves(0, [], Fraction(1))), rounds


def oracles(
    pending: list[list[Edge]], refuted: dict[int, list[int]], given: int = 0
) -> Iterator[tuple[int, Fraction]]:
    """Each way to accept or answer every move reached: its set of edges, and the mean rejections.

    `refuted` holds the sets of edges that no profile explains, each under its last edge.
    """
    if not pending:
        yield given, Fraction(0)
        return
    yield from oracles(pending[1:], refuted, given)
    for number, chance, moves in pending[0]:
        now = given | 1 << number
        if not any(edges & now == edges for edges in refuted.get(number, ())):
            require(moves is not None, f"answer {number} is neither refuted nor replied to")
            for edges, later in oracles((moves or []) + pending[1:], refuted, now):
                yield edges, chance + later


def _worst_electorate(claim: Claim, proof: Any) -> Fraction:
    """At least the learner's expected rejections, for every n, profile and truthful oracle."""
    (moves, rounds), refuted = unfold(claim, proof["nodes"]), dict[int, list[int]]()
    for refutation in proof["refutations"]:
        check_refutation(claim, rounds, refutation)
        edges = subset(refutation["rounds"], len(rounds))
        refuted.setdefault(edges.bit_length() - 1, []).append(edges)
    worst, budget = Fraction(0), Budget()
    for edges, mean in oracles(moves, refuted):
        budget.spend(len(rounds) + edges.bit_count())
        worst = max(worst, mean)
    return worst


def oracle_value(claim: Claim, proof: Any) -> Fraction:
    """Expected rejections that the oracle forces on every learner."""
    require(claim.n is not None, "a mixed oracle needs a fixed n")
    rules, nodes = _Game(claim, proof["nodes"]), proof["nodes"]
    profiles = [tuple(subset(ballot, rules.m) for ballot in each) for each in proof["profiles"]]
    require(all(len(profile) == rules.n for profile in profiles), "a profile needs n ballots")
    weights = [
        {profiles[integer(p, 0, len(profiles) - 1)]: fraction(x) for p, x in node["weights"]}
        for node in nodes
    ]
    require(all(held and min(held.values()) > 0 for held in weights), "weights must be positive")
    require(bool(nodes) and sum(weights[0].values()) == 1, "the first weights must sum to 1")
    if claim.m is None:
        require(set(weights[0]) == {(0,) * rules.n}, "no candidate is returned at the start")
    values: dict[int, Fraction] = {}
    for node in reversed(range(len(nodes))):
        moves = {subset(move["committee"], rules.m): move for move in nodes[node]["moves"]}
        costs = []
        for committee in rules.committees(rules.known(next(iter(weights[node])))):
            truthful = {profile: rules.answers(profile, committee) for profile in weights[node]}
            harmless = [{a for a in found if p in found[a]} for p, found in truthful.items()]
            if set.intersection(*harmless):
                continue  # One answer fits every profile: the oracle gives it and stays here.
            replies = rules.replies(moves.get(committee, {"replies": []}), node, len(nodes))
            _check_split(node, truthful, replies, weights)
            rejected = sum(weights[node][profile] for profile in truthful if truthful[profile])
            costs.append(rejected + sum(values[successor] for _, successor in replies.values()))
        values[node] = Fraction(min(costs))
    return values[0]


def _check_split(
    node: int,
    truthful: dict[Profile, dict[Answer, set[Profile]]],
    replies: Replies,
    weights: list[dict[Profile, Fraction]],
) -> None:
    """A successor's weight comes from profiles that allow its answer, and none is overdrawn."""
    left = dict(weights[node])
    for answer, (renaming, successor) in replies.items():
        unexplained = dict(weights[successor])
        for profile, found in truthful.items():
            for following in found.get(answer, ()):
                left[profile] -= unexplained.pop(_renamed(following, renaming), 0)
        require(not unexplained, f"node {node} gives an answer that is not truthful")
    require(min(left.values()) >= 0, f"node {node} passes on more weight than it has")


def check_mixed_learner(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper", "a learner proves only an upper bound")
    value = (_worst_profile if claim.n else _worst_electorate)(claim, proof)
    require(value == claim.value, f"the learner's worst case is {value}, not {claim.value}")


def check_mixed_oracle(claim: Claim, proof: Any) -> None:
    require(claim.bound == "lower", "an oracle proves only a lower bound")
    value = oracle_value(claim, proof)
    require(value == claim.value, f"the oracle forces {value}, not {claim.value}")
