"""Python's garbage collector, kept from scanning a large strategy over and over."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

THRESHOLDS = 5_000_000, 1, 1


@contextmanager
def rare_collections() -> Iterator[None]:
    """Strategies and proofs form no cycles. Those of exceptions are still freed, later."""
    before = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    try:
        yield
    finally:
        if before != THRESHOLDS:  # Threads of one worker may leave in any order.
            gc.freeze()  # With the next line, this ages all that is alive without a scan.
            gc.unfreeze()
            gc.set_threshold(*before)
