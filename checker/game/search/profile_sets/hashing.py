"""A hash table from integers to positive integers, which compiled loops can read.

It is an array of rows (key, value), in which the value 0 marks a free row. The owner keeps at least
half of the rows free.
"""

import numpy as np

from checker.compiled import compiled
from checker.game.search.profile_sets.kernels import Ints, mix

KEY, VALUE = 0, 1


def empty_table(entries: int) -> Ints:
    """A table with room for so many entries."""
    return np.zeros((2 << entries.bit_length(), 2), np.int64)


@compiled
def row_of(table: Ints, key: int) -> int:
    """The key's row, or the free one that it would take."""
    row = mix(key) >> 32 & len(table) - 1
    while table[row, VALUE] and table[row, KEY] != key:
        row = row + 1 & len(table) - 1
    return row


@compiled
def put(table: Ints, key: int, value: int) -> None:
    row = row_of(table, key)
    table[row, KEY], table[row, VALUE] = key, value


@compiled
def copy_into(larger: Ints, table: Ints) -> None:
    for row in range(len(table)):
        if table[row, VALUE]:
            put(larger, table[row, KEY], table[row, VALUE])
