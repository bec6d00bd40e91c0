"""The committee sizes at which the bounds are evaluated."""

from checker.errors import InputError

MAX_K = 1_000_000


def require_size(k: int) -> None:
    if isinstance(k, bool) or not isinstance(k, int) or not 1 <= k <= MAX_K:
        raise InputError(f"k must be a whole number from 1 to {MAX_K:,}")
