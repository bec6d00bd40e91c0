"""An axiom and a quota together: which groups of voters are witnesses against a committee."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from checker.rules.axioms import AXIOMS
from checker.rules.groups import ballot_groups
from checker.rules.masks import Ballots, mask_of
from checker.rules.quotas import HARE, QUOTAS, Progression, Threshold


def title_of(axiom: str, quota: str) -> str:
    """Such as "EJR+" or "EJR+ (Droop quota)"."""
    return axiom.upper() + ("" if quota == HARE else f" ({quota.title()} quota)")


@dataclass(frozen=True)
class Rules:
    """For k seats, and n voters: a number, a class of numbers, or None for any number."""

    axiom: str
    k: int
    n: int | Progression | None = None
    quota: str = HARE

    @cached_property
    def joint(self) -> bool:
        return AXIOMS[self.axiom].joint

    @cached_property
    def levels(self) -> range:
        return AXIOMS[self.axiom].levels(self.k)

    @cached_property
    def thresholds(self) -> dict[int, Threshold]:
        return {j: QUOTAS[self.quota].threshold(j, self.k, self.n) for j in self.levels}

    def underrepresented(self, ballots: Iterable[int], committee: int, level: int) -> bool:
        """Whether a group with these ballots has fewer than `level` members of the committee."""
        held = 0
        for ballot in ballots:
            held = held | ballot if self.joint else ballot
            if (held & committee).bit_count() >= level:
                return False
        return True

    @property
    def voters(self) -> int:
        """The number of voters. This and all that follows needs a fixed n."""
        assert isinstance(self.n, int)
        return self.n

    @cached_property
    def group_sizes(self) -> dict[int, int]:
        """The fewest voters who can claim each level."""
        return {j: QUOTAS[self.quota].group_size(j, self.k, self.voters) for j in self.levels}

    @cached_property
    def tight_sizes(self) -> dict[int, int]:
        """Those of the levels whose size no higher level shares. The others add no violation."""
        highest = {size: level for level, size in self.group_sizes.items()}
        return {level: size for size, level in highest.items()}

    @cached_property
    def tight_witnesses(self) -> list[tuple[int, int]]:
        """Each tight level with each of its smallest groups."""
        return [
            (level, mask_of(group))
            for level, size in self.tight_sizes.items()
            for group in combinations(range(self.voters), size)
        ]

    def level_of(self, size: int) -> int:
        """The highest level that so many voters can claim, or 0."""
        return sum(size >= needed for needed in self.group_sizes.values())

    def sizes_to_try(self, shown: int | None) -> dict[int, int]:
        """The levels at which to look for the witness of a reply, with their group sizes."""
        return self.tight_sizes if shown is None else {shown: self.group_sizes[shown]}

    def is_truthful(
        self, ballots: Ballots, committee: int, candidate: int, level: int | None = None
    ) -> bool:
        """Whether some group is a witness for the omitted candidate, at the level if given."""
        supporters = [ballot for ballot in ballots if ballot >> candidate & 1]
        seats = sorted([(ballot & committee).bit_count() for ballot in supporters])
        for claimed, size in self.sizes_to_try(level).items():
            if size > len(seats) or seats[size - 1] >= claimed:
                continue
            if not self.joint or any(
                self.underrepresented(group, committee, claimed)
                for group in ballot_groups(supporters, size)
            ):
                return True
        return False
