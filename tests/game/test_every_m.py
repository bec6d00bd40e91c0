"""The whole function m -> Q at k ≤ 3, and the searches that find its steps."""

from itertools import combinations, permutations, product
from random import Random

import numpy as np
import pytest
from reference.minimax import Profiles, minimax

from checker.game import Bound, Problem, solve
from checker.game.certificates.proofs import learner_proof, oracle_proof
from checker.game.players import OracleStrategy
from checker.game.search.base import Context
from checker.game.search.few_candidates import boxes
from checker.game.search.few_candidates.advised_learner import AdvisedLearner
from checker.game.search.few_candidates.box_search import BoxSearch
from checker.game.search.few_candidates.matching import first_fit, slack
from checker.game.search.game import Game, Method
from checker.game.solving.routes import routes
from checker.play.protocol import Setting
from checker.rules import Rejection, Rules
from checker.rules.masks import mask_of, members

FEEDBACKS = ("full", "level", "cand")
# For each value, the least m that reaches it.
STEPS = {
    **{("pjr+", f, k): {k: k + 1} for f in FEEDBACKS for k in (1, 2, 3)},
    **{("ejr+", f, 1): {1: 2} for f in FEEDBACKS},
    **{("ejr+", f, 2): {2: 3, 3: 5} for f in FEEDBACKS},
    ("ejr+", "full", 3): {3: 4, 4: 5, 5: 7, 6: 10},
    ("ejr+", "level", 3): {3: 4, 4: 5, 5: 7, 6: 10, 7: 12},
    ("ejr+", "cand", 3): {3: 4, 4: 5, 5: 7, 6: 9, 7: 11},
}


def search_of(feedback, k, n, m):
    return BoxSearch(Game(Rules("ejr+", k, n), feedback, m, Method.BOXES), Context())


@pytest.mark.parametrize(("axiom", "feedback", "k"), STEPS)
def test_every_m_is_exact_without_a_search(axiom, feedback, k):
    steps = STEPS[axiom, feedback, k]
    sizes = [(None, m) for m in range(k + 1, 41)] + [(k, m) for m in range(7, 41)]
    for n, m in sizes:
        result = solve(Problem(axiom, feedback, k, n, m), time_limit=0)
        value = max(v for v, least in steps.items() if least <= m)
        assert (result.lower, result.upper, result.effort.positions) == (value, value, 0), (n, m)
    assert solve(Problem(axiom, feedback, k, None, k)).upper == 0


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_four_seats_are_exact_up_to_eight_candidates(feedback):
    for m in range(5, 9):
        result = solve(Problem("ejr+", feedback, 4, None, m), time_limit=0)
        assert (result.lower, result.upper) == (m - 1, m - 1)


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize(("k", "n", "m"), [(2, 2, 4), (2, 2, 5), (2, 3, 4), (3, 2, 5), (3, 3, 5)])
def test_the_oracle_on_boxes_forces_the_minimax_value(feedback, k, n, m):
    search, value = search_of(feedback, k, n, m), minimax("ejr+", feedback, k, n, m)
    proof = oracle_proof(search.game, search.decide(value))
    assert Bound.verified(search.game.problem, "lower", value, proof).method == "box-oracle"
    assert search.decide(value + 1) is None


def inside(box, m):
    ballots = ([b for b in range(1 << m) if not lo & ~b and not b & ~hi] for lo, hi in box)
    return set(product(*ballots))


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_the_boxes_of_the_explanations_hold_just_the_profiles_that_explain_a_history(feedback):
    k, n, m = 2, 2, 5
    space, search, rng = Profiles("ejr+", k, n, m), search_of(feedback, k, n, m), Random(0)
    arranged = (lambda p: p) if feedback == "full" else (lambda p: tuple(sorted(p)))
    for _ in range(30):
        position, possible = search.start(), space.all
        while possible:
            committee = rng.choice(space.committees)
            level, group = rng.choice(search.signals)
            c = rng.choice([c for c in range(m) if c not in committee])
            seen = {"cand": c, "level": (level, c), "full": (level, c, tuple(members(group or 0)))}
            possible &= space.replies(committee, feedback)[seen[feedback]]
            position = search.after(position, Rejection(mask_of(committee), c, level, group))
            found = boxes.boxes_within(search.tables, position.explanations, position.history, 999)
            ours = {arranged(p) for box in found.tolist() for p in inside(box, m)}
            every = product(range(1 << m), repeat=n)
            assert ours == {arranged(p) for p in every if space.holds(possible, p)}


def test_a_stored_strategy_fits_exactly_if_some_renaming_puts_its_boxes_inside_ours():
    m, rng, outcomes = 4, Random(0), set()
    size = np.array([mask.bit_count() for mask in range(1 << m)])

    def random_boxes(count, odds):
        sides = [[rng.choices("+?-", odds, k=m) for _ in range(2)] for _ in range(count)]
        masks = [
            [[mask_of(c for c in range(m) if v[c] in s) for s in ("+", "+?")] for v in box]
            for box in sides
        ]
        return np.array(masks)

    def fits(stored, ours, names):
        as_ours = boxes.renamed(stored, np.array(names), np.arange(2)).tolist()
        return all(any(inside(b, m) <= inside(o, m) for o in ours.tolist()) for b in as_ours)

    for _ in range(100):
        stored, ours = random_boxes(2, (2, 1, 2)), random_boxes(3, (1, 3, 1))
        names, spans = np.empty(m, np.int64), np.array([[0, 2, 0]])
        found = first_fit(size, stored, slack(size, stored), spans, ours[None], names, 100)[0] == 0
        assert found == any(fits(stored, ours, each) for each in permutations(range(m)))
        assert not found or fits(stored, ours, names)
        outcomes.add(found)
    assert outcomes == {True, False}


def test_the_advised_learner_gains_by_guessing():
    game = Game(Rules("ejr+", 3), "cand", 8, Method.ADVISED)
    assert game in [route.game for route in routes(game.problem, "sat")]
    proof = learner_proof(game, AdvisedLearner(game, Context()).decide(6, width=4))
    assert Bound.verified(game.problem, "upper", 5, proof).value == 5


def test_a_recomputation_finds_the_step_to_six():
    result = solve(Problem("ejr+", "full", 3, None, 10), recompute=True)
    assert (result.lower, result.upper, result.stored) == (6, 6, False)


@pytest.mark.parametrize(("feedback", "m", "value"), [("full", 10, 6), ("cand", 9, 6)])
def test_a_shipped_oracle_on_boxes_can_be_played(feedback, m, value):
    bound, rng = solve(Problem("ejr+", feedback, 3, 3, m)).lower_bound, Random(0)
    assert bound.method == "box-oracle"
    rules, strategy = (
        Rules("ejr+", 3, 3),
        OracleStrategy(bound, Setting((1, 1, 1), m + 1, 3, "ejr+")),
    )
    committees = list(map(frozenset, combinations(range(m + 1), 3)))
    for _ in range(40):
        state = strategy.start()
        while True:
            returned = {reply.candidate for _, reply in state.played}
            good = [w for w in committees if len(w & returned) >= min(2, len(returned))]
            if not (answer := state.answer(rng.choice(good))):
                break
            state = answer.state
        ballots = tuple(map(mask_of, state.profile().ballots))
        assert len(state.played) == value
        for committee, reply in state.played:
            assert reply.candidate not in committee
            assert rules.is_truthful(ballots, mask_of(committee), reply.candidate)
