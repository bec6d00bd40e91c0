"""One attempt to find the oracle, with a fixed effort (docs/proofs/revealing.md).

A profile's value is what the oracle can be shown to force once the learner knows that profile. It
is found by the same search, and is shared by all profiles with the same census of supports.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from checker.encodings.legality.verdict import Undecided
from checker.game.search.game import Game
from checker.game.search.revealing import naming, replies
from checker.game.search.revealing.replies import ByLevel, Ints, Masks, Profiles, Witnesses
from checker.game.search.revealing.wins import Cover, Win, proposals, staircase_leaf
from checker.game.search.strategy import OracleNode
from checker.game.search.transpositions import BoundedDict
from checker.rules import FEEDBACKS
from checker.rules.masks import members

# A profile weighs GROWTH^(its value - the rejections wanted), and a set is tried if it weighs 1.
GROWTH = 1.5
SHORTFALL = 4  # A profile is dropped if its value falls short by more.
STALLS = 3  # The known candidates that are tried against a proposal.


class Effort(NamedTuple):
    most_known: int  # No fresh candidate is returned beyond these, except by the staircase.
    most_profiles: int  # In a set.


class Attempt:
    """Seeks `goal` rejections from the start of the game. A failure proves nothing."""

    def __init__(
        self, game: Game, goal: int, effort: Effort, tick: Callable[[], None], capacity: int
    ) -> None:
        self.k = k = game.k
        self.goal, self.effort, self.tick, self.capacity = goal, effort, tick, capacity
        levels = game.rules.levels if FEEDBACKS[game.feedback].shows_level else [None]
        self.shown: ByLevel = {level: Witnesses.of(k, level) for level in levels}
        self.violating, minimal = self.shown.get(None) or Witnesses.of(k)
        # Small witness groups add little to any satisfaction, so they suit the oracle best.
        self.threat = sum((minimal >> g & 1) * 3.0 ** -g.bit_count() for g in range(1 << k))
        self.strategies: dict[int, list[OracleNode]] = {}  # By census, the weakest first.
        self.values: dict[int, int] = {}  # By census, once no stronger strategy is sought.
        self.decided: BoundedDict[tuple[int, int], Win | None] = BoundedDict(capacity)

    def oracle(self) -> OracleNode | None:
        start = np.zeros((1, 0), np.uint8)
        win = self.solve(start, self.values_of(start), self.goal)
        return win.node if win else None

    def values_of(self, profiles: Profiles) -> Ints:
        censuses = naming.censuses(profiles).tolist()
        for row, census in enumerate(censuses):
            if census not in self.values:
                self.values[census] = self._find_value(profiles[row : row + 1], census)
        return np.array([self.values[census] for census in censuses], np.int64)

    def _find_value(self, alone: Profiles, census: int) -> int:
        """Start from the staircase, and ask for one more rejection until that fails."""
        if len(self.strategies) >= self.capacity:
            raise Undecided("the search for an oracle needs a higher memory limit")
        alone, known = naming.renamed(alone, naming.census_names(alone[0])), alone.shape[1]
        found = self.strategies.setdefault(census, [staircase_leaf(self.k, alone[0])])
        # Each known candidate has cost the learner a rejection, so no play needs more than this.
        while known < self.effort.most_known and (value := found[-1].forced) < self.goal - known:
            win = self._answer_all(alone, np.array([value]), value + 1)
            if win is None:
                break
            found.append(win.node)
        return found[-1].forced

    def solve(self, profiles: Profiles, values: Ints, rejections: int) -> Win | None:
        best = values.argmax()
        if values[best] >= rejections:
            return self._reveal(profiles[best : best + 1], rejections)
        if len(profiles) == 1:
            return None
        names, digest = naming.canonical(profiles)
        if (digest, rejections) in self.decided:
            win = self.decided[digest, rejections]
            return win and win.under(names.argsort())
        win = self._answer_all(profiles, values, rejections)
        win = win and self._shared(win, rejections)
        self.decided[digest, rejections] = win and win.under(names)
        return win

    def _reveal(self, alone: Profiles, rejections: int) -> Win:
        """The weakest strategy that will do, which tends to be the smallest."""
        found = self.strategies[naming.censuses(alone)[0]]
        node = next(node for node in found if node.forced >= rejections)
        return Win(node, naming.census_names(alone[0]), alone)

    def _shared(self, win: Win, rejections: int) -> Win:
        """An earlier win with the same core, if there is one: it keeps the certificate small."""
        names, digest = naming.canonical(win.core)
        if earlier := self.decided.get((digest, rejections)):
            return earlier.under(names.argsort())
        self.decided[digest, rejections] = win.under(names)
        return win

    def _answer_all(self, profiles: Profiles, values: Ints, rejections: int) -> Win | None:
        self.tick()
        known, strong = profiles.shape[1], profiles[values >= rejections - 1]
        committees = proposals(self.k, known)
        # The other proposals are answered by revealing a strong profile, with a known candidate.
        hard = ~replies.truthful(strong, committees, self.violating).any(axis=0)
        waiting, wins = committees[hard], []
        if len(waiting):
            danger = replies.danger(profiles, GROWTH**values, waiting, self.violating, self.threat)
            waiting = waiting[danger.argsort(kind="stable")]
        while len(waiting):
            options = self._options(profiles, values, waiting[:1], rejections - 1)
            win = next(filter(None, (self.solve(*each, rejections - 1) for each in options)), None)
            if win is None:
                return None
            wins.append(win)
            waiting = waiting[1:]
            for witnesses in self.shown.values():
                waiting = waiting[win.replies(known, waiting, witnesses.violating) == 0]
        spare = [self._reveal(profile[None], rejections - 1) for profile in strong]
        return Cover(self.k, known, self.shown).complete(wins, hard, spare)

    def _options(
        self, profiles: Profiles, values: Ints, committee: Masks, rejections: int
    ) -> Iterator[tuple[Profiles, Ints]]:
        """The promising sets, with their values, that a reply to the committee can lead to."""
        weights, parts = GROWTH ** (values - rejections), []
        for witnesses in self.shown.values():
            truthful = replies.truthful(profiles, committee, witnesses.violating)[:, 0]
            parts += [truthful >> c & 1 == 1 for c in members(int(np.bitwise_or.reduce(truthful)))]
        for part in sorted(parts, key=lambda part: -weights[part].sum())[:STALLS]:
            if weights[part].sum() >= 1:
                yield profiles[part], values[part]
        if profiles.shape[1] >= self.effort.most_known:
            return
        for witnesses in self.shown.values():
            grown = replies.with_fresh(profiles, int(committee[0]), witnesses.minimal)
            values = self.values_of(grown)
            kept = np.flatnonzero(values >= rejections - SHORTFALL)
            if len(kept) > self.effort.most_profiles:
                kept = np.argsort(-values, kind="stable")[: self.effort.most_profiles]
            if (GROWTH ** (values[kept] - rejections)).sum() >= 1:
                yield grown[kept], values[kept]
