"""Learners as a user might write them."""

import time
from collections import deque

from checker import Learner


class OldestOut(Learner):
    def __init__(self, setting, rng):
        super().__init__(setting, rng)
        self.members = deque(range(setting.k), maxlen=setting.k)

    def propose(self):
        return list(self.members)

    def observe(self, reply):
        self.members.append(reply.candidate)


class Spiteful(OldestOut):
    """Drops another member when it is given a candidate that it has had before."""

    def __init__(self, setting, rng):
        super().__init__(setting, rng)
        self.had = set(self.members)

    def observe(self, reply):
        if reply.candidate in self.had:
            self.members.rotate(-1)
        self.had.add(reply.candidate)
        super().observe(reply)


class Grudging(Spiteful):
    """Wastes a round on the first candidate that it has had before."""

    wasted = False

    def observe(self, reply):
        if reply.candidate in self.had and not self.wasted:
            self.wasted = True
        else:
            self.members.append(reply.candidate)
        self.had.add(reply.candidate)


class LevelMinded(OldestOut):
    """Wastes a round on the first reply above level 1."""

    feedback = "level"
    startled = False

    def observe(self, reply):
        if reply.level > 1 and not self.startled:
            self.startled = True
        else:
            super().observe(reply)


class Hearing(OldestOut):
    feedback = "full"


class Snobbish(Hearing):
    """Wastes a round on the first reply from voter 1 alone."""

    snubbed = False

    def observe(self, reply):
        if reply.voters == {1} and not self.snubbed:
            self.snubbed = True
        else:
            super().observe(reply)


class Nosy(Hearing):
    """Wastes a round on each of the first two groups that are larger than their level needs."""

    wasted = 0

    def observe(self, reply):
        loose = len(reply.voters) * self.setting.k >= (reply.level + 1) * self.setting.n
        if loose and self.wasted < 2:
            self.wasted += 1
        else:
            super().observe(reply)


class RoundRobin(OldestOut):
    """The proposals of OldestOut, from a state that takes longer to recur."""

    turn = 0

    def observe(self, reply):
        self.members[self.turn % self.setting.k] = reply.candidate
        self.turn = (self.turn + 1) % (5 * self.setting.k)


class Counting(OldestOut):
    heard = 0

    def observe(self, reply):
        self.heard += 1
        super().observe(reply)


class Stubborn(OldestOut):
    def observe(self, reply):
        pass


class Coin(OldestOut):
    """Uniform random deletion."""

    randomized = True

    def observe(self, reply):
        self.members.remove(self.rng.choice(sorted(self.members)))
        self.members = deque(sorted([*self.members, reply.candidate]))


class Crashing(OldestOut):
    def observe(self, reply):
        super().observe(reply)
        if reply.candidate == 4:
            raise KeyError("four")


class Spinning(OldestOut):
    def observe(self, reply):
        while True:
            pass


class Sleeping(OldestOut):
    def propose(self):
        time.sleep(60)
