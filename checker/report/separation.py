"""Why k = 3 costs one more rejection when the witness group is hidden.

After three candidates with one supporter each and a fourth with two, the learner must drop one of
the first three. Only a learner that saw the pair knows which it can spare.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from checker import bounds
from checker.elections.axioms import Violation
from checker.elections.election import Election
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import ACCEPTED, Round, Transcript
from checker.game import Bound
from checker.game.players import LearnerStrategy
from checker.play.referee import replay
from checker.report.pictures import Picture, picture
from checker.report.strategies import names, setting
from checker.rules import CAND, EJR_PLUS, FULL

K = 3
VOTERS = range(K)
SINGLES, SHARED = range(K, 2 * K), 2 * K  # The candidates a, b and c, and then d.
PAIRS = tuple(combinations(VOTERS, 2))

Pair = tuple[int, ...]


class Option(NamedTuple):
    """A fifth proposal, each voter's seats in it, and the smallest group that can object."""

    committee: Committee
    seats: tuple[int, ...]
    group: tuple[int, ...]


class Electorate(NamedTuple):
    pair: Pair
    picture: Picture
    options: list[Option]


@dataclass(frozen=True)
class Separation:
    """The electorates that fit four hidden groups, and both learners' plays on the worst."""

    electorates: list[Electorate]
    plays: dict[str, Transcript]


def _seats(ballots: list[set[int]], committee: Committee) -> tuple[int, ...]:
    return tuple(len(ballot & committee) for ballot in ballots)


def _electorate(pair: Pair) -> Electorate:
    ballots = [{SINGLES[i], SHARED} if i in pair else {SINGLES[i]} for i in VOTERS]
    options = []
    for kept in combinations(SINGLES, K - 1):
        committee = frozenset({*kept, SHARED})
        seats = _seats(ballots, committee)
        options.append(Option(committee, seats, bounds.staircase_group(seats, K) or ()))
    voters = [f"voter {i + 1}" for i in VOTERS]
    election = Election(Profile.of(ballots), names(K)[: SHARED + 1], voter_ids=voters)
    return Electorate(pair, picture(election, (*SINGLES, SHARED)), options)


def _play(bound: Bound, feedback: str, pair: Pair) -> Transcript:
    """Each reply is a new candidate, backed by the smallest group that can object."""
    state = LearnerStrategy(bound, setting(K)).start()
    ballots: list[set[int]] = [set() for _ in VOTERS]
    rounds: list[Round] = []
    while group := bounds.staircase_group(_seats(ballots, state.committee), K):
        candidate = K + len(rounds)
        reply = Violation(len(group), candidate, frozenset(pair if candidate == SHARED else group))
        for voter in reply.voters:
            ballots[voter].add(candidate)
        rounds.append(Round(state.committee, reply))
        state = state.after(reply)
    play = Transcript(EJR_PLUS, feedback, K, tuple(rounds), ACCEPTED, state.committee)
    return replay(Profile.of(ballots), play)


def separation(learners: dict[str, Bound]) -> Separation:
    """`learners` holds an optimal learner for each feedback. The referee checks both plays."""
    worst = max(PAIRS, key=lambda pair: _play(learners[CAND], CAND, pair).rejections)
    plays = {feedback: _play(learners[feedback], feedback, worst) for feedback in (FULL, CAND)}
    return Separation(list(map(_electorate, PAIRS)), plays)
