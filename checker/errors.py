"""The one error that users are meant to see."""

from collections.abc import Collection


class InputError(ValueError):
    """Unusable input. The message is one line that names the cause."""


def require_choice(what: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        *others, last = choices
        raise InputError(f"the {what} must be {', '.join(others)} or {last}, not {value!r:.40}")
    return value
