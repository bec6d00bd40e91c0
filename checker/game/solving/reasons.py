"""One sentence for each interval: why it is open, and whether more time can help."""

from collections.abc import Sequence

from checker.game.result import Result
from checker.game.solving.route_search import RouteSearch
from checker.game.solving.routes import OWN_N, SEARCHED_M, SEARCHED_N

TIME_LIMIT = "The time limit ended the search"
INTERRUPTED = "The run was interrupted"
FAILED = "The run failed"
NO_WORKERS = "The time limit ended the search while the scheduler had no workers"
SIZES = (
    f"oracles are sought only among {SEARCHED_N} blocks of voters or up to n = {OWN_N}, "
    f"with m ≤ {SEARCHED_M} or unbounded, and learners for many n try only their best few proposals"
)


def cut_short(result: Result, stopped: str) -> str | None:
    """For a problem whose search had not ended, or not begun, and left no account of itself."""
    if result.exact:
        return None
    return f"{stopped}{_unknown(result)}; more time may improve either bound."


def reason(result: Result, searches: Sequence[RouteSearch], stopped: str) -> str | None:
    """`stopped` says what ended the run, if any of the problem's searches could have gone on."""
    if result.exact:
        return None
    unknown = _unknown(result)
    sides = {search.side for search in searches if not search.over}
    if sides:
        which = "either bound" if len(sides) > 1 or "both" in sides else f"the {min(sides)} bound"
        return f"{stopped}{unknown}; more time may improve {which}."
    limits = next((search.obstacle for search in searches if search.obstacle), None)
    if result.problem.randomized:
        limits = limits or "mixed strategies are sought only at small sizes"
    limits = limits or SIZES
    return f"Every search has ended ({limits}){unknown}; more time will not help."


def _unknown(result: Result) -> str:
    if result.upper is None:
        return ", and no upper bound is known, since the paper's proofs need the Hare quota"
    return ""
