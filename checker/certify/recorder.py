"""Record a learner's proposals after every legal history (docs/proofs/certify.md)."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from checker.certify.elections import ballots_for, example, played_on
from checker.certify.renaming import Renamed, Stage
from checker.encodings.legality.verdict import Refutation, TooLarge, Undecided, Verdict
from checker.game.search.game import Game
from checker.game.search.position import Position, after, start
from checker.rules import FEEDBACKS, Rejection, Rejections
from checker.rules.groups import groups_of
from checker.rules.masks import mask_of
from checker.verify.recorded import HIDDEN, MAX_DEPTH

REPEATS, VOTERS, LEVELS = HIDDEN
MAX_NODES, KEPT = 300_000, 12
LOOKAHEAD = 100  # Rounds in which a loop may show.


class NeverAccepted(Undecided):
    """After a legal history the learner has no proposal, or goes round a loop."""


class MayRepeat(Undecided):
    """With repeats hidden, a proposal might hold one real candidate twice."""


@dataclass(slots=True)
class Node:
    """A proposal, and the replies to it. At most `worst` more rejections follow."""

    committee: int
    worst: int = 0
    followed: list[tuple[Rejection, "Node"]] = field(default_factory=list)
    refuted: list[tuple[Rejection, Refutation]] = field(default_factory=list)


class Recorder:
    """`longest` keeps a few legal histories of each length, also if the recording fails."""

    def __init__(
        self, stage: Stage, game: Game, hidden: tuple[str, ...], tick: Callable[[], None]
    ) -> None:
        self.stage, self.game, self.hidden, self.tick = stage, game, hidden, tick
        self.rules, self.feedback = game.rules, FEEDBACKS[game.feedback]
        self.legality, self.nodes, self.hints = game.legality(tick), 0, 0
        self.longest: dict[int, list[tuple[Rejections, Position]]] = defaultdict(list)
        self.dead_end: tuple[Rejections, Position] | None = None

    def record(self) -> Node:
        return self._node(Renamed(self.stage), (), start(self.game))

    def _node(self, learner: Renamed, history: Rejections, position: Position) -> Node:
        self._count(history, position)
        if (committee := learner.propose()) is None or self._loops(history, position, committee):
            self.dead_end = history, position
            raise NeverAccepted("the recorded strategy can be kept from ever being accepted")
        fresh, node = len(learner.names), Node(committee)
        candidates = [c for c in range(fresh, -1, -1) if not committee >> c & 1]
        if REPEATS in self.hidden:
            _require_distinct(committee, history)
            candidates = [fresh]
        for level, group in self._witnesses(history, position, committee):
            for candidate in candidates:
                self.tick()
                rejection = Rejection(committee, candidate, level, group)
                later = after(self.game, self.legality, position, self._as_judged(rejection))
                if isinstance(later, Verdict):
                    if later.refutation is not None:
                        node.refuted.append((rejection, later.refutation))
                    if candidate == fresh:
                        break  # If no fresh candidate is legal, none is.
                    continue
                if node.followed:  # The learner at hand has gone on down the first branch.
                    learner = self.stage.again(history, committee)
                learner.hear(rejection)
                child = self._node(learner, (*history, rejection), later)
                node.followed.append((rejection, child))
                node.worst = max(node.worst, 1 + child.worst)
        return node

    def _count(self, history: Rejections, position: Position) -> None:
        self.nodes += 1
        if len(kept := self.longest[len(history)]) < KEPT:
            kept.append((history, position))
        if len(history) > MAX_DEPTH:
            raise TooLarge(f"a play is longer than the limit of {MAX_DEPTH} rounds")
        if self.nodes > MAX_NODES:
            raise TooLarge(f"the strategy has more than the limit of {MAX_NODES:,} proposals")

    def _loops(self, history: Rejections, position: Position, committee: int) -> bool:
        """A proposal that comes again hints at a loop. The 1st, 2nd, 4th, … hints are tried."""
        if all(earlier.committee != committee for earlier in history):
            return False
        self.hints += 1
        if self.hints.bit_count() > 1 or not (ballots := ballots_for(self.game, history, position)):
            return False
        found, alike = example(self.stage, history, ballots)
        return alike and played_on(self.stage, found, len(history) + LOOKAHEAD).never_accepted

    def _as_judged(self, rejection: Rejection) -> Rejection:
        """Enumeration takes a level without a group for the tight level of the same size."""
        if self.game.by_shares or rejection.group or not rejection.level:
            return rejection
        return rejection._replace(
            level=self.rules.level_of(self.rules.group_sizes[rejection.level])
        )

    def _witnesses(
        self, history: Rejections, position: Position, committee: int
    ) -> Iterator[tuple[int | None, int | None]]:
        rules = self.rules
        if not self.feedback.shows_group:
            levels = rules.levels if self.feedback.shows_level else [None]
            yield from ((level, None) for level in levels)
            return
        ballots, alike = position.samples[0], VOTERS in self.hidden
        roles = [
            (voter, tuple((r.group or 0) >> voter & 1 for r in history) if alike else voter)
            for voter in range(rules.voters)
        ]
        for size in range(rules.group_sizes[1], rules.voters + 1):
            earned = rules.levels[: rules.level_of(size)]
            for level in earned[-1:] if LEVELS in self.hidden else earned:
                short = (r for r in roles if (ballots[r[0]] & committee).bit_count() < level)
                yield from ((level, mask_of(group)) for group in groups_of(short, size))


def _require_distinct(committee: int, history: Rejections) -> None:
    seated = 0
    for earlier in history:
        if committee >> earlier.candidate & 1:
            if seated & ~earlier.committee:
                raise MayRepeat
            seated |= 1 << earlier.candidate
