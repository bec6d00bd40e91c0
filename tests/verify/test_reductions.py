"""Each section of docs/proofs/verifier.md but the last, against brute force."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import pytest
from reference.axioms import violations
from reference.histories import (
    explaining,
    mask,
    numbers,
    open_levels,
    random_history,
    revealed,
    space,
    truthful_play,
)
from reference.minimax import minimax

from checker.verify import Claim, Invalid, check_certificate
from checker.verify.claim import Budget
from checker.verify.enumeration import Enumeration
from checker.verify.facts import PARTS, OpenLevel, Rejection, ShareTest, format_order
from checker.verify.farkas import check_refutation
from checker.verify.lifts import follows
from checker.verify.rules import Rules

pytestmark = pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
FEEDBACKS = ["full", "cand"]
true_value = cache(minimax)


def claim(axiom, feedback, k, n, m, randomized=False):
    return Claim(axiom, feedback, k, n, m, randomized, "upper", Fraction(0))


def profiles(n, m):
    return product(map(numbers, range(1 << m)), repeat=n)


@cache
def plays(axiom):
    """Seeded (k, ballots, rejections) with m = 6."""
    rng = random.Random(8)
    sizes = [(rng.randint(1, 3), rng.randint(1, 5)) for _ in range(60)]
    found = [(k, *truthful_play(rng, axiom, k, n, 6, 5)) for k, n in sizes]
    assert sum(len(play) for _, _, play in found) > 50
    return found


@pytest.mark.parametrize(("k", "n", "m"), [(2, 3, 3), (3, 2, 4)])
def test_the_reference_sets_of_profiles_follow_the_definition(axiom, k, n, m):
    sets = space(axiom, k, n, m)
    for ballots, committee in product(profiles(n, m), sets.committees):
        found = {
            (level, c, frozenset(group))
            for (level, c, group), truthful in sets.violations(committee).items()
            if sets.holds(truthful, map(mask, ballots))
        }
        assert found == violations(ballots, committee, axiom)


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize(("k", "n", "m"), [(1, 2, 3), (2, 2, 3), (2, 3, 3)])
def test_perfect_information(axiom, feedback, k, n, m):
    """The minimax equals Definition 2.3 with the learner, then the profile, chosen in advance."""

    @cache
    def truthful(ballots, committee):
        found = violations(ballots, committee, axiom)
        return found if feedback == "full" else {c for _, c, _ in found}

    def learners(untried):
        for committee in untried:
            replies = {
                reply for ballots in profiles(n, m) for reply in truthful(ballots, committee)
            }
            later = list(learners(untried - {committee})) or [None]
            for choice in product(later, repeat=len(replies)):
                yield committee, dict(zip(replies, choice, strict=True))

    def rejections(learner, ballots):
        committee, later = learner
        return max(
            (1 + rejections(later[r], ballots) for r in truthful(ballots, committee)), default=0
        )

    everyone = learners(set(combinations(range(m), k)))
    value = min(max(rejections(learner, p) for p in profiles(n, m)) for learner in everyone)
    assert value == minimax(axiom, feedback, k, n, m)


def test_only_the_certified_approvals_are_needed(axiom):
    for _, ballots, play in plays(axiom):
        for committee, *reply in play:
            assert tuple(reply) in violations(revealed(play, len(ballots)), committee, axiom)


def test_every_violation_can_be_made_tight(axiom):
    for k, ballots, play in plays(axiom):
        for committee, *_ in play:
            found = violations(ballots, committee, axiom)
            for level, c, group in found:
                size = next(s for s in range(len(group) + 1) if s * k >= level * len(ballots))
                tight = (
                    Rules(axiom, "hare", k).tight_levels(len(ballots))[size],
                    c,
                    frozenset(sorted(group)[:size]),
                )
                assert tight in found


def test_renaming(axiom):
    rng = random.Random(9)
    for _, ballots, play in plays(axiom):
        names, voters = rng.sample(range(6), 6), rng.sample(range(len(ballots)), len(ballots))
        moved = [{names[c] for c in ballots[voters.index(i)]} for i in range(len(ballots))]
        for committee, *_ in play:
            assert violations(moved, [names[c] for c in committee], axiom) == {
                (level, names[c], frozenset(voters[i] for i in group))
                for level, c, group in violations(ballots, committee, axiom)
            }


def test_a_violation_survives_dummy_candidates_and_cloned_voters(axiom):
    """The step behind filling, and behind both lifts of a randomized learner."""
    for k, ballots, play in plays(axiom):
        n = len(ballots)
        for (committee, level, c, group), kept in product(play, range(k)):
            assert (level, c, group) in violations(
                ballots, [*committee[:kept], *range(6, 6 + k - kept)], axiom
            )
            if n <= 3 and kept == 0:
                clones = group | {voter + n for voter in group}
                assert (level, c, clones) in violations(ballots * 2, committee, axiom)


def test_a_lift_never_goes_against_the_true_values(axiom):
    sizes = [(2, n, m) for n in (1, 2, 3, 4) for m in (2, 3, 4, 5) if n * m <= 16]
    games = [(axiom, feedback, *size) for feedback in FEEDBACKS for size in sizes]
    pairs = [(a, b) for a in games for b in games if follows(claim(*a), claim(*b))]
    assert len(pairs) > 3 * len(games)
    assert all(true_value(*easier) <= true_value(*harder) for easier, harder in pairs)
    assert follows(claim(*games[0], randomized=True), claim(*games[0]))
    assert not follows(claim(*games[0]), claim(*games[0], randomized=True))


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize(("k", "n"), [(1, 2), (2, 1), (2, 2)])
def test_fresh_candidates_and_filling(real, axiom, feedback, k, n):
    """Bounds proved with m unbounded: the upper holds at every m, and the lower by (k + 1)·T."""
    lower, upper = (check_certificate(real(s, axiom, feedback, k, n)) for s in ("lower", "upper"))
    values = [true_value(axiom, feedback, k, n, m) for m in range(k, 7)]
    assert max(values) <= upper.value
    assert values[: (k + 1) * int(lower.value) - k + 1][-1] >= lower.value


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_enumeration_decides_legality(axiom, feedback):
    rng, outcomes = random.Random(10), Counter()
    for k, n, m in (2, 2, 5), (2, 3, 5), (3, 2, 5), (3, 3, 5), (3, 4, 4):
        enumeration = Enumeration(claim(axiom, feedback, k, n, m), n, Budget())
        witnesses = enumeration.witnesses if feedback == "full" else [(None, None)]
        for _ in range(20):
            history, left = frozenset(), {(0,) * n}
            for fields in random_history(rng, k, m, witnesses, 7):
                history |= {Rejection(*fields)}
                left = enumeration.after(left, history, Rejection(*fields))
                expected = explaining(space(axiom, k, n, m), history)
                assert bool(left) == bool(expected)
                assert all(space(axiom, k, n, m).holds(expected, ballots) for ballots in left)
                outcomes[bool(left)] += 1
                if not left:
                    break
    assert min(outcomes.values()) >= 30 and len(outcomes) == 2


def refutes(game, rounds, case):
    try:
        check_refutation(game, rounds, {"rounds": list(range(len(rounds))), **case})
    except Invalid:
        return False
    return True


def pay(game, round, kind):
    """The wage of a kind of voter, which is a set of tokens (time, candidate)."""
    guard, committee = isinstance(round, OpenLevel), numbers(round.committee)
    if not guard and (round.time, round.candidate) not in kind:
        return 0
    seats = len({c for time, c in kind if c in committee and (not guard or time < round.time)})
    if guard:
        levels = range(1, round.highest + 1)
    else:
        levels = [round.level] if round.level else range(1, game.k + 1)
    return max((Fraction(1, level) for level in levels if seats < level), default=0)


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_the_covering_inequality_is_evaluated_for_every_kind(axiom, feedback):
    rng, outcomes, timed = random.Random(11), Counter(), feedback == "full"
    for k in [2, 3] * 60:
        game = claim(axiom, feedback, k, None, 4)
        levels = [(level, None) for level in range(1, k + 1)] if timed else [(None, None)]
        drawn = enumerate(random_history(rng, k, 4, levels, 5))
        rounds = sorted({Rejection(*fields, time if timed else None) for time, fields in drawn})
        tokens = sorted({(r.time, r.candidate) for r in rounds})
        rounds += [OpenLevel(rounds[-1].committee, 1, rng.randint(1, 5))] * timed
        weights = [rng.randint(0, 2) for _ in rounds]
        most = max(
            sum(y * pay(game, r, kind) for y, r in zip(weights, rounds, strict=True))
            for size in range(len(tokens) + 1)
            for kind in combinations(tokens, size)
        )
        expected = most < Fraction(sum(weights), k)
        assert refutes(game, rounds, {"multipliers": weights}) == expected
        outcomes[expected] += 1
    assert min(outcomes[True], outcomes[False]) >= 10


@pytest.mark.parametrize("feedback", FEEDBACKS)
def test_no_multipliers_refute_a_play_that_happened(axiom, feedback):
    rng, timed = random.Random(12), feedback == "full"
    for k, ballots, play in plays(axiom):
        rounds = set()
        for time, (committee, level, c, _) in enumerate(play):
            rounds.add(Rejection(mask(committee), c, *(level, None, time) * timed))
            probed = rng.sample(range(6), k)
            for guard in open_levels(revealed(play[:time], len(ballots)), probed, k)[:timed]:
                rounds.add(OpenLevel(mask(probed), guard, time))
        game = claim(axiom, feedback, k, None, 6)
        for _ in range(10):
            cases = [{"multipliers": [rng.randint(0, 2) for _ in rounds]} for _ in range(2)]
            split = {"split": rng.randrange(len(rounds) or 1), "at": 1, "cases": cases}
            assert not refutes(game, sorted(rounds, key=format_order), cases[0])
            assert not refutes(game, sorted(rounds, key=format_order), split)


def test_a_guard_that_does_not_fire_rules_out_its_levels(axiom):
    for k, ballots, play in plays(axiom):
        for time, (committee, *_) in enumerate(play):
            levels = {level for level, _, _ in violations(ballots, committee, axiom)}
            assert levels <= set(open_levels(revealed(play[:time], len(ballots)), committee, k))


def test_no_multipliers_refute_the_true_outcome_of_a_test(axiom):
    rng, false_ones_refuted = random.Random(15), 0
    for k, ballots, play in plays(axiom):
        game, whole = claim(axiom, "full", k, None, 6), PARTS * k
        rounds = [Rejection(mask(w), c, level, None, t) for t, (w, level, c, _) in enumerate(play)]
        for _ in range(20):
            time, of = rng.randint(0, len(play)), set(rng.sample(range(6), rng.randint(1, 5)))
            below, parts = rng.randint(1, k), rng.randint(1, whole - 1)
            few = sum(len(b & of) < below for b in revealed(play[:time], len(ballots)))
            then = ShareTest(mask(of), below, parts, True, time)
            otherwise = ShareTest(mask(of), below, parts, False, time)
            passed = few * whole >= parts * len(ballots)
            true, false = (then, otherwise) if passed else (otherwise, then)
            named = [r for r in range(len(rounds)) if rng.random() < 0.5] + [len(rounds)]
            weights = [rng.choice([0, PARTS, whole]) for _ in named[1:]] + [1]
            case = {"rounds": named, "multipliers": weights}
            assert not refutes(game, [*rounds, true], case)
            false_ones_refuted += refutes(game, [*rounds, false], case)
    assert false_ones_refuted >= 20


def test_where_a_known_candidate_can_be_returned_so_can_a_new_one(axiom):
    for _, ballots, play in plays(axiom):
        for last, level, _, group in play[-1:]:
            grown = [b | {6} if voter in group else b for voter, b in enumerate(ballots)]
            for committee, *reply in [*play[:-1], (last, level, 6, group)]:
                assert tuple(reply) in violations(grown, committee, axiom)
