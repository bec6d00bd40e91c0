"""Compiled steps on explanations.

An explanation gives each round of a history its witness group. It is an array [voter, field]:
the voter's certified BALLOT, the candidates that it MAY approve without spoiling a round, and the
LEVELS at which it was a witness, three bits for each round.
Weights are floats that only order the search.
"""

import numpy as np

from checker.compiled import compiled
from checker.game.search.few_candidates.tables import Floats, Ints, Tables

BALLOT, MAY, LEVELS = range(3)
MAX_ROUNDS = 21


@compiled(inline="always")
def _offered(tables: Tables, voters: Ints, witness: int, committee: int) -> int:
    """The candidates that this witness can return against the committee."""
    offered, group = ~committee, tables.groups[witness]
    for i in range(len(voters)):
        if group >> i & 1:
            if tables.size[voters[i, BALLOT] & committee] >= tables.levels[witness]:
                return 0
            offered &= voters[i, MAY]
    return offered


@compiled(inline="always")
def _skips_twin(voters: Ints, group: int) -> bool:
    for i in range(1, len(voters)):
        if group >> i - 1 & 3 == 2 and voters[i, LEVELS] == voters[i - 1, LEVELS]:
            return True
    return False


@compiled(inline="always")
def _may(size: Ints, proposed: Ints, ballot: int, may: int, levels: int) -> int:
    for t in range(len(proposed)):
        if size[ballot & proposed[t]] + 1 == levels >> 3 * t & 7:
            may &= ballot | ~proposed[t]
    return may


@compiled(inline="always")
def _worth(tables: Tables, ballot: int, may: int) -> float:
    return tables.worth[tables.size[ballot], tables.size[may & ~ballot]]


@compiled
def extend(tables: Tables, explanations: Ints, proposed: Ints, candidate: int, signal: int) -> Ints:
    """The explanations once the last of the `proposed` committees has had this reply."""
    grown = np.empty((len(explanations) * len(tables.groups), *explanations.shape[1:]), np.int64)
    count, time = 0, len(proposed) - 1
    for e in range(len(explanations)):
        voters = explanations[e]
        for witness in range(len(tables.groups)):
            group = tables.groups[witness]
            if tables.signals[witness] != signal:
                continue
            if not _offered(tables, voters, witness, proposed[time]) >> candidate & 1:
                continue
            if tables.anonymous and _skips_twin(voters, group):
                continue
            for i in range(len(voters)):
                ballot, may, levels = voters[i, BALLOT], voters[i, MAY], voters[i, LEVELS]
                if group >> i & 1:
                    ballot |= 1 << candidate
                    levels |= tables.levels[witness] << 3 * time
                    may = _may(tables.size, proposed, ballot, may, levels)
                grown[count, i, BALLOT], grown[count, i, MAY] = ballot, may
                grown[count, i, LEVELS] = levels
            count += 1
    return grown[:count]


@compiled
def weights(tables: Tables, explanations: Ints) -> Floats:
    found = np.ones(len(explanations))
    for e in range(len(explanations)):
        for i in range(explanations.shape[1]):
            found[e] *= _worth(tables, explanations[e, i, BALLOT], explanations[e, i, MAY])
    return found


@compiled
def reply_weights(tables: Tables, explanations: Ints, proposed: Ints, m: int) -> Floats:
    """[candidate, signal]: the weight of what `extend` would give. It is 0 if that is nothing."""
    found, time = np.zeros((m, tables.signals[-1] + 1)), len(proposed) - 1
    for e in range(len(explanations)):
        voters = explanations[e]
        for witness in range(len(tables.groups)):
            offered = _offered(tables, voters, witness, proposed[time])
            for candidate in range(m):
                if offered >> candidate & 1:
                    weight = 1.0
                    for i in range(len(voters)):
                        ballot, may = voters[i, BALLOT], voters[i, MAY]
                        if tables.groups[witness] >> i & 1:
                            ballot |= 1 << candidate
                            levels = voters[i, LEVELS] | tables.levels[witness] << 3 * time
                            may = _may(tables.size, proposed, ballot, may, levels)
                        weight *= _worth(tables, ballot, may)
                    found[candidate, tables.signals[witness]] += weight
    return found


@compiled
def dangers(tables: Tables, explanations: Ints) -> Floats:
    """For each proposal, roughly the weight that a reply to it can keep."""
    found = np.zeros(len(tables.committees))
    size, worth = tables.size, tables.worth
    for e in range(len(explanations)):
        for witness in range(len(tables.groups)):
            level, group = tables.levels[witness], tables.groups[witness]
            for proposal in range(len(found)):
                committee = tables.committees[proposal]
                weight, offered = 1.0, ~committee
                for i in range(explanations.shape[1]):
                    ballot, may = explanations[e, i, BALLOT], explanations[e, i, MAY]
                    free = may & ~ballot
                    if not group >> i & 1:
                        weight *= worth[size[ballot], size[free]]
                        continue
                    spare = level - 1 - size[ballot & committee]
                    if spare < 0:
                        offered = 0
                        break
                    offered &= may
                    left = size[free & ~committee] + min(spare, size[free & committee])
                    weight *= worth[size[ballot] + 1, max(left - 1, 0)]
                if offered:
                    found[proposal] += weight * (2 + size[offered])
    return found
