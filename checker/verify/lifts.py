"""When one claim follows from another by monotonicity alone (docs/proofs/verifier.md, §11)."""

from checker.verify.claim import Claim, limit
from checker.verify.rules import AXIOMS, FEEDBACKS, QUOTAS, Progression

MAX_BLOCKS = 100_000


def follows(claim: Claim, base: Claim) -> bool:
    """A lower bound passes to harder games, and an upper bound to easier ones."""
    easier, harder = (base, claim) if claim.bound == "lower" else (claim, base)
    return (
        (claim.bound, claim.value, claim.k) == (base.bound, base.value, base.k)
        and AXIOMS.index(easier.axiom) <= AXIOMS.index(harder.axiom)
        and FEEDBACKS.index(easier.feedback) <= FEEDBACKS.index(harder.feedback)
        and QUOTAS.index(easier.quota) <= QUOTAS.index(harder.quota)
        and (harder.m is None or (easier.m is not None and easier.m <= harder.m))
        and (easier.randomized or not harder.randomized)
        and _voters_follow(claim, base, easier, harder)
    )


def _voters_follow(claim: Claim, base: Claim, easier: Claim, harder: Claim) -> bool:
    if harder.n is None or easier.n is None:
        return harder.n is None
    if isinstance(base.n, Progression):  # A claim about a class holds for each of its members.
        first, step = claim.n if isinstance(claim.n, Progression) else (claim.n or 0, 0)
        on_grid = (first - base.n.first) % base.n.step == step % base.n.step == 0
        return first >= base.n.first and on_grid
    if isinstance(easier.n, Progression):
        return False
    sizes = [harder.n] if isinstance(harder.n, int) else _one_period(harder.n, easier.n, harder)
    return all(_blocks_can_play(easier, easier.n, harder, n) for n in sizes)


def _one_period(voters: Progression, blocks: int, harder: Claim) -> list[int]:
    """After this many members, the blocks have grown by no less than the quotas."""
    limit(count := blocks * harder.rules.divisor, MAX_BLOCKS, "members of a class in one lift")
    return [voters.first + t * voters.step for t in range(count)]


def _blocks_can_play(easier: Claim, blocks: int, harder: Claim, n: int) -> bool:
    """Whether n voters, cut into blocks as evenly as can be, keep every level of the blocks."""
    each, larger = divmod(n, blocks)
    for level in easier.rules.levels:
        size = easier.rules.group_size(level, blocks)
        fewest = size * each + max(0, size - (blocks - larger))
        if fewest < harder.rules.group_size(level, n):
            return False
    return True
