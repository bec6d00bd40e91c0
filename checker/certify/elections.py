"""From a legal history of a recording to a concrete election and play."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

from checker.attack.record import Script
from checker.certify.renaming import Renamed, Stage
from checker.display import Displayed, Json, View
from checker.elections.election import Election
from checker.elections.profile import Profile
from checker.elections.transcript import ACCEPTED, OVERFLOW, UNFINISHED, Round, Transcript
from checker.encodings.legality.verdict import TooLarge
from checker.game.clock import Clock, OutOfTime
from checker.game.players.oracle import witnessed
from checker.game.search.game import Game
from checker.game.search.position import Position
from checker.play.loops import EndlessPlay
from checker.play.protocol import LearnerError
from checker.rules import FEEDBACKS, Rejection, Rejections, Rules
from checker.rules.masks import Ballots, mask_of, members

MAX_VOTERS, SOLVED_VOTERS = 2000, 30
SOLVER_SECONDS = 2.0


@dataclass(frozen=True, repr=False)
class Example(Displayed):
    profile: Profile
    play: Transcript

    @property
    def never_accepted(self) -> bool:
        return isinstance(self.play, EndlessPlay) or self.play.outcome == OVERFLOW

    @property
    def election(self) -> Election:
        return Election(self.profile, k=self.play.k, transcripts=(self.play,))

    def view(self) -> View:
        view, sizes = self.play.view(), f"n = {len(self.profile.ballots)} and m = {self.profile.m}"
        return view._replace(title=f"{view.title}, on a profile with {sizes}")

    def _document(self) -> Json:
        return self.election.to_dict()


def ballots_for(game: Game, history: Rejections, position: Position) -> Ballots | None:
    """Whole voters who explain the history, as few as are easily found."""
    if FEEDBACKS[game.feedback].shows_group:
        return position.samples[0]
    rules, kinds = game.rules, position.samples[0]
    fixed = rules.n if isinstance(rules.n, int) else None
    if (fixed or rules.k) <= SOLVED_VOTERS and game.by_shares:
        few = Game(replace(rules, n=fixed or rules.k), game.feedback, engine=game.engine)
        with suppress(OutOfTime):
            if found := few.legality(Clock(SOLVER_SECONDS).tick).judge(history).ballots:
                return found
    shares = position.shares or (1 / len(kinds),) * len(kinds)
    for n in [fixed] if fixed else range(1, MAX_VOTERS + 1):
        counts = dict.fromkeys(kinds, 0)
        for ballot, count in zip(kinds, _apportioned(shares, n), strict=True):
            counts[ballot] += count
        if all(_is_truthful(replace(rules, n=n), counts, each) for each in reversed(history)):
            return tuple(ballot for ballot, count in counts.items() for _ in range(count))
    return None


def _apportioned(shares: tuple[float, ...], n: int) -> list[int]:
    """By largest remainders."""
    counts = [int(share * n) for share in shares]
    by_remainder = sorted(range(len(shares)), key=lambda i: counts[i] - shares[i] * n)
    for kind in by_remainder[: n - sum(counts)]:
        counts[kind] += 1
    return counts


def _is_truthful(rules: Rules, counts: dict[int, int], rejection: Rejection) -> bool:
    held = [(b & rejection.committee, n) for b, n in counts.items() if b >> rejection.candidate & 1]
    for level, size in rules.sizes_to_try(rejection.level).items():
        for allowed in _member_sets(rules, rejection.committee, level):
            group = (n for seats, n in held if seats.bit_count() < level and not seats & ~allowed)
            if sum(group) >= size:
                return True
    return False


def _member_sets(rules: Rules, committee: int, level: int) -> Iterator[int]:
    """The members that a witness group may approve between them."""
    return (
        map(mask_of, combinations(members(committee), level - 1))
        if rules.joint
        else iter([committee])
    )


def example(stage: Stage, history: Rejections, ballots: Ballots) -> tuple[Example, bool]:
    """In the learner's own names; and whether it still plays so when shown the true n and m."""
    learner = stage.again(history)
    last, shown = learner.propose(), stage.setting
    sizes = [
        replace(shown, weights=(1,) * len(ballots), m=m)
        for m in (1 + max(learner.names, default=shown.k), shown.m)
    ]
    same = next(
        (s for s in sizes if _plays_alike(replace(stage, setting=s), history, learner)), None
    )
    setting = same or sizes[0]
    profile = Profile.of(map(learner.named, ballots), setting.m)
    rounds = []
    for rejection in history:
        committee = learner.named(rejection.committee)
        rounds.append(
            Round(committee, witnessed(setting.audit(profile, committee), learner.reply(rejection)))
        )
    outcome, accepted = OVERFLOW if last is None else UNFINISHED, None
    if last and not setting.audit(profile, learner.named(last)).first_violation():
        outcome, accepted = ACCEPTED, learner.named(last)
    game = setting.axiom, stage.spec.feedback, setting.k
    play = Transcript(
        *game,
        tuple(rounds),
        outcome,
        accepted,
        stage.spec.name,
        "certify",
        stage.seed,
        setting.quota,
    )
    return Example(profile, play), same is not None


def played_on(stage: Stage, found: Example, max_rounds: int) -> Example:
    """The learner's own play, which goes on with first violations until it ends or loops."""
    script = Script.of(found.profile, stage.setting, found.play.rounds)
    return Example(
        found.profile, script.refereed(stage.spec, stage.setting, stage.seed, max_rounds)
    )


def _plays_alike(stage: Stage, history: Rejections, recorded: Renamed) -> bool:
    with suppress(LearnerError, TooLarge):
        if learner := stage.after(history):
            learner.propose()
            return learner.names == recorded.names
    return False
