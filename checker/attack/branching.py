"""The worst oracle against exhaustive branching, by backward induction over committees.

The learner visits a k-ary tree breadth first, and the oracle may answer each node on its own. So a
committee's value is the depth and place of the first accepted node below it. See
docs/proofs/attack.md.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import product
from random import Random

from checker.attack.climb import climb, seeds
from checker.attack.record import Record, Script
from checker.attack.supports import PolicyOracle, Supports, judge_for, profile_of
from checker.game.clock import Clock
from checker.play.protocol import Setting

State = tuple[int, ...]
Moves = dict[int, list[State]]  # For each reply, the k children in the learner's order.
Place = tuple[int, int]  # A depth, and the number of nodes before this one at that depth.

MAX_STATES = 100_000
CEILING_BITS, CEILING_N = 12, 6  # The relaxed game has 2^(nk) states, each with about 2^n replies.


def _solve(
    starts: Iterable[State], moves: Callable[[State], Moves], k: int
) -> tuple[dict[State, Place], dict[State, int]]:
    """Each reachable state's value and worst reply; nothing, if there are too many states."""
    graph: dict[State, Moves] = {}
    pending = list(starts)
    while pending:
        if (state := pending.pop()) not in graph:
            if len(graph) == MAX_STATES:
                return {}, {}
            graph[state] = moves(state)
            pending += (child for children in graph[state].values() for child in children)
    places = {state: (0, 0) for state, replies in graph.items() if not replies}
    policy: dict[State, int] = {}
    while unsolved := [state for state in graph if state not in places]:
        deeper = {}
        for state in unsolved:
            if not any(map(places.keys().isdisjoint, graph[state].values())):
                deeper[state], policy[state] = max(
                    (_first(children, places, k), reply) for reply, children in graph[state].items()
                )
        assert deeper, "some deletion always makes progress (Lemma 4.2)"
        places |= deeper
    return places, policy


def _first(children: list[State], places: dict[State, Place], k: int) -> Place:
    solved = ((digit, *places[child]) for digit, child in enumerate(children) if child in places)
    return min((depth + 1, digit * k**depth + before) for digit, depth, before in solved)


def _rejections(place: Place, k: int) -> int:
    return int(sum(k**depth for depth in range(place[0]))) + place[1]


def _children(state: State, added: int, at: int) -> list[State]:
    grown = (*state[:at], added, *state[at:])
    return [grown[:i] + grown[i + 1 :] for i in range(len(grown)) if i != at]


class BranchingSearch:
    def __init__(self, setting: Setting, clock: Clock) -> None:
        self.setting, self.clock, self.rejects = setting, clock, judge_for(setting)
        self.n, self.k = len(setting.weights), setting.k

    def ceiling(self) -> int | None:
        """A bound for every m: the oracle may slot a candidate of any support in anywhere."""
        kinds, k = range(1 << self.n), self.k
        if self.n * k > CEILING_BITS or self.n > CEILING_N:
            return None

        def moves(blank_start: bool, state: State) -> Moves:
            seated = tuple(sorted(state))
            truthful = (kind for kind in kinds if self.rejects(seated, kind))
            # After a blank start the unapproved members are the first ones, and stay in front.
            slots = product(truthful, range(state.count(0) * blank_start, k + 1))
            return dict(enumerate(_children(state, kind, at) for kind, at in slots))

        blank, *others = product(kinds, repeat=k)
        after_blank = _solve([blank], partial(moves, True), k)[0][blank]
        places = _solve(others, partial(moves, False), k)[0]
        return _rejections(max(after_blank, *map(places.__getitem__, others)), k)

    def improve(self, record: Record, rng: Random, more: list[Supports]) -> Iterator[None]:
        for length, supports in climb(more + seeds(self.setting, rng), self.n, self.value, rng):
            record.offer(int(length), partial(self.script, supports), "local search")
            yield

    def value(self, supports: Supports) -> int:
        """The most rejections on this profile, or -1 if it is too large to solve."""
        place = self._solved(supports, self.clock.tick)[0].get(tuple(range(self.k)))
        return -1 if place is None else _rejections(place, self.k)

    def script(self, supports: Supports) -> Script:
        policy = self._solved(supports, lambda: None)[1]
        profile = profile_of(supports, self.setting.weights)
        oracle = PolicyOracle(profile, self.setting, lambda w: policy.get(tuple(sorted(w))))
        return Script(profile, oracle)

    def _solved(
        self, supports: Supports, tick: Callable[[], None]
    ) -> tuple[dict[State, Place], dict[State, int]]:
        approved = [c for c, support in enumerate(supports) if support]

        def moves(state: State) -> Moves:
            tick()
            seated = tuple(sorted([supports[c] for c in state]))
            return {
                c: _children(state, c, sum([member < c for member in state]))
                for c in approved
                if c not in state and self.rejects(seated, supports[c])
            }

        return _solve([tuple(range(self.k))], moves, self.k)
