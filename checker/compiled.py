"""Numba's `njit`, with a cache on disk wherever one can be kept."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache


class _OptionalCache(FunctionCache):
    """An unreadable entry or a full disk costs a compilation, and does not end the run."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # Damaged data can raise nearly anything.
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # Saving reads the index, which may be damaged too.
            super().save_overload(sig, data)


def compiled(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """Use as `@compiled`, or with Numba's options as in `@compiled(inline="always")`."""
    if function is None:
        return partial(compiled, **options)
    kernel = njit(**options)(function)
    with suppress(RuntimeError):  # No folder is writable, as in a read-only container.
        kernel._cache = _OptionalCache(function)  # What `cache=True` does with its own class.
    return kernel
