"""The candidate-only game at fixed n as m grows without bound (docs/proofs/randomized.md).

Candidates are numbered in the order of their first return. The oracle fixes a candidate's
supporters at that moment, in secret, and the learner proposes returned candidates only.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, reduce
from operator import and_

from checker.game.search.proposals import committees
from checker.randomized.tree import History, Proposal, Reply
from checker.rules import Rules
from checker.rules.masks import members

Ballots = tuple[int, ...]  # Sorted, because the learner cannot tell the voters apart.


class LimitGame:
    def __init__(self, axiom: str, k: int, n: int) -> None:
        self.rules, self.k, self.n = Rules(axiom, k, n), k, n
        self.witnesses = [(level, g, members(g)) for level, g in self.rules.tight_witnesses]
        self.profiles: list[Ballots] = []
        self._number = cache(self._add)
        self.answers = cache(self._answers)

    def start(self) -> "LimitHistory":
        return LimitHistory(self, 0, [self._number((0,) * self.n)])

    def _add(self, ballots: Ballots) -> int:
        self.profiles.append(ballots)
        return len(self.profiles) - 1

    def _answers(self, profile: int, committee: int) -> dict[int, list[int]]:
        """The candidates that may be returned, each with the profiles that may then hold."""
        ballots = self.profiles[profile]
        groups, returnable = [], 0
        for level, group, voters in self.witnesses:
            if self.rules.underrepresented((ballots[i] for i in voters), committee, level):
                groups.append(group)
                returnable |= reduce(and_, (ballots[i] for i in voters))
        answers = {candidate: [profile] for candidate in members(returnable & ~committee)}
        if groups:
            fresh = ballots[-1].bit_length()
            grown = {
                tuple(sorted(b | (support >> i & 1) << fresh for i, b in enumerate(ballots)))
                for support in range(1 << self.n)
                if any(support & group == group for group in groups)
            }
            answers[fresh] = [self._number(following) for following in sorted(grown)]
        return answers


class LimitHistory(History):
    def __init__(self, game: LimitGame, returned: int, profiles: Iterable[int]) -> None:
        self.game, self.returned = game, returned
        self.orbit = {profile: profile for profile in profiles}
        self.committees = list(committees(game.k, returned))
        self.accepted = next(
            (w for w in self.committees if not any(game.answers(p, w) for p in self.orbit)), None
        )

    @cached_property
    def proposals(self) -> list["LimitProposal"]:
        return [LimitProposal(self, w) for w in self.committees if not self._futile(w)]

    def _futile(self, committee: int) -> bool:
        answers = [self.game.answers(profile, committee) for profile in self.orbit]
        return any(all(old in truthful for truthful in answers) for old in range(self.returned))

    def ballots(self, profile: int) -> list[int]:
        return list(self.game.profiles[profile])


class LimitProposal(Proposal):
    history: LimitHistory

    def __init__(self, history: LimitHistory, committee: int) -> None:
        self.history, self.committees = history, [committee]
        self.answers = {p: history.game.answers(p, committee) for p in history.orbit}
        self.rejecting = Counter(p for p, truthful in self.answers.items() if truthful)

    def replies(self, committee: int) -> list[Reply]:
        return [Reply({"candidate": c}, successor) for c, successor in self._successors.items()]

    def splits(self) -> Iterator[tuple[int, list[tuple[History, int]]]]:
        for profile, truthful in self.answers.items():
            yield profile, [(self._successors[c], p) for c in truthful for p in truthful[c]]

    @cached_property
    def _successors(self) -> dict[int, LimitHistory]:
        following: dict[int, list[int]] = defaultdict(list)
        for truthful in self.answers.values():
            for candidate, profiles in truthful.items():
                following[candidate] += profiles
        game, returned = self.history.game, self.history.returned
        return {
            c: LimitHistory(game, max(returned, c + 1), following[c]) for c in sorted(following)
        }
