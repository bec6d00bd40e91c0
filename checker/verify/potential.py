"""A full-witness learner led by potentials, at every n and m (docs/proofs/potential.md)."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from checker.verify.claim import Claim, fraction, integer, limit, require

MAX_SEATS, MAX_REJECTIONS = 8, 200
MAX_STEPS = 2**27  # Replies and swaps, times patterns.
MAX_NUMBER = 10**18


@dataclass(frozen=True)
class Node:
    """Seat i is held by a share labels[i]/k. A voter who holds the seats x has potential[x]."""

    labels: list[int]
    potential: list[int]


def _numbers(values: Any, count: int, low: int, high: int) -> list[int]:
    require(type(values) is list and len(values) == count, f"expected a list of {count} numbers")
    return [integer(value, low, high) for value in values]


@lru_cache(maxsize=4096)
def patterns_after(seats: tuple[int, ...]) -> list[int]:
    """What each pattern on k + 1 seats becomes when seat i is filled from seat seats[i]."""
    patterns = range(2 << len(seats))
    return [sum((held >> old & 1) << new for new, old in enumerate(seats)) for held in patterns]


def ceilings(labels: list[int], level: int, reply: Any, nodes: list[Node], scale: int) -> list[int]:
    """For each pattern, the greatest potential that the reply at this level allows it."""
    k, labels = len(labels), [*labels, level]  # The returned candidate waits on seat k.
    multipliers = _numbers(reply["multipliers"], k + 1, -MAX_NUMBER, MAX_NUMBER)

    # The right side of the inequality, times `scale`, for each pattern on the k + 1 seats.
    totals = [-scale * sum(z * label for z, label in zip(multipliers, labels, strict=True))]
    for z in multipliers:
        totals += [total + scale * k * z for total in totals]
    for swap in reply["swaps"]:
        seats, weight = _numbers(swap["seats"], k, 0, k), integer(swap["weight"], 0, MAX_NUMBER)
        require(len(set(seats)) == k, "a swap seats one candidate twice")
        successor = nodes[integer(swap["next"], 0, len(nodes) - 1)]
        require(successor.labels == [labels[old] for old in seats], "a swap gives other labels")
        moved = zip(totals, patterns_after(tuple(seats)), strict=True)
        totals = [total + weight * successor.potential[held] for total, held in moved]

    outside, inside = totals[: 1 << k], totals[1 << k :]
    return [
        (min(outside[held], inside[held]) if held.bit_count() < level else outside[held]) // scale
        for held in range(1 << k)
    ]


def rejections(start: int, growth: Fraction, top: int) -> int:
    """How often a positive mean can grow by this factor without passing the top."""
    count = 0
    while start * growth ** (count + 1) <= top:
        count += 1
        limit(count, MAX_REJECTIONS, "rejections under a potential")
    return count


def check_potential(claim: Claim, proof: Any) -> None:
    require(claim.bound == "upper", "a potential proves only an upper bound")
    require(claim.feedback == "full", "a potential needs the witness groups")
    require(claim.quota == "hare", "a potential needs the Hare quota")
    k, entries = claim.k, proof["nodes"]
    limit(k, MAX_SEATS, "seats under a potential")
    terms = sum(1 + len(reply["swaps"]) for entry in entries for reply in entry["replies"])
    limit(terms, MAX_STEPS >> k + 1, "replies and swaps at this k")
    growth, scale = fraction(proof["growth"]), integer(proof["scale"], 1, MAX_NUMBER)
    require(growth > 1, "the growth must be more than 1")
    nodes = [
        Node(
            _numbers(entry["labels"], k, 0, k),
            _numbers(entry["potential"], 1 << k, -MAX_NUMBER, MAX_NUMBER),
        )
        for entry in entries
    ]

    for node, entry in zip(nodes, entries, strict=True):
        require(len(entry["replies"]) == k, "a node needs a reply for each level")
        for level, reply in enumerate(entry["replies"], 1):
            allowed = ceilings(node.labels, level, reply, nodes, scale)
            within = all(p <= most for p, most in zip(node.potential, allowed, strict=True))
            require(within, "a potential is higher than a reply allows")
            weights = sum(swap["weight"] for swap in reply["swaps"])
            require(growth * weights <= scale, "a reply's weights are too great for the growth")

    root = nodes[-1]
    require(not any(root.labels), "the root must have the labels 0")
    require(root.potential[0] > 0, "the root must start with a positive potential")
    value = rejections(root.potential[0], growth, max(max(node.potential) for node in nodes))
    require(claim.value == value, f"the potentials give {value}, not {claim.value!s:.40}")
