"""Approval profiles. Voters are 0..len(weights)-1 and candidates are 0..m-1."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from operator import index
from typing import Any, Protocol

from checker.display import Displayed, View, counted, positions
from checker.elections.numbers import Weight, exact, quoted, require_small_denominator, total
from checker.errors import InputError

Ballot = frozenset[int]
Committee = frozenset[int]

MANY_APPROVALS = 300_000  # From here, arrays save more time than loading NumPy takes.


class ProfileView(Protocol):
    """All that the axioms and the referee ask of a profile. It may be stored lazily."""

    @property
    def m(self) -> int: ...

    @property
    def weights(self) -> Sequence[Weight]:
        """One weight per voter; n is their sum."""

    def supporters(self, candidate: int) -> Set[int]:
        """The voters who approve `candidate`."""

    def approved(self) -> Iterable[int]:
        """Every candidate with a supporter, once each."""


@dataclass(frozen=True, repr=False)
class Profile(Displayed):
    """One ballot and one weight per voter. `Profile.of` builds one from plain data."""

    ballots: tuple[Ballot, ...]
    m: int
    weights: tuple[Weight, ...]

    def __post_init__(self) -> None:
        if not self.ballots:
            raise InputError("there are no voters")
        if len(self.weights) != len(self.ballots):
            raise InputError(f"{len(self.weights)} weights for {len(self.ballots)} ballots")
        require_small_denominator(self.weights)
        if not any(self.weights):
            raise InputError("the voters' total weight is 0")
        if self.m < 1:
            raise InputError("there are no candidates")
        for candidate in frozenset().union(*set(self.ballots)):
            if not 0 <= candidate < self.m:
                raise InputError(
                    f"a ballot approves candidate {quoted(candidate)}, outside 0..{self.m - 1}"
                )

    @classmethod
    def of(
        cls,
        ballots: Iterable[Iterable[int]],
        m: int | None = None,
        weights: Iterable[object] | None = None,
    ) -> "Profile":
        """By default m is one more than the largest approved candidate, and weights are 1."""
        sets = tuple(frozenset(indices(ballot, "a ballot")) for ballot in ballots)
        if m is None:
            m = 1 + max((max(ballot) for ballot in sets if ballot), default=-1)
        return cls(sets, m, (1,) * len(sets) if weights is None else tuple(map(exact, weights)))

    @cached_property
    def n(self) -> Weight:
        """The total weight, empty ballots included."""
        return total(self.weights)

    def supporters(self, candidate: int) -> frozenset[int]:
        if candidate not in self._sets:
            self._sets[candidate] = frozenset(self._lists.get(candidate, ()))
        return self._sets[candidate]

    def approved(self) -> list[int]:
        return sorted(self._lists)

    @cached_property
    def merged(self) -> "Profile":
        """One voter for each distinct ballot, with the weight of all who cast it."""
        if len(set(self.ballots)) == len(self.ballots):
            return self
        weight: dict[Ballot, Weight] = defaultdict(int)
        for ballot, share in zip(self.ballots, self.weights, strict=True):
            weight[ballot] += share
        return Profile(tuple(weight), self.m, tuple(weight.values()))

    def unmerge(self, group: Iterable[int]) -> frozenset[int]:
        """The voters for whom a group of voters of `merged` stands."""
        cast = {self.merged.ballots[voter] for voter in group}
        return frozenset(voter for voter, ballot in enumerate(self.ballots) if ballot in cast)

    def view(self) -> View:
        voters = len(self.ballots)
        title = f"Profile: {counted(voters, 'ballot')}, n = {self.n}, m = {self.m:,}"
        rows = ((v, self.weights[v], positions(self.ballots[v])) for v in range(voters))
        return View(title, ("voter", "weight", "approves"), rows, voters)

    def _document(self) -> dict[str, object]:
        """As in an instance file."""
        document = {"version": 1, "m": self.m, "profile": list(map(sorted, self.ballots))}
        weighted = any(weight != 1 for weight in self.weights)
        return document | ({"weights": self.weights} if weighted else {})

    @cached_property
    def _sets(self) -> dict[int, frozenset[int]]:
        return {}

    @cached_property
    def _lists(self) -> Mapping[int, list[int]]:
        if self.m <= MANY_APPROVALS <= sum(map(len, self.ballots)):
            from checker.elections.supporters import SupporterArrays

            return SupporterArrays(self.ballots, self.m)
        lists = defaultdict(list)
        for voter, ballot in enumerate(self.ballots):
            for candidate in ballot:
                lists[candidate].append(voter)
        return dict(lists)


def listed_supporters(profile: ProfileView, candidate: int) -> Collection[int]:
    """For a caller that only walks through them: on long ballots, sets take most of the time."""
    if type(profile) is Profile:
        return profile._lists.get(candidate, ())
    return profile.supporters(candidate)


def supporter_arrays(profile: ProfileView) -> Mapping[int, Any] | None:
    """The supporters of each approved candidate, if the profile keeps them in NumPy arrays."""
    return getattr(profile._lists, "arrays", None) if type(profile) is Profile else None


def weight_of(profile: ProfileView, voters: Iterable[int]) -> Weight:
    return total(list(map(profile.weights.__getitem__, voters)))


def indices(values: Any, what: str) -> list[int]:
    """The whole numbers in a collection, NumPy's included. True and 1.0 are not among them."""
    try:
        items = list(values)
        if not isinstance(values, str | bytes) and bool not in (types := set(map(type, items))):
            return items if types == {int} else list(map(index, items))
    except TypeError:
        pass
    raise InputError(f"{what} must be a collection of whole numbers, not {quoted(values)}")


def committee_of(members: Any, m: int, k: int | None = None) -> Committee:
    """Distinct candidates of 0..m-1: exactly k of them, or at least one if k is not given."""
    committee: set[int] = set()
    for member in indices(members, "a committee"):
        if not 0 <= member < m:
            raise InputError(f"the committee holds candidate {quoted(member)}, outside 0..{m - 1}")
        if member in committee:
            raise InputError(f"the committee holds candidate {member} twice")
        committee.add(member)
    if k is not None and len(committee) != k:
        raise InputError(f"the committee has size {len(committee)}, not k = {k}")
    if not committee:
        raise InputError("the committee is empty")
    return frozenset(committee)


def require_committee_size(k: object, m: int) -> int:
    if not isinstance(k, int) or isinstance(k, bool) or not 1 <= k <= m:
        raise InputError(f"k must be a whole number from 1 to m = {m}, not {quoted(k)}")
    return k
