"""Each candidate's supporters in arrays, for profiles with too many approvals for Python loops."""

from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import chain

import numpy as np
from numpy.typing import NDArray


class SupporterArrays(Mapping[int, list[int]]):
    """From each approved candidate to its supporters, in order. A list is built on first use."""

    def __init__(self, ballots: Sequence[Set[int]], m: int) -> None:
        sizes = list(map(len, ballots))
        # NumPy sorts narrow integers in linear time.
        approved = np.fromiter(chain.from_iterable(ballots), np.min_scalar_type(m), sum(sizes))
        voters = np.repeat(np.arange(len(ballots), dtype=np.int32), sizes)
        counts = np.bincount(approved)
        candidates = np.flatnonzero(counts)
        groups = np.split(voters[approved.argsort(kind="stable")], counts[candidates].cumsum())
        self.arrays: dict[int, NDArray[np.int32]] = dict(
            zip(candidates.tolist(), groups[:-1], strict=True)
        )
        self._lists: dict[int, list[int]] = {}

    def __getitem__(self, candidate: int) -> list[int]:
        if candidate not in self._lists:
            self._lists[candidate] = self.arrays[candidate].tolist()
        return self._lists[candidate]

    def __iter__(self) -> Iterator[int]:
        return iter(self.arrays)

    def __len__(self) -> int:
        return len(self.arrays)
