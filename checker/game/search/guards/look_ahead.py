"""The full-witness learner for a class of n off the ties, which may look one reply ahead.

No small electorate has the thresholds of such a class, so there is none to ask for advice. The
search tries a few proposals instead. If they all fail when one more rejection is allowed, the
learner checks for itself whether a fresh candidate could beat a proposal. Where one could, that
threat is a new fact (docs/proofs/verifier.md, §10).
"""

from dataclasses import replace

from checker.encodings.legality.verdict import Verdict
from checker.game.search.game import Game
from checker.game.search.guards.adviser import Choice
from checker.game.search.guards.electorate import Electorate
from checker.game.search.guards.guard_search import GuardSearch, Move
from checker.game.search.strategy import LearnerNode
from checker.rules import HARE, History, Progression, Threat
from checker.rules.facts import FIRST_PHANTOM

FROM_K = 4  # With fewer seats, guards suffice.
MAX_THREATS = 4  # In one move. Each doubles the kinds of voter in the LP.


def needs_look_ahead(game: Game) -> bool:
    rules = game.rules
    strict = any(threshold.strict for threshold in rules.thresholds.values())
    off_the_ties = isinstance(rules.n, Progression) and rules.quota == HARE and strict
    return game.reads_profile and game.m is None and game.k >= FROM_K and off_the_ties


class LookAheadSearch(GuardSearch):
    def choose(
        self, move: Move, history: History, hard: list[Electorate], sample: Verdict
    ) -> LearnerNode | Verdict:
        threatened = [fact.committee for fact in history if isinstance(fact, Threat)]
        ranking = map(Choice._make, self.electorate(move, sample).ranking())
        choices = [choice for choice in ranking if choice.committee not in threatened]
        # At the last move, the first choice has no open level or else none has.
        choices = choices[: self.width if move.rejections > 1 else 1]
        for choice in choices:
            if not isinstance(outcome := self.guarded(move, history, [], choice), Electorate):
                return outcome
        if move.rejections == 2 and move.known >= self.game.k and len(threatened) < MAX_THREATS:
            for choice in choices:
                threat = Threat(choice.committee, FIRST_PHANTOM + len(threatened), len(move.played))
                if (result := self.look_ahead(move, history, threat)) is not None:
                    return result
        return sample

    def look_ahead(
        self, move: Move, history: History, threat: Threat
    ) -> LearnerNode | Verdict | None:
        """None if it is a known candidate that beats the proposal, so that looking cannot help."""
        node = self.propose(move, history, Choice(threat.committee, 0), fresh=False)
        if isinstance(node, Verdict):
            return None
        informed = *history, *threat.with_open_levels(self.game.k, move.known)
        if (sample := self.legality.judge(informed)).ballots is None:
            return None
        if isinstance(rest := self.choose(move, informed, [], sample), Verdict):
            return rest
        return replace(node, worst=max(1, node.worst, rest.worst), guard=(threat, rest))
