"""The minimum cut behind PJR+, in Python's unbounded integers (docs/proofs/checking.md).

A set of committee members is a bit mask. A bloc is the set of a candidate's supporters who
approve the same members, and goes by the mask of those members.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from checker.elections.numbers import Weight, common_denominator

Blocs = Mapping[int, Weight]


def bits(mask: int) -> Iterator[int]:
    """The members of a mask, each as a mask of its own."""
    while mask:
        yield (lowest := mask & -mask)
        mask ^= lowest


def weight_within(blocs: Blocs, members: int) -> Weight:
    """The weight of the voters who approve no committee member outside `members`."""
    return sum(weight for bloc, weight in blocs.items() if not bloc & ~members)


def overloaded(blocs: Blocs, capacity: Weight) -> int:
    """The smallest set T of members that maximises weight_within(T) − capacity·|T|."""
    scale = common_denominator([capacity, *blocs.values()])
    flow = _Flow(int(capacity * scale))
    for bloc in sorted(blocs, key=int.bit_count):  # Blocs with little choice go first.
        flow.send(bloc, int(blocs[bloc] * scale))
    return flow.blocked


class _Flow:
    """Blocs send their weight to members that they approve; each member takes `capacity`."""

    def __init__(self, capacity: int) -> None:
        self.room: dict[int, int] = defaultdict(lambda: capacity)
        self.senders: dict[int, dict[int, int]] = defaultdict(dict)  # member → bloc → amount
        # To find a bloc that can move from one member to another without going through them all:
        self.arrivals: dict[int, list[int]] = defaultdict(list)  # member → blocs, as they came
        self.passed: dict[tuple[int, int], int] = defaultdict(int)  # Arrivals of no use to a move.
        self.may_reach: dict[int, int] = defaultdict(int)  # member → all that its blocs approve
        self.full = 0 if capacity else -1
        self.blocked = 0  # The members on the source side of the cut.

    def send(self, bloc: int, supply: int) -> None:
        while supply and (path := self._shortest_path(bloc)):
            (last, _, _), *_ = path
            moved = (self.senders[old][mover] for _, mover, old in path if old)
            amount = min(supply, self.room[last], *moved)
            for new, mover, old in path:
                self._add(new, mover, amount)
                if old:
                    self._add(old, mover, -amount)
            supply -= amount
            self.room[last] -= amount
            if not self.room[last]:
                self.full |= last

    def _shortest_path(self, bloc: int) -> list[tuple[int, int, int]]:
        """Steps (new member, bloc that moves, its old member or 0), from a member with room back.

        If there is no path, all the members reached are blocked for good.
        """
        if free := bloc & ~self.full:
            return [(max(bits(free), key=self.room.__getitem__), bloc, 0)]
        seen = self.blocked | bloc
        reached_by = dict.fromkeys(bits(bloc & ~self.blocked), (bloc, 0))
        queue = list(reached_by)
        for old in queue:
            while fresh := self.may_reach[old] & ~seen:
                wanted = fresh & ~self.full or fresh
                if not (mover := self._mover(old, wanted & -wanted)):
                    continue
                if free := mover & ~self.full:
                    path = [(max(bits(free), key=self.room.__getitem__), mover, old)]
                    while member := path[-1][2]:
                        path.append((member, *reached_by[member]))
                    return path
                for member in bits(mover & ~seen):
                    reached_by[member] = mover, old
                    queue.append(member)
                seen |= mover
        self.blocked = seen
        return []

    def _mover(self, old: int, new: int) -> int:
        """A bloc that sends to `old` and approves `new`, or 0 if there is none."""
        arrivals, senders = self.arrivals[old], self.senders[old]
        for place in range(self.passed[old, new], len(arrivals)):
            if (bloc := arrivals[place]) & new and bloc in senders:
                self.passed[old, new] = place
                return bloc
        self.passed[old, new] = len(arrivals)
        self.may_reach[old] &= ~new
        return 0

    def _add(self, member: int, bloc: int, amount: int) -> None:
        senders = self.senders[member]
        if bloc not in senders:
            self.arrivals[member].append(bloc)
            self.may_reach[member] |= bloc
        senders[bloc] = senders.get(bloc, 0) + amount
        if not senders[bloc]:
            del senders[bloc]
