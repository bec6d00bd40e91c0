"""The tree of all legal plays against one learner, up to its known symmetries."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product, starmap

from checker.attack.record import Script
from checker.attack.subject import Labels, Step, Subject
from checker.elections.axioms import Violation
from checker.elections.profile import Committee, Profile
from checker.elections.transcript import Round
from checker.game.clock import Clock
from checker.game.players.oracle import witnessed
from checker.game.search.game import Game
from checker.game.search.position import Position, after, start
from checker.play.protocol import Reply, Returned, ReturnedAtLevel
from checker.play.referee import Player
from checker.play.state import StateReader
from checker.rules import FEEDBACKS, Rejection, Rejections
from checker.rules.groups import groups_of
from checker.rules.masks import Ballots, mask_of, members

SAMPLED_N, SAMPLES, REMEMBERED = 6, 6, 100_000


@dataclass(slots=True)
class Play:
    """A legal play, and the learner's next proposal: None if it has overflowed.

    `position` calls a candidate by its place in `labels`, which lists them as they came up.
    """

    parent: "Play | None"
    reply: Reply | None
    length: int
    labels: tuple[int, ...]
    position: Position
    player: Player
    committee: Committee | None

    def steps(self) -> Iterator[Step]:
        backwards, play = [], self
        while play.parent and play.parent.committee and play.reply:
            backwards.append(Step(play.parent.committee, play.reply))
            play = play.parent
        yield from reversed(backwards)

    @property
    def seated(self) -> int:
        return mask_of(map(self.labels.index, self.committee or ()))


class Plays:
    def __init__(self, subject: Subject, engine: str, clock: Clock) -> None:
        self.subject, self.setting, self.clock = subject, subject.setting, clock
        self.n, self.rules = len(self.setting.weights), self.setting.rules
        self.feedback = FEEDBACKS[subject.spec.feedback]
        self.game = Game(self.rules, subject.spec.feedback, engine=engine)
        self.legality = self.game.legality(clock.tick)
        self.cramped = False  # Whether the oracle has ever wanted for a candidate.
        self._reader = StateReader()
        self._judged: dict[Rejections, Position | None] = {}

    def root(self) -> Play:
        return self._play(None, None, (), start(self.game), self.subject.start())

    def replies(self, play: Play) -> Iterator[Reply]:
        """Every reply that might be legal, those that commit the oracle to least first."""
        if play.committee is None:
            return
        candidates = [*self._fresh(play), *(c for c in play.labels if c not in play.committee)]
        if self.feedback.shows_group:
            for level, group in self._witnesses(play):
                yield from (Violation(level, candidate, group) for candidate in candidates)
        elif self.feedback.shows_level:
            yield from starmap(ReturnedAtLevel, product(self.rules.levels, candidates))
        else:
            yield from map(Returned, candidates)

    def child(self, play: Play, reply: Reply) -> Play | None:
        """The longer play, or None if no profile explains it."""
        self.clock.tick()
        labels = _with(play.labels, [reply.candidate])
        level = None if isinstance(reply, Returned) else reply.level
        group = mask_of(reply.voters) if isinstance(reply, Violation) else None
        round = Rejection(play.seated, labels.index(reply.candidate), level, group)
        if play.committee is None or not (position := self._after(play.position, round)):
            return None
        player = self.subject.fork(play.player, play.steps(), play.committee)
        player.observe(reply)
        return self._play(play, reply, labels, position, player)

    def loops(self, play: Play) -> bool:
        """Whether the learner is in the state in which it last made this proposal."""
        earlier = play.parent
        while earlier and earlier.committee != play.committee:
            earlier = earlier.parent
        state = earlier and self._reader.read(play.player.learner)
        return bool(earlier and state and state == self._reader.read(earlier.player.learner))

    def script(self, play: Play) -> Script:
        """The play in the setting's own labels, with a profile that explains it."""
        real = {label: label for label in play.labels}
        if self.subject.labels is Labels.ORDERED:
            real = {label: rank for rank, label in enumerate(sorted(play.labels))}
        ballots = play.position.samples[0]
        profile = Profile.of(
            ([real[play.labels[c]] for c in members(ballot)] for ballot in ballots), self.setting.m
        )
        rounds = []
        for labelled, reply in play.steps():
            committee = frozenset(map(real.__getitem__, labelled))
            reply = replace(reply, candidate=real[reply.candidate])
            rounds.append(
                Round(committee, witnessed(self.setting.audit(profile, committee), reply))
            )
        return Script.of(profile, self.setting, rounds)

    def _play(
        self,
        parent: Play | None,
        reply: Reply | None,
        labels: tuple[int, ...],
        position: Position,
        player: Player,
    ) -> Play:
        committee, length = player.propose(), parent.length + 1 if parent else 0
        labels = _with(labels, sorted(committee or ()))
        return Play(parent, reply, length, labels, position, player, committee)

    def _after(self, position: Position, round: Rejection) -> Position | None:
        if round in position.history:
            return position
        history = (*position.history, round)
        if history not in self._judged:
            if len(self._judged) >= REMEMBERED:
                self._judged.clear()
            # Carrying sample profiles along costs more than the solver once n is large.
            samples = position.samples[: SAMPLES if self.n <= SAMPLED_N or round.group else 0]
            later = after(self.game, self.legality, position._replace(samples=samples), round)
            self._judged[history] = later if isinstance(later, Position) else None
        return self._judged[history]

    def _fresh(self, play: Play) -> list[int]:
        """The candidates that have not come up: one of each kind that the learner tells apart."""
        if len(play.labels) == self.setting.m:
            self.cramped = True
            return []
        if self.subject.labels is Labels.ORDERED:
            fences = [*sorted(play.labels)[self.setting.k - 1 :], self.subject.played.m]
            return [(low + high) // 2 for low, high in pairwise(fences)][::-1]
        used = set(play.labels)
        fresh = [c for c in range(self.setting.m) if c not in used]
        return fresh[:1] if self.subject.labels is Labels.IGNORED else fresh

    def _witnesses(self, play: Play) -> Iterator[tuple[int, frozenset[int]]]:
        """Groups of every size, since a learner may react to one that is larger than it must be."""
        ballots, seated = play.position.samples[0], play.seated
        for size in range(1, self.n + 1):
            highest = self.rules.level_of(size)
            for group in self._groups(play, ballots, size, highest):
                self.clock.tick()
                for level in range(highest, 0 if self.subject.reads_names else highest - 1, -1):
                    if self.rules.underrepresented([ballots[i] for i in group], seated, level):
                        yield level, frozenset(group)

    def _groups(
        self, play: Play, ballots: Ballots, size: int, level: int
    ) -> Iterator[tuple[int, ...]]:
        seated = play.seated
        short = [i for i in range(self.n) if (ballots[i] & seated).bit_count() < level]
        if self.subject.reads_names:
            return combinations(short, size)
        history = play.position.history
        roles = (tuple((r.group or 0) >> voter & 1 for r in history) for voter in short)
        return groups_of(zip(short, roles, strict=True), size)


def _with(labels: tuple[int, ...], more: list[int]) -> tuple[int, ...]:
    return labels + tuple(label for label in more if label not in labels)
