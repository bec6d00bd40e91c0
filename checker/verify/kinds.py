"""Vectors with a whole number for each kind of voter, packed into one long integer for speed.

A kind is a set of tokens. Vectors add with `+` and scale with `*`. Those of 0s and 1s are sets of
kinds, and also take `&` and `|`. Every entry must stay below `Kinds.capacity`, so that no carry
passes from one kind to the next.
"""

from functools import lru_cache

Vector = int


class Kinds:
    def __init__(self, tokens: int, bits: int) -> None:
        self._top, self.capacity = bits - 1, 1 << bits - 1
        self.all: Vector = 1
        self.holding: list[Vector] = []  # For each token, the kinds that hold it.
        for token in range(tokens):
            shift = bits << token
            self.holding = [kinds | kinds << shift for kinds in self.holding] + [self.all << shift]
            self.all |= self.all << shift

    def others(self, kinds: Vector) -> Vector:
        return self.all ^ kinds

    def below(self, numbers: Vector, bound: int) -> Vector:
        """The kinds whose number is below `bound`, which is at most the capacity."""
        reached = (numbers + self.all * (self.capacity - bound)) >> self._top
        return self.others(reached & self.all)


kinds_of = lru_cache(64)(Kinds)
